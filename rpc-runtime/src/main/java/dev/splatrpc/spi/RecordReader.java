package dev.splatrpc.spi;

import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.ValueReader;

/**
 * What {@link InlinedCodec#unpack} reads from: a record whose names are the codec's own, in order.
 *
 * <p>This reader does not track where it is, and tolerates nothing unusual. If any method throws,
 * the whole value is read again on the general path, which accepts it or says what is wrong.
 */
public interface RecordReader extends ValueReader {
  /** Enters a record that has every member, or returns false and consumes nothing. */
  boolean beginRecord(InlinedCodec<?> codec);

  /**
   * Enters a record that may leave members out. Call {@link #hasMember} or {@link #requireMember}
   * before each one.
   *
   * @return the value for {@link #endSparseRecord}, or -1 if no such record is next
   */
  int beginSparseRecord(InlinedCodec<?> codec);

  /** Moves to the next member, and returns whether it was sent. */
  boolean hasMember();

  /** Moves to the next member, which must have been sent. */
  void requireMember();

  /** Leaves a record that may leave members out. */
  void endSparseRecord(int outer);

  /** Enters a list, and returns the number of its items. */
  int beginItems();

  /** Enters a map, and returns the number of its entries. */
  int beginEntries();

  /** Leaves a list, a map, or a record that has every member. */
  void end();

  /** Consumes the next value if it is null, and returns whether it was. */
  boolean skipNull();

  /** Reads a value that has no inlined form. */
  <T> T read(Codec<T> codec);

  /** As {@link #read}, for a member whose null has a meaning that only the general path knows. */
  <T> T readNonNull(Codec<T> codec);

  /** Returns the exception that hands the value to the general path. */
  RuntimeException giveUp();
}
