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
  private final Members members;

  /** Takes the type's members. */
  protected StructCodec(Members members) {
    this.members = members;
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
  }

  final T readRest(ValueReader in) {
    try {
      return readMembers(new MemberReader(members, (AbstractReader) in));
    } catch (Exception e) {
      throw unchecked(e);
    }
  }

  final void writeRest(ValueWriter out, T value) {
    try {
      writeMembers(new MemberWriter(members, (AbstractWriter) out), value);
    } catch (Exception e) {
      throw unchecked(e);
    }
    out.endMap();
  }

  /** A constructor or an accessor may declare a checked exception. */
  static RuntimeException unchecked(Exception e) {
    return e instanceof RuntimeException runtime
        ? runtime
        : new CodecException(Texts.describe(e), e);
  }
}
