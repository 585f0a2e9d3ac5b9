package dev.splatrpc.internal.codec;

import dev.splatrpc.codec.Codec;
import dev.splatrpc.internal.value.Omittable;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A codec that knows better than its value whether there is anything in it. */
public interface Hollow<T> extends Codec<T> {
  boolean isEmpty(T value);

  /** Returns whether a value is empty, as Jackson's {@code NON_EMPTY} has it. */
  static <T> boolean isEmpty(Codec<T> codec, @Nullable T value) {
    if (value == null) {
      return true;
    } else if (codec instanceof Hollow<T> hollow) {
      return hollow.isEmpty(value);
    } else if (value instanceof Collection<?> items) {
      return items.isEmpty();
    } else if (value instanceof Map<?, ?> map) {
      return map.isEmpty();
    } else if (value instanceof Optional<?> optional) {
      return optional.isEmpty();
    }
    return value.getClass().isArray()
        ? ArrayViews.of(value).isEmpty()
        : value.equals("") || Omittable.isAbsent(codec, value);
  }
}
