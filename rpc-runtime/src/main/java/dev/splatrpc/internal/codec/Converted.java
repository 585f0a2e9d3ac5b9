package dev.splatrpc.internal.codec;

import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.codec.ValueWriter;
import java.util.function.Function;

/** A {@code T} that is read as an {@code R} and written as a {@code W}. */
public record Converted<R, W, T>(
    Codec<R> source, Function<R, T> toJava, Codec<W> target, Function<T, W> toWire)
    implements Hollow<T> {
  public static <W, T> Codec<T> of(Codec<W> wire, Function<W, T> toJava, Function<T, W> toWire) {
    return new Converted<>(wire, toJava, wire, toWire);
  }

  @Override
  public T read(ValueReader in) {
    return toJava.apply(in.next(source));
  }

  @Override
  public void write(ValueWriter out, T value) {
    out.value(target, toWire.apply(value));
  }

  @Override
  public boolean isEmpty(T value) {
    return Hollow.isEmpty(target, toWire.apply(value));
  }
}
