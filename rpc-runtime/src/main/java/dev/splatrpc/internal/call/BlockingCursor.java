package dev.splatrpc.internal.call;

import dev.splatrpc.RpcException;
import dev.splatrpc.RpcStreams;
import dev.splatrpc.internal.thread.Threads;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Queue;
import java.util.concurrent.Flow;
import org.jspecify.annotations.Nullable;

/** A subscriber that a thread can loop over. */
public final class BlockingCursor<T> implements Flow.Subscriber<T>, RpcStreams.Cursor<T> {
  private static final int WINDOW = 512;

  // Guarded by this.
  private Queue<T> arrived = new ArrayDeque<>();
  private Flow.@Nullable Subscription subscription;
  private @Nullable Throwable failure;
  private boolean ended;

  // Touched only by the looping thread.
  private Queue<T> taken = new ArrayDeque<>();
  private boolean iterating;

  @Override
  public void onSubscribe(Flow.Subscription offered) {
    boolean wanted;
    synchronized (this) {
      wanted = subscription == null && !ended;
      subscription = wanted ? offered : subscription;
    }
    if (wanted) {
      offered.request(WINDOW);
    } else {
      offered.cancel();
    }
  }

  @Override
  public synchronized void onNext(T item) {
    if (!ended && arrived.add(item) && arrived.size() == 1) {
      notifyAll();
    }
  }

  @Override
  public synchronized void onError(Throwable error) {
    failure = ended ? failure : error;
    onComplete();
  }

  @Override
  public synchronized void onComplete() {
    ended = true;
    notifyAll();
  }

  @Override
  public void close() {
    Flow.Subscription upstream;
    synchronized (this) {
      upstream = subscription;
      arrived.clear();
      onComplete();
    }
    if (upstream != null) {
      upstream.cancel();
    }
  }

  @Override
  public Iterator<T> iterator() {
    if (iterating) {
      throw new IllegalStateException("A stream can be looped over once");
    }
    iterating = true;
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return !taken.isEmpty() || refill();
      }

      @Override
      public T next() {
        if (!hasNext()) {
          throw new NoSuchElementException();
        }
        return taken.remove();
      }
    };
  }

  private boolean refill() {
    Threads.checkMayBlock();
    Flow.Subscription upstream;
    try {
      upstream = awaitItems();
    } catch (InterruptedException e) {
      close();
      Thread.currentThread().interrupt();
      throw new RpcException(RpcException.CANCELLED, "Interrupted");
    }
    if (upstream != null && !taken.isEmpty()) {
      upstream.request(taken.size());
    }
    return !taken.isEmpty();
  }

  private synchronized Flow.@Nullable Subscription awaitItems() throws InterruptedException {
    while (arrived.isEmpty() && !ended) {
      wait();
    }
    if (arrived.isEmpty() && failure != null) {
      throw Errors.<RuntimeException>rethrow(failure);
    }
    Queue<T> empty = taken;
    taken = arrived;
    arrived = empty;
    return subscription;
  }
}
