package dev.splatrpc.internal.format;

import dev.splatrpc.internal.value.AbstractReader;
import dev.splatrpc.internal.value.Payload;
import org.jspecify.annotations.Nullable;

/** A payload that is a range of encoded bytes. */
public final class Slice implements Payload {
  private final EnvelopeFormat format;
  final byte[] bytes;
  final int offset;
  final int length;

  Slice(EnvelopeFormat format, byte[] bytes, int offset, int length) {
    this.format = format;
    this.bytes = bytes;
    this.offset = offset;
    this.length = length;
  }

  /** Returns the encoded size of a payload, or zero if it is not encoded. */
  public static int sizeOf(@Nullable Payload payload) {
    return payload instanceof Slice slice ? slice.length : 0;
  }

  @Override
  public AbstractReader open() {
    return format.read(this);
  }
}
