package dev.splatrpc.internal.client;

import dev.splatrpc.RpcException;
import dev.splatrpc.internal.bind.MethodSignature;
import dev.splatrpc.internal.bind.ParamsWriter;
import dev.splatrpc.internal.message.Slice;
import dev.splatrpc.internal.value.Payload;
import dev.splatrpc.spi.Packer;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The usual path: each argument goes straight into the wire map. */
final class StreamingPacker<R> implements Packer<R> {
  private final ChannelView view;
  private final MethodSignature<R> signature;
  private final ParamsWriter params;
  private int index;
  private @Nullable RpcException failure;

  StreamingPacker(ChannelView view, MethodSignature<R> signature) {
    this.view = view;
    this.signature = signature;
    params =
        new ParamsWriter(signature, view.core().format().newWriter(signature.paramsSize.get()));
    params.begin();
  }

  @Override
  public Packer<R> put(@Nullable Object value) {
    if (failure == null) {
      try {
        params.member(index++, value);
      } catch (RuntimeException e) {
        failure = params.explain(e);
      }
    }
    return this;
  }

  @Override
  public R call() {
    view.checkMayBlock();
    return start(true).await();
  }

  @Override
  public CompletableFuture<R> callAsync() {
    try {
      return start(false);
    } catch (RpcException e) {
      return CompletableFuture.failedFuture(e);
    }
  }

  private OutboundCall<R> start(boolean blocking) {
    if (failure != null) {
      throw failure;
    }
    Payload payload = params.end();
    signature.paramsSize.learn(Slice.sizeOf(payload));
    return view.start(
        new OutboundCall<>(view, signature, payload, view.metadata(), null, null, blocking));
  }
}
