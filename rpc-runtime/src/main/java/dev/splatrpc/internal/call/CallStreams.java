package dev.splatrpc.internal.call;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.RpcException;
import dev.splatrpc.codec.Codec;
import dev.splatrpc.internal.bind.MethodSignature;
import dev.splatrpc.internal.codec.StreamCodec;
import dev.splatrpc.internal.value.StreamScope;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Flow;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The streams of one call, on one end. A stream argument lasts until the call ends; or, if the call
 * returns a stream, until that one does.
 */
final class CallStreams implements StreamScope {
  private final Host host;
  private final MethodSignature<?> signature;
  private final boolean calling;

  // Guarded by this.
  private final List<Function<Peer, StreamSource<?>>> exports = new ArrayList<>();
  private final List<StreamTable.Entry> open = new ArrayList<>();
  private @Nullable Peer peer;
  private @Nullable Object callId;
  private boolean closed;

  CallStreams(Host host, MethodSignature<?> signature, boolean calling) {
    this.host = host;
    this.signature = signature;
    this.calling = calling;
  }

  /** On the serving end, ties the streams to the connection and the id of their call. */
  synchronized void attach(Peer to, Object id) {
    if (!to.link.isTwoWay()) {
      throw StreamScope.unsupported();
    }
    peer = to;
    callId = id;
  }

  /** On the calling end, offers the stream arguments on the connection that the call will take. */
  synchronized void attach(Peer to) {
    open.forEach(StreamTable.Entry::abort);
    open.clear();
    peer = to;
    exports.forEach(export -> keep(export.apply(to)));
  }

  synchronized boolean hasExports() {
    return !exports.isEmpty();
  }

  @Override
  public synchronized <T> long export(Flow.Publisher<T> publisher, Codec<T> item) {
    long token = host.streamTokens.incrementAndGet();
    Function<Peer, StreamSource<?>> export =
        to ->
            new StreamSource<>(
                to, token, callId, publisher, item, signature, calling ? () -> {} : this::close);
    if (calling) {
      exports.add(export);
    } else {
      keep(export.apply(requireNonNull(peer)));
    }
    return token;
  }

  @Override
  public synchronized <T> Flow.Publisher<T> connect(
      @Nullable Object token, List<T> first, Codec<T> item) {
    RemoteStream<T> stream =
        new RemoteStream<>(
            requireNonNull(peer), token, first, item, signature, calling ? this::close : () -> {});
    if (token != null) {
      keep(stream);
    } else if (calling) {
      close();
    }
    return stream;
  }

  private void keep(StreamTable.Entry stream) {
    try {
      requireNonNull(peer).streams().add(stream);
    } catch (RpcException tooMany) {
      stream.abort();
      throw tooMany;
    }
    open.add(stream);
    if (closed) {
      close();
    }
  }

  void answered(boolean successfully) {
    if (!successfully || !(signature.result() instanceof StreamCodec<?, ?>)) {
      close();
    }
  }

  /** Ends every stream of the call that is still open. */
  synchronized void close() {
    closed = true;
    List<StreamTable.Entry> left = List.copyOf(open);
    open.clear();
    left.forEach(StreamTable.Entry::abort);
  }
}
