package dev.splatrpc;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.internal.stream.BlockingCursor;
import dev.splatrpc.internal.stream.IterablePublisher;
import java.util.concurrent.Flow;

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
   *
   * <p>Cancelling interrupts that thread. However the stream ends, the iterator and the iterable
   * are closed if they are {@code AutoCloseable}.
   */
  public static <T> Flow.Publisher<T> publisher(Iterable<T> items) {
    requireNonNull(items, "items");
    return new IterablePublisher<>(items);
  }
}
