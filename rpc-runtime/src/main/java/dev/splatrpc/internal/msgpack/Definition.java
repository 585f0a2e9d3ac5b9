package dev.splatrpc.internal.msgpack;

import static dev.splatrpc.internal.msgpack.PackSyntax.FIXSTR;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.splatrpc.codec.ValueReader.Kind;
import dev.splatrpc.internal.message.MalformedException;
import dev.splatrpc.internal.message.Syntax;
import dev.splatrpc.internal.message.Utf8Source;
import dev.splatrpc.internal.value.AbstractReader;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.Names;
import org.jspecify.annotations.Nullable;

/**
 * One entry of a {@link NameTable}: the names of a record's members, or the one name of a method.
 * They are kept as they were sent, so that a peer's names take little more memory than its bytes.
 */
final class Definition {
  static final int MAX_BYTES = 8 << 10;
  static final int MAX_NAMES = 255;

  /**
   * One byte of a record stands for a name, so a long one would be cheap to send and dear to use.
   */
  static final int MAX_NAME_BYTES = 127;

  /** No limit that a user sets applies to a definition. */
  static final Syntax SYNTAX = new PackSyntax(Limits.DEFAULTS);

  private static final int OVERHEAD_BYTES = 128;

  /** Where each name stands among a reader's own. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared, and never changed.
  private record Match(Names own, int[] indices, boolean inOrder) {}

  final byte[] definition;

  /** Where each name's text starts. Its length is in the byte before. */
  private final char[] starts;

  // Threads race on these, and each would make an equal one.
  private @Nullable Match match;
  private @Nullable String method;
  private @Nullable Names same;

  /**
   * Takes a MessagePack array of strings.
   *
   * @throws MalformedException if it is none, or is past a bound
   */
  Definition(byte[] definition) {
    this.definition = definition;
    PackReader in = new PackReader(SYNTAX, definition, 0, definition.length, 0);
    expect(in, Kind.LIST);
    in.beginList();
    starts = new char[within(in.itemsLeft(), MAX_NAMES, "names")];
    for (int i = 0; in.nextItem(); i++) {
      expect(in, Kind.STRING);
      int length = in.stringLength(in.take(Kind.STRING, "a string"));
      starts[i] = (char) in.advance(within(length, MAX_NAME_BYTES, "bytes in a name"));
      if (!Utf8Source.isValid(definition, starts[i], length)) {
        throw new MalformedException("a name in a definition is not UTF-8");
      }
    }
    in.finish();
  }

  private static void expect(PackReader in, Kind kind) {
    if (in.shape() != kind) {
      throw new MalformedException("a definition must be an array of strings");
    }
  }

  /** Returns a count, or refuses a definition for it. */
  static int within(long count, int most, String what) {
    if (count > most) {
      throw new MalformedException("a definition is past the limit of " + most + " " + what);
    }
    return (int) count;
  }

  int size() {
    return starts.length;
  }

  int footprint() {
    return OVERHEAD_BYTES + definition.length + (Character.BYTES + Integer.BYTES) * size();
  }

  /** Returns a name. It is made anew unless a reader has the same. */
  String name(int slot) {
    Match known = match;
    if (known != null && known.indices[slot] >= 0) {
      return known.own.text(known.indices[slot]);
    }
    int at = starts[slot];
    int before = definition[at - 1] & 0xff;
    return new String(definition, at, before >= FIXSTR ? before - FIXSTR : before, UTF_8);
  }

  String method() {
    String name = method;
    if (name == null) {
      if (size() != 1) {
        throw new MalformedException("a method's number must stand for one name");
      }
      name = name(0);
      method = name;
    }
    return name;
  }

  /** Returns whether these are all of a reader's own names, in order. */
  @SuppressWarnings("ReferenceEquality") // Only a short cut.
  boolean is(Names own) {
    if (own != same) {
      if (own.size() != size() || !leads(own)) {
        return false;
      }
      same = own;
    }
    return true;
  }

  /** Returns whether these are a reader's own first names, in order. */
  boolean leads(Names own) {
    Match known = matchFor(own);
    return known != null && known.inOrder;
  }

  /** Returns the index of a name among a reader's own, or {@link AbstractReader#UNKNOWN}. */
  int indexIn(Names own, int slot) {
    Match known = matchFor(own);
    return known != null ? known.indices[slot] : own.indexOf(name(slot));
  }

  /** The first reader's match stays, so that no message can have it made again and again. */
  private @Nullable Match matchFor(Names own) {
    Match known = match;
    if (known == null) {
      known = newMatch(own);
      match = known;
    }
    return known.own.equals(own) ? known : null;
  }

  private Match newMatch(Names own) {
    int[] indices = new int[size()];
    boolean inOrder = true;
    for (int slot = 0; slot < indices.length; slot++) {
      String name = name(slot);
      indices[slot] = slot < own.size() && own.text(slot).equals(name) ? slot : own.indexOf(name);
      inOrder &= indices[slot] == slot;
    }
    return new Match(own, indices, inOrder);
  }
}
