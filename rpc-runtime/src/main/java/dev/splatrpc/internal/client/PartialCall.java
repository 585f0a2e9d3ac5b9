package dev.splatrpc.internal.client;

import dev.splatrpc.internal.bind.BoundArguments;
import dev.splatrpc.internal.bind.MethodSignature;
import dev.splatrpc.spi.Partial;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A {@link Partial}: a channel, a method and the arguments set so far. */
public record PartialCall<R>(
    ChannelView view, MethodSignature<R> signature, BoundArguments arguments)
    implements Partial<R> {
  public PartialCall(ChannelView view, MethodSignature<R> signature) {
    this(view, signature, BoundArguments.none(signature));
  }

  @Override
  public Partial<R> with(int index, @Nullable Object value) {
    return new PartialCall<>(view, signature, arguments.with(index, value));
  }

  @Override
  public Partial<R> kwargs(Map<String, ?> entries) {
    return new PartialCall<>(view, signature, arguments.withKwargs(entries));
  }

  @Override
  public R call() {
    return view.call(signature, arguments);
  }

  @Override
  public CompletableFuture<R> callAsync() {
    return view.callAsync(signature, arguments);
  }
}
