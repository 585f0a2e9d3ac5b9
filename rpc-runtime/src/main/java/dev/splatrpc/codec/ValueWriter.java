package dev.splatrpc.codec;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * A stream of outgoing values, in any wire format. A method throws {@link CodecException} for a
 * value that the format cannot carry; nothing of the message is then sent.
 *
 * <p>Valid only during {@link Codec#write}. Only the runtime implements this interface.
 */
public interface ValueWriter {
  /** Writes a value with another codec. */
  <T> void value(Codec<T> codec, @Nullable T value);

  /** Writes a boolean. */
  void value(boolean value);

  /** Writes a whole number. */
  void value(long value);

  /** Writes a finite number. */
  void value(double value);

  /** Writes a number with all its digits. */
  void value(BigDecimal value);

  /** Writes a string. */
  void value(String value);

  /** Writes binary data, as base64 in text formats. */
  void value(byte[] value);

  /** Writes a null. */
  void nullValue();

  /** Opens a list. */
  void beginList();

  /** Closes the open list. */
  void endList();

  /** Opens a map, which takes a {@link #name} before each value. */
  void beginMap();

  /** Writes the name of the next member. */
  ValueWriter name(String name);

  /** Closes the open map. */
  void endMap();
}
