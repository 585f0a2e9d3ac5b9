package dev.splatrpc.internal.value;

import dev.splatrpc.Limit;
import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.codec.ValueWriter;
import java.time.temporal.Temporal;
import org.jspecify.annotations.Nullable;

/** The part of writing that no format changes: nulls, the depth limit and finite numbers. */
public abstract class AbstractWriter implements ValueWriter {
  /** Where the streams that are written belong. */
  public StreamScope streams = StreamScope.NONE;

  protected final Limits limits;

  /** How many more lists and maps may be opened. */
  protected int depthLeft;

  private int depth;

  /** Starts at a value that will have {@code enclosing} lists and maps of its message around it. */
  protected AbstractWriter(Limits limits, int enclosing) {
    this.limits = limits;
    depthLeft = limits.getInt(Limit.DEPTH) - enclosing;
  }

  /** Charges the memory of all that is written from now on. */
  public AbstractWriter chargedTo(Meter meter) {
    return this;
  }

  /** Writes a value that another writer of the same format has encoded. */
  public void splice(Payload payload) {
    throw new UnsupportedOperationException("this format holds no encoded values");
  }

  /** Returns the one value that was written. */
  public abstract Payload finish();

  /** Returns the bytes written so far, if the format counts them. */
  public int size() {
    return 0;
  }

  /** Writes a name that was encoded ahead of time. */
  public void name(Names names, int index) {
    name(names.text(index));
  }

  /** Opens a map whose members are mostly these. It is closed with {@link #endMap}. */
  public void beginMap(Names names) {
    beginMap();
  }

  /** Starts a member of the very names that the open map was begun with. */
  public void member(Names names, int index) {
    name(names, index);
  }

  /** Writes one of some strings that were encoded ahead of time. */
  public void text(Names texts, int index) {
    value(texts.text(index));
  }

  /** Writes an instant or a {@code LocalDateTime}, as a date if the format has dates. */
  public void dateTime(Temporal value, String iso) {
    value(iso);
  }

  /** Writes a number from {@link AbstractReader#nextLiteral}. */
  public void literal(Number value) {
    if (value instanceof Long whole) {
      value(whole.longValue());
    } else if (value instanceof Double real) {
      value(real.doubleValue());
    } else {
      value(Numbers.toDecimal(value));
    }
  }

  @Override
  public final <T> void value(Codec<T> codec, @Nullable T value) {
    if (value != null) {
      codec.write(this, value);
    } else if (codec instanceof NullAware<T> aware) {
      aware.write(this, null);
    } else {
      throw new CodecException("null is not allowed here");
    }
  }

  protected final void descend() {
    if (--depthLeft < 0) {
      throw limits.exceeded(Limit.DEPTH);
    }
  }

  protected final void enter() {
    descend();
    depth++;
  }

  protected final void leave() {
    depth--;
    depthLeft++;
  }

  protected final int depth() {
    return depth;
  }

  protected static double finite(double value) {
    if (!Double.isFinite(value)) {
      throw new CodecException(value + " has no form on the wire");
    }
    return value;
  }

  protected static CodecException incomplete() {
    return new CodecException("a codec must write exactly one whole value");
  }
}
