package dev.splatrpc.internal.value;

import dev.splatrpc.codec.Codec;
import org.jspecify.annotations.Nullable;

/** A codec whose type has a value that stands for "left out". */
public interface Omittable<T> extends NullAware<T> {
  T absent();

  /** Returns whether the value is best sent by leaving it out. */
  static boolean isAbsent(Codec<?> codec, @Nullable Object value) {
    return codec instanceof Omittable<?> omittable
        && (value == null || omittable.absent().equals(value));
  }
}
