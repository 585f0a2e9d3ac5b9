package dev.splatrpc.spi;

import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.internal.codec.Converted;
import dev.splatrpc.internal.codec.MapCodec;
import dev.splatrpc.internal.codec.Sequences;
import dev.splatrpc.internal.value.NestedMismatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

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
    return Converted.of(Codecs.map(key, value), copy, map -> map);
  }

  /** The codec of a map's values, whose entries are left out if they are ones to omit. */
  public static <V> Codec<V> omitting(Codec<V> value, Omit omit) {
    return new MapCodec.Omitting<>(value, item -> omit.test(value, item));
  }

  /** Returns the entries whose keys are among some names, or those whose keys are not. */
  public static <K, V> Map<K, V> filter(Map<K, V> map, boolean among, String... names) {
    Map<K, V> kept = new LinkedHashMap<>(map);
    kept.keySet().removeIf(key -> Arrays.asList(names).contains(String.valueOf(key)) != among);
    return kept;
  }

  /** Adds items to a new collection, and returns it. */
  public static <E, C extends Collection<E>> C fill(C empty, List<E> items) {
    empty.addAll(items);
    return empty;
  }

  /** Adds entries to a new map, and returns it. */
  public static <K, V, M extends Map<K, V>> M fill(M empty, Map<K, V> entries) {
    empty.putAll(entries);
    return empty;
  }

  /** Applies a function, where its type has to be inferred. */
  public static <A, B> B apply(A value, Function<A, B> function) {
    return function.apply(value);
  }

  /**
   * Puts what was read into a collection or map that has a getter and no setter, in place of what
   * it holds.
   */
  public static <T> void refill(
      String member, T owner, Conversions.Conversion<T, ?> getter, @Nullable Object items)
      throws Exception {
    Object own = getter.apply(owner);
    List<Object> wanted = contentOf(put(own, items, true) ? own : items);
    // A getter may have given a copy, so it is asked again. Nothing is hashed, because a caller
    // could choose items that collide.
    List<Object> held = contentOf(getter.apply(owner));
    if (held.size() != wanted.size() || !(held.equals(wanted) || held.containsAll(wanted))) {
      throw unfillable(member);
    }
  }

  /** Adds what was read to what a getter gives, as Jackson 2 does, though that may be derived. */
  public static <T> void addTo(
      String member, T owner, Conversions.Conversion<T, ?> getter, @Nullable Object items)
      throws Exception {
    if (!put(getter.apply(owner), items, false)
        && !contentOf(getter.apply(owner)).containsAll(contentOf(items))) {
      throw unfillable(member);
    }
  }

  @SuppressWarnings("unchecked") // The processor has checked that the types agree.
  private static boolean put(@Nullable Object own, @Nullable Object items, boolean replace) {
    try {
      if (own instanceof Collection<?> collection) {
        collection.removeIf(item -> replace);
        ((Collection<Object>) collection).addAll(items == null ? List.of() : (Collection<?>) items);
      } else if (own instanceof Map<?, ?> map) {
        map.keySet().removeIf(key -> replace);
        ((Map<Object, Object>) map).putAll(items == null ? Map.of() : (Map<?, ?>) items);
      }
      return own != null;
    } catch (UnsupportedOperationException unmodifiable) {
      return false;
    }
  }

  private static List<Object> contentOf(@Nullable Object container) {
    return new ArrayList<>(
        container instanceof Map<?, ?> map
            ? map.entrySet()
            : container instanceof Collection<?> items ? items : List.of());
  }

  private static CodecException unfillable(String member) {
    return new NestedMismatch(
        "the member has no setter, and its getter gives nothing that can be filled", "." + member);
  }

  /** Retypes a codec where Java cannot, as from {@code List<T>} to {@code List<? extends T>}. */
  @SuppressWarnings("unchecked") // The processor has checked that the types agree.
  public static <T> Codec<T> cast(Codec<?> codec) {
    return (Codec<T>) codec;
  }
}
