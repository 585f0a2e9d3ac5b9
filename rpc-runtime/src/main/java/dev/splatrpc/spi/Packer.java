package dev.splatrpc.spi;

import dev.splatrpc.RpcChannel;
import dev.splatrpc.Signature;
import dev.splatrpc.internal.bind.MethodSignature;
import dev.splatrpc.internal.client.ChannelView;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Takes the arguments of one call, in the order of its {@link Signature}, and makes the call. */
public interface Packer<R> {
  /** Starts a call. */
  static <R> Packer<R> of(RpcChannel channel, Signature<R> signature) {
    return ((ChannelView) channel).pack((MethodSignature<R>) signature);
  }

  /** Takes the next argument. A failure to encode it is kept until the call is made. */
  Packer<R> put(@Nullable Object value);

  /** Makes the call and waits. It throws the signature's declared errors, checked or not. */
  R call();

  /** Makes the call without waiting. */
  CompletableFuture<R> callAsync();
}
