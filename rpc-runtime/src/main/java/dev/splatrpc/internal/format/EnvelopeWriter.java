package dev.splatrpc.internal.format;

import dev.splatrpc.internal.value.AbstractWriter;
import dev.splatrpc.internal.value.Payload;

/** A writer that can splice in a payload that is already encoded. */
abstract class EnvelopeWriter extends AbstractWriter {
  final EnvelopeFormat format;
  final ByteSink sink;

  EnvelopeWriter(EnvelopeFormat format, int sizeHint, int enclosing) {
    super(format.limits(), enclosing);
    this.format = format;
    this.sink = new ByteSink(limits, sizeHint);
  }

  /** Does what the format needs before a value whose bytes are written straight to the sink. */
  abstract void beforeRawValue();

  final void splice(Payload payload) {
    Slice slice = (Slice) payload;
    beforeRawValue();
    sink.write(slice.bytes, slice.offset, slice.length);
  }

  final Payload written() {
    return new Slice(format, sink.bytes, 0, sink.size);
  }

  @Override
  public final int size() {
    return sink.size;
  }
}
