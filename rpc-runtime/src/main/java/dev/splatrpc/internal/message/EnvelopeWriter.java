package dev.splatrpc.internal.message;

import dev.splatrpc.Limit;
import dev.splatrpc.internal.value.AbstractWriter;
import dev.splatrpc.internal.value.Meter;
import dev.splatrpc.internal.value.Payload;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A writer of bytes, which counts what it writes and can splice in an encoded payload. */
public abstract class EnvelopeWriter extends AbstractWriter {
  /** A smaller payload is cheaper to copy than to refer to. */
  private static final int LEND_FROM_BYTES = 512;

  private static final int[] NONE = {};

  protected final ByteSink sink;
  private final Syntax syntax;

  /** Where the first byte of the innermost list or map is. */
  protected int start;

  /** The values written in the innermost list or map; a name counts as one. */
  protected int count;

  /** The {@link #start} and {@link #count} of each list or map around the innermost. */
  private int[] outer = NONE;

  /** The first byte of the innermost list or map, or zero outside them all. */
  private byte opened;

  private @Nullable Slice lent;
  private int lentAt;

  protected EnvelopeWriter(Syntax syntax, int sizeHint, int enclosing) {
    super(syntax.limits(), enclosing);
    this.syntax = syntax;
    this.sink = new ByteSink(limits, sizeHint);
  }

  /** Counts a value that is about to be written. */
  protected abstract void beforeValue();

  /** Opens a list or a map with its first byte. */
  protected final void open(int first) {
    beforeValue();
    int top = 2 * (depth() - 1);
    enter();
    if (top >= 0) {
      outer = top < outer.length ? outer : Arrays.copyOf(outer, 2 * top + 4);
      outer[top] = start;
      outer[top + 1] = count;
    } else if (count > 1) {
      throw incomplete();
    }
    start = sink.size;
    count = 0;
    opened = (byte) first;
    sink.write(first);
  }

  /** Leaves the list or map that was opened with this byte. */
  protected final void close(int first) {
    if (!isIn(first)) {
      throw incomplete();
    }
    leave();
    int top = 2 * (depth() - 1);
    start = top < 0 ? 0 : outer[top];
    count = top < 0 ? 1 : outer[top + 1];
    opened = top < 0 ? 0 : sink.bytes[start];
  }

  protected final boolean isIn(int first) {
    return opened == (byte) first;
  }

  /** Returns how many bytes of a lone message's payload {@link #splice} will copy. */
  public static int copiedBytes(@Nullable Payload payload) {
    int size = Slice.sizeOf(payload);
    return size < LEND_FROM_BYTES ? size : 0;
  }

  @Override
  public final AbstractWriter chargedTo(Meter meter) {
    sink.meter = meter;
    return this;
  }

  @Override
  public void splice(Payload payload) {
    Slice slice = (Slice) payload;
    beforeValue();
    if (depth() == 1 && slice.length >= LEND_FROM_BYTES) {
      lent = slice;
      lentAt = sink.size;
    } else {
      sink.write(slice.bytes, slice.offset, slice.length);
    }
  }

  /** Returns the frame that was written. */
  public final Encoded frame() {
    if ((long) sink.size + Slice.sizeOf(lent) > limits.get(Limit.MESSAGE_BYTES)) {
      throw limits.exceeded(Limit.MESSAGE_BYTES);
    }
    return new Encoded(sink.bytes, sink.size, lent, lentAt);
  }

  @Override
  public final Payload finish() {
    if (count != 1 || depth() != 0) {
      throw incomplete();
    }
    return new Slice(syntax, sink.bytes, 0, sink.size);
  }

  @Override
  public final int size() {
    return sink.size;
  }
}
