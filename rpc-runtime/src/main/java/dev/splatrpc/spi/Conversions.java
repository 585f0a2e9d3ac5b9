package dev.splatrpc.spi;

import dev.splatrpc.CallContext;
import dev.splatrpc.codec.Codec;
import dev.splatrpc.internal.codec.Converted;
import dev.splatrpc.internal.codec.LazyCodec;
import dev.splatrpc.internal.codec.StreamCodec;
import dev.splatrpc.internal.stream.Relay;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.function.Function;
import java.util.function.Supplier;

/** Codecs for types that travel as other types. */
public final class Conversions {
  private Conversions() {}

  /** A constructor, factory or accessor of the user's. */
  @FunctionalInterface
  public interface Conversion<A, B> {
    /** Converts one value. */
    B apply(A value) throws Exception;
  }

  /** A {@code T} that travels as a {@code W}. */
  public static <W, T> Codec<T> of(
      Codec<W> wire, Conversion<W, T> toJava, Conversion<T, W> toWire) {
    return of(wire, toJava, wire, toWire);
  }

  /** A {@code T} that is read as an {@code R} and written as a {@code W}. */
  public static <R, W, T> Codec<T> of(
      Codec<R> read, Conversion<R, T> toJava, Codec<W> written, Conversion<T, W> toWire) {
    return new Converted<>(read, unchecked(toJava), written, unchecked(toWire));
  }

  private static <A, B> Function<A, B> unchecked(Conversion<A, B> conversion) {
    return value -> {
      try {
        return conversion.apply(value);
      } catch (Exception e) {
        throw StructCodec.unchecked(e);
      }
    };
  }

  /** A codec that is made at its first use, so that types which hold each other can initialize. */
  public static <T> Codec<T> lazy(Supplier<Codec<T>> make) {
    return new LazyCodec<>(make);
  }

  /** A stream of another library's type. */
  public static <S, T> Codec<S> stream(
      Codec<T> item,
      Function<Flow.Publisher<T>, S> fromFlow,
      Function<S, Flow.Publisher<? extends T>> toFlow) {
    return new StreamCodec<>(item, fromFlow, toFlow);
  }

  /** Returns a publisher that makes a call for each subscriber, and relays its stream. */
  public static <S, T> Flow.Publisher<T> onSubscribe(
      Supplier<CompletableFuture<S>> call, Function<S, Flow.Publisher<? extends T>> toFlow) {
    return subscriber -> new Relay<T>(subscriber).start(call, toFlow);
  }

  /**
   * Returns the future of a subscription that serves the current call alone, and so is cancelled
   * with it.
   */
  public static <T> CompletableFuture<T> cancelledWithCall(CompletableFuture<T> subscription) {
    CallContext.current().onCancel(() -> subscription.cancel(false));
    return subscription;
  }
}
