package dev.splatrpc.spi;

import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.codec.ValueWriter;
import dev.splatrpc.internal.value.AbstractReader;
import dev.splatrpc.internal.value.AbstractWriter;
import dev.splatrpc.internal.value.Names;
import dev.splatrpc.internal.value.Texts;
import java.util.stream.Stream;

/** The base of a generated codec for a record or class. */
public abstract class StructCodec<T> implements Codec<T> {
  final Members read;
  final Members written;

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
  public T read(ValueReader in) {
    ((AbstractReader) in).beginMap(read.names);
    return readRest(in);
  }

  @Override
  public void write(ValueWriter out, T value) {
    AbstractWriter wire = (AbstractWriter) out;
    wire.beginMap(written.names);
    write(MemberWriter.ofRecord(written, wire, written.names), value);
    wire.endMap();
  }

  /** Writes a value whose first member is a tag. */
  final void writeTagged(AbstractWriter out, Names tagged, String tag, T value) {
    out.beginMap(tagged);
    out.member(tagged, 0);
    out.value(tag);
    write(MemberWriter.ofRecord(written, out, tagged), value);
    out.endMap();
  }

  /** Returns the names that are written, after that of a tag. */
  final Names namesAfter(String tagMember) {
    return new Names(Stream.concat(Stream.of(tagMember), written.names.texts().stream()).toList());
  }

  final T readRest(ValueReader in) {
    MemberReader members = new MemberReader(read, (AbstractReader) in);
    try {
      return readMembers(members);
    } catch (Exception e) {
      throw members.explain(e);
    }
  }

  /** Writes the members among those of another object. */
  final void writeRest(AbstractWriter out, T value) {
    write(MemberWriter.spreading(written, out), value);
  }

  private void write(MemberWriter out, T value) {
    try {
      writeMembers(out, value);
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
