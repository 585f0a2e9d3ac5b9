package dev.splatrpc.spi;

import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.ValueWriter;
import org.jspecify.annotations.Nullable;

/**
 * What {@link InlinedCodec#pack} writes to. Each {@code begin} method returns a mark for its {@code
 * end} method, so the writer keeps no stack of its own.
 */
public interface RecordWriter extends ValueWriter {
  /** Opens a record, and returns its mark. It returns -1 if the codec's names have no number. */
  long beginRecord(InlinedCodec<?> codec);

  /** Leaves the next member out. */
  void skipMember();

  /** Closes a record. */
  void endRecord(long mark);

  /** Opens a list or a map, and returns its mark. */
  long begin();

  /** Closes a list. */
  void endItems(long mark);

  /** Closes a map, in which each value has followed its key. */
  void endEntries(long mark);

  /** Writes a value that has no inlined form. */
  <T> void write(Codec<T> codec, @Nullable T value);
}
