package dev.splatrpc.spi;

import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.codec.ValueWriter;
import dev.splatrpc.internal.value.AbstractReader;
import dev.splatrpc.internal.value.AbstractWriter;
import dev.splatrpc.internal.value.Texts;

/** The base of a generated codec for a record or class. */
public abstract class StructCodec<T> implements Codec<T> {
  private final Members read;
  private final Members written;

  /** Takes the type's members. */
  protected StructCodec(Members members) {
    this(members, members);
  }

  /** Takes the members of a type that reads some and writes others. */
  protected StructCodec(Members read, Members written) {
    this.read = read;
    this.written = written;
  }

  /** Reads every member and builds the value. */
  protected abstract T readMembers(MemberReader in) throws Exception;

  /** Writes every member. */
  protected abstract void writeMembers(MemberWriter out, T value) throws Exception;

  @Override
  public final T read(ValueReader in) {
    in.beginMap();
    return readRest(in);
  }

  @Override
  public final void write(ValueWriter out, T value) {
    out.beginMap();
    writeRest(out, value);
    out.endMap();
  }

  final T readRest(ValueReader in) {
    MemberReader members = new MemberReader(read, (AbstractReader) in);
    try {
      return readMembers(members);
    } catch (Exception e) {
      throw members.explain(e);
    }
  }

  final void writeRest(ValueWriter out, T value) {
    try {
      writeMembers(new MemberWriter(written, (AbstractWriter) out), value);
    } catch (Exception e) {
      throw unchecked(e);
    }
  }

  /** A constructor or an accessor may declare a checked exception. */
  static RuntimeException unchecked(Exception e) {
    return e instanceof RuntimeException runtime
        ? runtime
        : new CodecException(Texts.describe(e), e);
  }
}
