package dev.splatrpc.internal.stream;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.splatrpc.internal.thread.ContextLoader;
import dev.splatrpc.internal.thread.Log;
import dev.splatrpc.internal.thread.SystemClock;
import dev.splatrpc.internal.thread.Threads;
import java.util.Iterator;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Gives each subscriber the items of a new iterator. A cancel interrupts an iterator that is
 * blocked, and any ending closes the iterator and the iterable if they can be closed.
 */
public final class IterablePublisher<T> implements Flow.Publisher<T>, Discardable {
  /** An iterator that an interrupt has not woken by then is closed under its feet. */
  private static final long GRACE = MILLISECONDS.toNanos(100);

  private final Iterable<T> items;
  private final ContextLoader loader = ContextLoader.current();
  private volatile boolean used;

  public IterablePublisher(Iterable<T> items) {
    this.items = items;
  }

  @Override
  public void subscribe(Flow.Subscriber<? super T> subscriber) {
    used = true;
    // Many iterators make their item in hasNext(), so our producer has even that wait for its
    // request. It asks on a thread that may block, and has just checked that there is room.
    boolean ours = subscriber instanceof StreamProducer;
    new Emitter<>(new Iteration(ours), ours ? Runnable::run : loader.on(Threads.BACKGROUND))
        .start(subscriber);
  }

  @Override
  public void discard() {
    if (!used) {
      used = true;
      new Iteration(false).cancel();
    }
  }

  private final class Iteration implements Emitter.Supply<T> {
    private final boolean waitsForDemand;
    private final AtomicBoolean open = new AtomicBoolean(true);
    private volatile @Nullable Iterator<T> iterator;

    // Guarded by this.
    private @Nullable Thread iterating;
    private boolean cancelled;

    Iteration(boolean waitsForDemand) {
      this.waitsForDemand = waitsForDemand;
    }

    @Override
    public boolean waitsForDemand() {
      return waitsForDemand;
    }

    @Override
    public boolean isFinished() {
      boolean finished = !step(() -> iterator().hasNext());
      if (finished) {
        close();
      }
      return finished;
    }

    @Override
    public T poll() {
      return step(() -> requireNonNull(iterator().next(), "a stream cannot carry null"));
    }

    private Iterator<T> iterator() {
      Iterator<T> made = iterator;
      if (made == null) {
        made = items.iterator();
        iterator = made;
        if (!open.get() && !isTheIterable(made)) {
          closeIfCloseable(made);
        }
      }
      return made;
    }

    /** Runs the user's code where a cancel can interrupt it, and lets no interrupt out. */
    private <V> V step(Supplier<V> code) {
      synchronized (this) {
        if (cancelled) {
          throw new CancellationException();
        }
        iterating = Thread.currentThread();
      }
      try {
        return code.get();
      } finally {
        if (leaveStep()) {
          Thread.interrupted();
          close();
        }
      }
    }

    private synchronized boolean leaveStep() {
      iterating = null;
      return cancelled;
    }

    @Override
    public synchronized void cancel() {
      if (!cancelled) {
        cancelled = true;
        // An interrupt can close a channel, which may block, so the caller's thread does not do it.
        loader.on(Threads.BACKGROUND).execute(this::stop);
      }
    }

    private void stop() {
      synchronized (this) {
        if (iterating != null) {
          iterating.interrupt();
          SystemClock.INSTANCE.schedule(() -> loader.run(this::close), GRACE);
          return;
        }
      }
      close();
    }

    private void close() {
      if (open.getAndSet(false)) {
        Iterator<T> made = iterator;
        closeIfCloseable(made);
        closeIfCloseable(isTheIterable(made) ? null : items);
      }
    }
  }

  /** One object can be both, and is then closed once. */
  private boolean isTheIterable(@Nullable Object iterator) {
    return iterator == items;
  }

  private static void closeIfCloseable(@Nullable Object source) {
    try {
      if (source instanceof AutoCloseable resource) {
        resource.close();
      }
    } catch (Throwable e) {
      Log.warn("The source of a stream could not be closed", e);
    }
  }
}
