package dev.splatrpc.internal.bind;

import dev.splatrpc.codec.Codec;
import dev.splatrpc.internal.codec.SequenceCodec;
import dev.splatrpc.internal.codec.StreamCodec;
import dev.splatrpc.internal.codec.Wrappers;
import dev.splatrpc.internal.value.Meter;
import dev.splatrpc.internal.value.Omittable;
import dev.splatrpc.internal.value.Tree;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One parameter of a method.
 *
 * @param codec for the keyword map, the codec of each value
 * @param literal the default, if it is a literal
 * @param from the index of the parameter that this one defaults to, or -1
 */
record Parameter(String name, Kind kind, Codec<Object> codec, @Nullable Tree literal, int from) {
  enum Kind {
    POSITIONAL,
    KEYWORD_ONLY,
    VARIADIC,
    KWARGS
  }

  boolean isRequired() {
    return (kind == Kind.POSITIONAL || kind == Kind.KEYWORD_ONLY)
        && !hasDefault()
        && !(codec instanceof Omittable<?>);
  }

  boolean isStream() {
    Codec<?> any = codec;
    return any instanceof StreamCodec<?, ?>;
  }

  private boolean hasDefault() {
    return literal != null || from >= 0;
  }

  /** Returns whether null means the same as leaving the argument out, as for {@code c=None}. */
  boolean defaultsToNull() {
    return !hasDefault() && codec instanceof Omittable<?> && !tellsNullFromAbsent();
  }

  boolean tellsNullFromAbsent() {
    Codec<?> any = codec;
    return any instanceof Wrappers.Args<?>;
  }

  /** Returns whether a client sends this value by leaving it out. */
  boolean omits(@Nullable Object value) {
    return switch (kind) {
      case VARIADIC -> value == null || sequence().items(value).isEmpty();
      case KWARGS -> value == null || ((Map<?, ?>) value).isEmpty();
      default -> !hasDefault() && Omittable.isAbsent(codec, value);
    };
  }

  /** Returns a fresh value for an argument that was left out. */
  Object defaultValue() {
    if (literal != null) {
      return literal.read(codec, Meter.NONE);
    } else if (kind == Kind.VARIADIC) {
      return sequence().fromList(new ArrayList<>());
    }
    return kind == Kind.KWARGS ? new LinkedHashMap<>() : ((Omittable<?>) codec).absent();
  }

  SequenceCodec<Object, ?> sequence() {
    return (SequenceCodec<Object, ?>) codec;
  }
}
