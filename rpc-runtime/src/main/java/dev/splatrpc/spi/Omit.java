package dev.splatrpc.spi;

import dev.splatrpc.codec.Codec;
import dev.splatrpc.internal.codec.Hollow;
import dev.splatrpc.internal.value.Omittable;
import java.time.Instant;
import java.util.Date;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Which values are left out when a member or a map's entry is written. */
public enum Omit {
  /** Null. */
  NULL,

  /** Null, and an empty {@code Optional}. */
  ABSENT,

  /** Those, and an empty string, collection, map or array. */
  EMPTY,

  /** Null, false, zero and the date of the epoch. */
  ZERO;

  private static final Set<Object> ZEROS =
      Set.of(false, '\0', (byte) 0, (short) 0, 0, 0L, 0f, 0d, Date.from(Instant.EPOCH));

  /** Returns whether a value is left out. */
  public <T> boolean test(Codec<T> codec, @Nullable T value) {
    return value == null
        || (this == ABSENT && Omittable.isAbsent(codec, value))
        || (this == ZERO && ZEROS.contains(value))
        || (this == EMPTY && Hollow.isEmpty(codec, value));
  }
}
