package dev.splatrpc.internal.bind;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.splatrpc.Arguments;
import dev.splatrpc.Signature;
import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.internal.codec.StreamCodec;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.Texts;
import dev.splatrpc.internal.value.TreeWriter;
import dev.splatrpc.spi.Binder;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Arguments held in memory, for interceptors, lambdas and named calls. */
public final class BoundArguments implements Arguments {
  private static final Object LEFT_OUT = new Object();

  final MethodSignature<?> signature;
  private final @Nullable Object[] values;

  private BoundArguments(MethodSignature<?> signature, @Nullable Object[] values) {
    this.signature = signature;
    this.values = values;
  }

  /** Takes a value for every parameter. */
  public static BoundArguments of(MethodSignature<?> signature, List<@Nullable Object> values) {
    return new BoundArguments(signature, values.toArray());
  }

  public static BoundArguments none(MethodSignature<?> signature) {
    return new BoundArguments(signature, Collections.nCopies(signature.size(), LEFT_OUT).toArray());
  }

  /** Does at run time what a generated dispatcher does with its locals. */
  public static BoundArguments read(Signature<?> signature, Binder in) {
    BoundArguments bound = none((MethodSignature<?>) signature);
    while (in.next()) {
      bound.values[in.index()] = in.read();
    }
    for (int i = 0; i < bound.values.length; i++) {
      if (!bound.has(i)) {
        bound.values[i] = bound.values[bound.signature.parameters.get(i).from()];
      }
    }
    return bound;
  }

  /** Returns a binder that hands these arguments to a dispatcher. */
  public Binder replay() {
    return new Binder() {
      private int index = -1;

      @Override
      public boolean next() {
        return ++index < values.length;
      }

      @Override
      public int index() {
        return index;
      }

      @Override
      @SuppressWarnings({
        "unchecked",
        "TypeParameterUnusedInFormals",
        "NullAway"
      }) // See Binder.read.
      public <T> T read() {
        return (T) values[index];
      }

      @Override
      public boolean given(int index) {
        return true;
      }
    };
  }

  public boolean belongsTo(MethodSignature<?> other) {
    return signature.equals(other);
  }

  boolean has(int index) {
    return !LEFT_OUT.equals(values[index]);
  }

  /** Returns whether a client would put this argument on the wire. */
  boolean sends(int index) {
    return has(index) && !signature.parameters.get(index).omits(values[index]);
  }

  @Nullable Object value(int index) {
    return has(index) ? values[index] : null;
  }

  public BoundArguments with(int index, @Nullable Object value) {
    @Nullable Object[] copy = values.clone();
    copy[index] = value;
    return new BoundArguments(signature, copy);
  }

  @Override
  public BoundArguments with(String name, @Nullable Object value) {
    int index = indexOf(name);
    Codec<Object> codec = signature.parameters.get(index).codec();
    try {
      if (value != null && codec instanceof StreamCodec<Object, ?> stream) {
        // Writing a stream would start it, so only its type is checked.
        requireNonNull(stream.toFlow().apply(value));
      } else {
        new TreeWriter(Limits.DEFAULTS).value(codec, value);
      }
    } catch (ClassCastException | CodecException e) {
      throw new IllegalArgumentException(
          signature + ": the value does not fit '" + name + "': " + e.getMessage(), e);
    }
    return index == signature.kwargs
        ? withKwargs(Collections.singletonMap(name, value))
        : with(index, value);
  }

  public BoundArguments withKwargs(Map<String, ?> entries) {
    Map<String, @Nullable Object> merged = new LinkedHashMap<>(kwargs());
    merged.putAll(entries);
    return with(signature.kwargs, merged);
  }

  @Override
  @SuppressWarnings({
    "unchecked",
    "TypeParameterUnusedInFormals"
  }) // As in Python, the caller knows.
  public <T> @Nullable T get(String name) {
    int index = indexOf(name);
    boolean entry =
        index == signature.kwargs && !signature.parameters.get(index).name().equals(name);
    return (T) (entry ? kwargs().get(name) : value(index));
  }

  @Override
  public Map<String, @Nullable Object> asMap() {
    Map<String, @Nullable Object> map = new LinkedHashMap<>();
    for (int i = 0; i < values.length; i++) {
      if (i == signature.kwargs) {
        map.putAll(kwargs());
      } else if (has(i)) {
        map.put(signature.names.text(i), values[i]);
      }
    }
    return Collections.unmodifiableMap(map);
  }

  @SuppressWarnings("unchecked") // The keyword map's type is fixed.
  private Map<String, @Nullable Object> kwargs() {
    return requireNonNullElse((Map<String, @Nullable Object>) value(signature.kwargs), Map.of());
  }

  /** Returns the index of the parameter that takes an argument of this name. */
  private int indexOf(String name) {
    for (int i = 0; i < values.length; i++) {
      if (signature.parameters.get(i).name().equals(name)) {
        return i;
      }
    }
    if (signature.kwargs < 0) {
      throw new IllegalArgumentException(signature + " has no parameter " + Texts.quote(name));
    }
    return signature.kwargs;
  }

  /** Leaves the values out, because they may be secret. */
  @Override
  public String toString() {
    return signature.toString();
  }
}
