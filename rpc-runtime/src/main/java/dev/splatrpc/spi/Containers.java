package dev.splatrpc.spi;

import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.codec.ValueWriter;
import dev.splatrpc.internal.codec.Sequences;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;

/** Codecs for the container types that {@link Codecs} has no short form for. */
public final class Containers {
  private Containers() {}

  /** An array of references or primitives. {@code E} is the item type, boxed. */
  public static <A, E> Codec<A> array(Codec<E> item, IntFunction<A> create) {
    return new Sequences.ArrayOf<>(item, create);
  }

  /** A collection of another class, copied from a list. */
  public static <C extends Collection<E>, E> Codec<C> collection(
      Codec<E> item, Function<List<E>, C> copy) {
    return new Sequences.Copied<>(item, copy);
  }

  /** A map of another class, copied from an ordinary one. */
  public static <M extends Map<K, V>, K, V> Codec<M> map(
      Codec<K> key, Codec<V> value, Function<Map<K, V>, M> copy) {
    Codec<Map<K, V>> plain = Codecs.map(key, value);
    return new Codec<>() {
      @Override
      public M read(ValueReader in) {
        return copy.apply(plain.read(in));
      }

      @Override
      public void write(ValueWriter out, M map) {
        plain.write(out, map);
      }
    };
  }

  /** Retypes a codec where Java cannot, as from {@code List<T>} to {@code List<? extends T>}. */
  @SuppressWarnings("unchecked") // The processor has checked that the types agree.
  public static <T> Codec<T> cast(Codec<?> codec) {
    return (Codec<T>) codec;
  }
}
