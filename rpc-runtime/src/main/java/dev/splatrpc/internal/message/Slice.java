package dev.splatrpc.internal.message;

import dev.splatrpc.internal.value.AbstractReader;
import dev.splatrpc.internal.value.Meter;
import dev.splatrpc.internal.value.Payload;
import org.jspecify.annotations.Nullable;

/** A payload that is a range of encoded bytes. */
public final class Slice implements Payload {
  public final Syntax syntax;
  public final byte[] bytes;
  public final int offset;
  public final int length;

  public Slice(Syntax syntax, byte[] bytes, int offset, int length) {
    this.syntax = syntax;
    this.bytes = bytes;
    this.offset = offset;
    this.length = length;
  }

  /** Returns the encoded size of a payload, or zero if it is not encoded. */
  public static int sizeOf(@Nullable Payload payload) {
    return payload instanceof Slice slice ? slice.length : 0;
  }

  /** Returns the memory that a payload keeps, or zero if it is not encoded. */
  public static int footprintOf(@Nullable Payload payload) {
    return payload instanceof Slice slice ? slice.bytes.length : 0;
  }

  /** Returns the same bytes, to be read in another syntax. */
  public Slice in(Syntax other) {
    return new Slice(other, bytes, offset, length);
  }

  @Override
  public AbstractReader open(Meter meter) {
    return syntax.read(this).chargedTo(meter, length);
  }
}
