package dev.splatrpc;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.internal.call.BlockingCursor;
import dev.splatrpc.internal.thread.Emitter;
import dev.splatrpc.internal.thread.Threads;
import java.util.Iterator;
import java.util.concurrent.Flow;
import org.jspecify.annotations.Nullable;

/** Joins {@code Flow.Publisher} to ordinary loops. */
public final class RpcStreams {
  private RpcStreams() {}

  /**
   * The items of a stream, for one loop on one thread. Closing it before the end cancels the
   * stream.
   */
  public interface Cursor<T> extends Iterable<T>, AutoCloseable {
    @Override
    void close();
  }

  /**
   * Returns a stream's items to loop over. The loop waits for each, and throws the stream's
   * failure, even a checked one, after the items before it.
   *
   * <pre>{@code
   * try (var lines = RpcStreams.blocking(logs.tail("app"))) {
   *   for (String line : lines) { … }
   * }
   * }</pre>
   */
  public static <T> Cursor<T> blocking(Flow.Publisher<T> stream) {
    BlockingCursor<T> cursor = new BlockingCursor<>();
    stream.subscribe(cursor);
    return cursor;
  }

  /**
   * Returns a publisher that gives each subscriber the items of a new iterator, as it asks for
   * them. The iterator runs on a background thread, where it may block. No item may be null.
   */
  public static <T> Flow.Publisher<T> publisher(Iterable<T> items) {
    requireNonNull(items, "items");
    return subscriber -> new Emitter<>(new Iterated<>(items), Threads.CALLBACKS).start(subscriber);
  }

  private static final class Iterated<T> implements Emitter.Supply<T> {
    private final Iterable<T> items;
    private @Nullable Iterator<T> iterator;

    Iterated(Iterable<T> items) {
      this.items = items;
    }

    @Override
    public boolean isFinished() {
      iterator = iterator == null ? items.iterator() : iterator;
      return !iterator.hasNext();
    }

    @Override
    public T poll() {
      return requireNonNull(requireNonNull(iterator).next(), "a stream cannot carry null");
    }

    @Override
    public void cancel() {}
  }
}
