package dev.splatrpc.spi;

import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.codec.ValueWriter;
import dev.splatrpc.internal.codec.MapCodec;
import dev.splatrpc.internal.msgpack.InlineReader;
import dev.splatrpc.internal.msgpack.InlineWriter;
import dev.splatrpc.internal.value.Names;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The base of a generated codec that has a second, faster pair of methods for {@code splat://}.
 *
 * <p>{@link #pack} and {@link #unpack} handle the members in a straight line, and call those of
 * nested types directly, so the JIT can inline them however many types a service has. They give the
 * same bytes and values as the general methods, which serve every other format and every unusual
 * message.
 */
public abstract class InlinedCodec<T> extends StructCodec<T> {
  private final Codec<T> general =
      new Codec<>() {
        @Override
        public T read(ValueReader in) {
          return InlinedCodec.super.read(in);
        }

        @Override
        public void write(ValueWriter out, T value) {
          InlinedCodec.super.write(out, value);
        }
      };

  /** Takes the type's members. */
  protected InlinedCodec(Members members) {
    super(members);
  }

  /** Takes the members of a type that reads some and writes others. */
  protected InlinedCodec(Members read, Members written) {
    super(read, written);
  }

  /** Reads one value. */
  public abstract T unpack(RecordReader in) throws Exception;

  /** Writes one value. */
  public abstract void pack(RecordWriter out, T value) throws Exception;

  @Override
  public final T read(ValueReader in) {
    return in instanceof InlineReader records ? records.unpack(this, general) : super.read(in);
  }

  @Override
  public final void write(ValueWriter out, T value) {
    if (!(out instanceof InlineWriter records)) {
      super.write(out, value);
      return;
    }
    try {
      pack(records, value);
    } catch (Exception e) {
      throw unchecked(e);
    }
  }

  /** Returns the general path, for a value that the inlined one cannot begin. */
  protected final Codec<T> general() {
    return general;
  }

  /** Returns the names that are read, for the runtime. */
  @SuppressWarnings("exports")
  public final Names readNames() {
    return read.names;
  }

  /** Returns the names that are written, for the runtime. */
  @SuppressWarnings("exports")
  public final Names writtenNames() {
    return written.names;
  }

  /** Returns the value of a member that was not sent. */
  protected final <V> V defaultOf(int member, Codec<V> codec) {
    return MemberReader.filled(read.all[member].fallback, codec);
  }

  /** Returns the value of a member, and refuses null. */
  protected final <V> V required(int member, @Nullable V value) {
    if (value == null) {
      throw MemberWriter.isNull(written, member);
    }
    return value;
  }

  /** Returns an item of a list or a value of a map, and refuses null. */
  protected static <V> V required(@Nullable V item) {
    if (item == null) {
      throw new CodecException("null is not allowed here");
    }
    return item;
  }

  /** Returns the key of a map, and refuses null. */
  protected static String key(@Nullable String key) {
    return MapCodec.print(Codecs.STRING, key);
  }

  /**
   * Returns whether a map is of a JDK class. Any other class may have annotations that hide keys.
   */
  protected static boolean isPlain(Map<?, ?> map) {
    return map.getClass().getClassLoader() == null;
  }

  /** Writes a double as Jackson does, with NaN and the infinities as strings. */
  protected static void writeAnyDouble(RecordWriter out, double value) {
    if (Double.isFinite(value)) {
      out.value(value);
    } else {
      out.value(Double.toString(value));
    }
  }
}
