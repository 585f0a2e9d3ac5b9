package dev.splatrpc.internal.stream;

import dev.splatrpc.RpcException;
import dev.splatrpc.RpcStreams;
import dev.splatrpc.internal.call.Errors;
import dev.splatrpc.internal.thread.Callbacks;
import dev.splatrpc.internal.thread.Threads;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Queue;
import java.util.concurrent.Flow;
import org.jspecify.annotations.Nullable;

/** A subscriber that a thread can loop over. Of a remote stream, it takes one batch at a time. */
public final class BlockingCursor<T> implements Flow.Subscriber<T>, RpcStreams.Cursor<T> {
  /** How far it reads ahead of a publisher that does not tell the size of its items. */
  private static final int WINDOW = 16;

  // Guarded by this.
  private Queue<T> arrived = new ArrayDeque<>();
  private Flow.@Nullable Subscription subscription;
  private @Nullable Throwable failure;
  private boolean ended;

  /** Items that have been requested, and have not come. */
  private long due;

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
      requestMore();
    } else {
      offered.cancel();
    }
  }

  @Override
  public synchronized void onNext(T item) {
    if (!ended && arrived.add(item) && arrived.size() == 1) {
      notifyAll();
    }
    due--;
  }

  /** Asks for the next items, unless some are still to come or to be taken. */
  private void requestMore() {
    Flow.Subscription upstream;
    int count;
    synchronized (this) {
      upstream = subscription;
      if (upstream == null || ended || due > 0 || !arrived.isEmpty()) {
        return;
      }
      count = upstream instanceof Emitter<?> emitter ? emitter.batchSize(WINDOW) : WINDOW;
      due = count;
    }
    upstream.request(count);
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
    requestMore();
    Callbacks.setWaiting(true);
    try {
      awaitItems();
    } catch (InterruptedException e) {
      close();
      Thread.currentThread().interrupt();
      throw new RpcException(RpcException.CANCELLED, "Interrupted");
    } finally {
      Callbacks.setWaiting(false);
    }
    return !taken.isEmpty();
  }

  private synchronized void awaitItems() throws InterruptedException {
    while (arrived.isEmpty() && !ended) {
      wait();
    }
    if (arrived.isEmpty() && failure != null) {
      throw Errors.<RuntimeException>rethrow(failure);
    }
    Queue<T> empty = taken;
    taken = arrived;
    arrived = empty;
  }
}
