package dev.splatrpc.internal.value;

import dev.splatrpc.RpcException;
import dev.splatrpc.codec.Codec;
import java.util.List;
import java.util.concurrent.Flow;
import org.jspecify.annotations.Nullable;

/** The connection that the streams in one value belong to. */
public interface StreamScope {
  /** For values that travel where streams cannot. */
  StreamScope NONE =
      new StreamScope() {
        @Override
        public <T> long export(Flow.Publisher<? extends T> publisher, Codec<T> item) {
          throw unsupported();
        }

        @Override
        public <T> Flow.Publisher<T> connect(@Nullable Object token, List<T> first, Codec<T> item) {
          throw unsupported();
        }
      };

  /** Offers a stream to the peer, and returns its token. */
  <T> long export(Flow.Publisher<? extends T> publisher, Codec<T> item);

  /** Returns the peer's stream: the first items, and then those that the token yields. */
  <T> Flow.Publisher<T> connect(@Nullable Object token, List<T> first, Codec<T> item);

  static RpcException unsupported() {
    return new RpcException(
        RpcException.INVALID_REQUEST,
        "Stream arguments and calls back need a two-way transport such as ws://, splat:// or tcp://, not HTTP");
  }
}
