package dev.splatrpc.internal.codec;

import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.codec.ValueWriter;
import dev.splatrpc.internal.value.AbstractReader;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.NullAware;
import dev.splatrpc.internal.value.Numbers;
import dev.splatrpc.internal.value.Texts;
import dev.splatrpc.internal.value.TreeWriter;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A map, whose keys travel as member names. */
public record MapCodec<K, V>(Codec<K> key, Codec<V> value) implements Hollow<Map<K, V>> {
  /** A codec of values, some of whose entries are not written. */
  public record Omitting<V>(Codec<V> codec, Predicate<@Nullable V> omits) implements NullAware<V> {
    @Override
    public V read(ValueReader in) {
      return in.next(codec);
    }

    @Override
    public void write(ValueWriter out, @Nullable V value) {
      out.value(codec, value);
    }
  }

  @Override
  public Map<K, V> read(ValueReader in) {
    Map<K, V> map = new LinkedHashMap<>();
    Collisions collisions = null;
    in.beginMap();
    for (String name = in.nextName(); name != null; name = in.nextName()) {
      K parsed = parse(name, (AbstractReader) in);
      if (map.containsKey(parsed)) {
        throw new CodecException("the key " + Texts.quote(name) + " is repeated");
      }
      if (map.size() > Collisions.HARMLESS && !Collisions.isOrdered(parsed)) {
        collisions = collisions != null ? collisions : new Collisions(in);
        collisions.tried(parsed, true);
      }
      map.put(parsed, in.next(value));
    }
    return map;
  }

  @Override
  public void write(ValueWriter out, Map<K, V> map) {
    out.beginMap();
    writeEntries(out, map, name -> false);
    out.endMap();
  }

  /** Writes into a map that is open, in which some names are {@code taken}. */
  public void writeEntries(
      ValueWriter out, Map<? extends K, ? extends V> map, Predicate<String> taken) {
    Set<String> hidden = Subclass.ignoredKeys(map.getClass());
    for (Map.Entry<? extends K, ? extends V> entry : map.entrySet()) {
      if (!omits(entry.getValue())) {
        String name = print(key, entry.getKey());
        if (taken.test(name)) {
          throw new CodecException("the key " + Texts.quote(name) + " is the name of a member too");
        }
        if (!hidden.contains(name)) {
          out.name(name).value(value, entry.getValue());
        }
      }
    }
  }

  private boolean omits(@Nullable V item) {
    return value instanceof Omitting<V> some && some.omits.test(item);
  }

  @Override
  public boolean isEmpty(Map<K, V> map) {
    return map.values().stream().allMatch(this::omits);
  }

  @SuppressWarnings("unchecked") // K is String when its codec is.
  private K parse(String name, AbstractReader in) {
    if (key instanceof Scalars.Strings) {
      return (K) name;
    }
    boolean numeric =
        key instanceof Scalars.Ints
            || key instanceof Scalars.Longs
            || key instanceof Scalars.Shorts
            || key instanceof Scalars.Bytes
            || key instanceof Scalars.BigIntegers;
    try {
      return in.replay(numeric ? Numbers.parse(name, Limits.DEFAULTS) : name, key);
    } catch (NumberFormatException e) {
      throw new CodecException("expected a whole number as the key, found " + Texts.quote(name), e);
    }
  }

  public static <K> String print(Codec<K> codec, @Nullable K key) {
    if (key instanceof String text) {
      return text;
    }
    TreeWriter out = new TreeWriter(Limits.DEFAULTS);
    out.value(Codecs.nullable(codec), key);
    Object written = out.finish().root();
    if (written instanceof String
        || written instanceof Long
        || written instanceof BigInteger
        || (written != null && (codec instanceof Coerced<?> || codec instanceof Rewritten<?>))) {
      return written.toString();
    }
    throw new CodecException("a map key must be a string or a whole number");
  }
}
