package dev.splatrpc.internal.msgpack;

import static dev.splatrpc.internal.msgpack.PackSyntax.DECIMAL_EXTENSION;
import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.Numbers;
import dev.splatrpc.internal.value.Odd;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;

/** Reads MessagePack's extension types: its own timestamp, and our decimal. */
final class Extensions {
  private static final int TIMESTAMP = -1;

  /** Of the eight-byte timestamp. The nanoseconds are in the bits above. */
  private static final int SECONDS_BITS = 34;

  private static final long EARLIEST = LocalDateTime.MIN.toEpochSecond(ZoneOffset.UTC);
  private static final long LATEST = LocalDateTime.MAX.toEpochSecond(ZoneOffset.UTC);

  private Extensions() {}

  /** Returns a {@code Number}, an {@code OffsetDateTime} or an {@link Odd}. */
  static Object read(byte type, byte[] data, Limits limits) {
    if (type == TIMESTAMP) {
      return timestamp(data);
    } else if (type != DECIMAL_EXTENSION) {
      return new Odd(data, "the MessagePack extension type " + type + " is not known");
    }
    String text = new String(data, US_ASCII);
    return Numbers.isDecimal(text)
        ? Odd.orNumber(text, limits)
        : new Odd(data, "a decimal extension must hold a number");
  }

  private static Object timestamp(byte[] data) {
    ByteBuffer in = ByteBuffer.wrap(data);
    long nanos = 0;
    long seconds;
    switch (data.length) {
      case 4 -> seconds = Integer.toUnsignedLong(in.getInt());
      case 8 -> {
        long both = in.getLong();
        nanos = both >>> SECONDS_BITS;
        seconds = both & ((1L << SECONDS_BITS) - 1);
      }
      case 12 -> {
        nanos = Integer.toUnsignedLong(in.getInt());
        seconds = in.getLong();
      }
      default -> {
        return new Odd(data, "a timestamp must have 4, 8 or 12 bytes");
      }
    }
    return nanos > 999_999_999 || seconds < EARLIEST || seconds > LATEST
        ? new Odd(data, "the timestamp is out of range")
        : Instant.ofEpochSecond(seconds, nanos).atOffset(ZoneOffset.UTC);
  }
}
