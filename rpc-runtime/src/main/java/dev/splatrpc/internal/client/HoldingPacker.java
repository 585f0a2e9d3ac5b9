package dev.splatrpc.internal.client;

import dev.splatrpc.internal.bind.BoundArguments;
import dev.splatrpc.internal.bind.MethodSignature;
import dev.splatrpc.spi.Packer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the arguments until all are known, for interceptors and for layouts other than the wire
 * map.
 */
final class HoldingPacker<R> implements Packer<R> {
  private final ChannelView view;
  private final MethodSignature<R> signature;
  private final List<@Nullable Object> values = new ArrayList<>();

  HoldingPacker(ChannelView view, MethodSignature<R> signature) {
    this.view = view;
    this.signature = signature;
  }

  @Override
  public Packer<R> put(@Nullable Object value) {
    values.add(value);
    return this;
  }

  @Override
  public R call() {
    return view.call(signature, BoundArguments.of(signature, values));
  }

  @Override
  public CompletableFuture<R> callAsync() {
    return view.callAsync(signature, BoundArguments.of(signature, values));
  }
}
