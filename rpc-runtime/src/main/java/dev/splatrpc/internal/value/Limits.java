package dev.splatrpc.internal.value;

import dev.splatrpc.Limit;
import dev.splatrpc.RpcException;
import java.util.Locale;
import java.util.Map;

/** The value of each {@link Limit}. Immutable. */
public final class Limits {
  private static final int MAX_GSON_NUMBER_LENGTH = 1023;

  /** The most metadata in one request: as HTTP headers, or as its {@code meta} member. */
  public static final int METADATA_BYTES = 16 << 10;

  public static final Limits DEFAULTS = defaults();

  private final long[] values;

  private Limits(long[] values) {
    this.values = values;
  }

  private static Limits defaults() {
    long[] values = new long[Limit.values().length];
    for (Limit limit : Limit.values()) {
      values[index(limit)] = limit.defaultValue();
    }
    return new Limits(values);
  }

  public Limits with(Limit limit, long value) {
    long least = limit == Limit.QUEUED_CALLS ? 0 : 1;
    long most =
        switch (limit) {
          case NUMBER_LENGTH -> MAX_GSON_NUMBER_LENGTH;
          case MEMORY_BYTES, QUEUED_BYTES, OUTBOUND_BYTES -> Long.MAX_VALUE;
          default -> Integer.MAX_VALUE;
        };
    if (value < least || value > most) {
      throw new IllegalArgumentException(
          "Limit." + limit + " must be from " + least + " to " + most + ", not " + value);
    }
    long[] copy = values.clone();
    copy[index(limit)] = value;
    return new Limits(copy);
  }

  public long get(Limit limit) {
    return values[index(limit)];
  }

  public int getInt(Limit limit) {
    return (int) get(limit);
  }

  /** Returns the error for passing a limit, which says how to raise it. */
  public RpcException exceeded(Limit limit) {
    int code =
        switch (limit) {
          case MESSAGE_BYTES, DEPTH, BATCH_CALLS, NUMBER_LENGTH, NUMBER_EXPONENT ->
              RpcException.LIMIT_EXCEEDED;
          default -> RpcException.OVERLOADED;
        };
    String what = limit.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    return new RpcException(
        code,
        "Over the limit of %d for %s; raise it with limit(Limit.%s, n) on the builder"
            .formatted(get(limit), what, limit),
        Map.of("limit", limit.name()));
  }

  /** Returns the error for a message that is too much for the memory budget even when alone. */
  public RpcException neverFits() {
    RpcException full = exceeded(Limit.MEMORY_BYTES);
    return new RpcException(RpcException.LIMIT_EXCEEDED, full.getMessage(), full.data());
  }

  public static RpcException metadataExceeded() {
    return new RpcException(
        RpcException.LIMIT_EXCEEDED,
        "The metadata is over the fixed limit of "
            + METADATA_BYTES
            + " bytes; send the rest as arguments",
        Map.of("limit", "METADATA_BYTES"));
  }

  @SuppressWarnings("EnumOrdinal") // An index into an array that never leaves the process.
  private static int index(Limit limit) {
    return limit.ordinal();
  }
}
