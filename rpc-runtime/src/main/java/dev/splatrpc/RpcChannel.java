package dev.splatrpc;

import dev.splatrpc.codec.Codecs;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The way to a server. Give it to generated clients; any number of them, on any number of threads,
 * share its connection. It connects at the first call, and again whenever the connection is lost.
 *
 * <p>A failed call throws {@link RpcException}. Futures complete off the I/O threads, so their
 * callbacks may block. A channel does not keep the JVM alive. Only the runtime implements this
 * interface; in tests, use {@link #inProcess}.
 */
public interface RpcChannel extends AutoCloseable {
  /** Returns a channel with default options; see {@link ChannelBuilder#connect(String...)}. */
  static RpcChannel connect(String... uris) {
    return builder().connect(uris);
  }

  /** Returns a channel to a server in this process, with no socket. Calls are really encoded. */
  static RpcChannel inProcess(RpcServer server) {
    return builder().inProcess(server);
  }

  /** Returns a builder of a channel with options. */
  static ChannelBuilder builder() {
    return new ChannelBuilder();
  }

  /**
   * Calls {@code method(*args, **kwargs)} and waits. Values are as {@link Codecs#OBJECT} has them.
   */
  @Nullable Object call(String method, List<?> args, Map<String, ?> kwargs);

  /** As {@link #call}, without waiting. Cancelling the future cancels the call. */
  CompletableFuture<@Nullable Object> callAsync(String method, List<?> args, Map<String, ?> kwargs);

  /** Sends a call that is not answered. The future completes when it has been written. */
  CompletableFuture<Void> sendNotification(String method, List<?> args, Map<String, ?> kwargs);

  /**
   * Returns a view of this channel whose calls have this timeout, in place of the channel's or the
   * method's.
   */
  RpcChannel withTimeout(Duration timeout);

  /**
   * Returns a view of this channel whose calls carry a metadata entry. Over HTTP it is a header.
   *
   * @throws IllegalArgumentException unless the key is a header name and the value is printable
   *     ASCII
   */
  RpcChannel withMetadata(String key, String value);

  /** Starts a batch. */
  RpcBatch newBatch();

  /**
   * Returns a view of this channel whose async calls join a batch. A blocking call on it throws.
   */
  RpcChannel in(RpcBatch batch);

  /** Returns a future that completes when the channel can carry no more calls. */
  CompletableFuture<Void> closed();

  /**
   * Closes the channel and all its views. Calls under way fail and are cancelled on the server.
   * Notifications that are queued get a second to go out. Calling it again does no harm.
   */
  @Override
  void close();
}
