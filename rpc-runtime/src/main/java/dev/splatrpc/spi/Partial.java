package dev.splatrpc.spi;

import dev.splatrpc.NamedCall;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.Signature;
import dev.splatrpc.internal.bind.MethodSignature;
import dev.splatrpc.internal.client.ChannelView;
import dev.splatrpc.internal.client.PartialCall;
import java.util.Collections;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A call with some of its arguments set. Immutable. */
public interface Partial<R> extends NamedCall<R> {
  /** Returns a call with no argument set. */
  static <R> Partial<R> of(RpcChannel channel, Signature<R> signature) {
    return new PartialCall<>((ChannelView) channel, (MethodSignature<R>) signature);
  }

  /** Sets a parameter, by its position in the {@link Signature}. */
  Partial<R> with(int index, @Nullable Object value);

  /** Sets entries of the keyword map. */
  Partial<R> kwargs(Map<String, ?> entries);

  /** Sets one entry of the keyword map. */
  default Partial<R> kwarg(String name, @Nullable Object value) {
    return kwargs(Collections.singletonMap(name, value));
  }
}
