package dev.splatrpc.spi;

import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.internal.value.AbstractReader;
import dev.splatrpc.internal.value.NestedMismatch;
import dev.splatrpc.internal.value.Omittable;
import dev.splatrpc.internal.value.SlotSet;
import org.jspecify.annotations.Nullable;

/** Hands over the members of one object as they arrive, and then those that were missing. */
public final class MemberReader {
  private final Members members;
  private final AbstractReader wire;
  private AbstractReader in;

  /** Null while the members have come in order, so that they are those up to the current one. */
  private @Nullable SlotSet seen;

  private boolean ended;
  private int index = -1;

  /** Takes over a reader that has entered the object. */
  MemberReader(Members members, AbstractReader wire) {
    this.members = members;
    this.wire = wire;
    this.in = wire;
  }

  /** Moves to the next member, which must then be read, or returns false after the last. */
  public boolean next() {
    while (!ended) {
      int found = wire.nextName(members.names, index + 1);
      if (found == index + 1 && seen == null) {
        index = found;
        return true;
      } else if (found == AbstractReader.END) {
        ended = true;
      } else if (found >= 0 || (found = alias()) >= 0) {
        if (!seen().add(found)) {
          throw new CodecException("the member is repeated");
        }
        index = found;
        return true;
      }
    }
    return (seen == null ? index + 1 : seen.size()) < members.all.length && nextMissing();
  }

  private SlotSet seen() {
    if (seen == null) {
      seen = new SlotSet();
      for (int i = 0; i <= index; i++) {
        seen.add(i);
      }
    }
    return seen;
  }

  /** Returns the index that an unknown name is an alias of, or skips the member. */
  private int alias() {
    int found = members.aliases.getOrDefault(wire.name(), AbstractReader.UNKNOWN);
    if (found < 0) {
      wire.skipValue();
    }
    return found;
  }

  private boolean nextMissing() {
    index = seen().firstMissing();
    seen().add(index);
    Members.Member member = members.all[index];
    if (member.fallback == null) {
      throw new NestedMismatch("a required member is missing", "." + member.name);
    }
    in = member.fallback.open();
    return true;
  }

  /** Returns the current member's position in its {@link Members}. */
  public int index() {
    return index;
  }

  /** Reads the current member. */
  public <T> T read(Codec<T> codec) {
    if (ended && codec instanceof Omittable<T> omittable && in.peek() == ValueReader.Kind.NULL) {
      return omittable.absent();
    }
    return in.next(codec);
  }

  /** Reads the current member. */
  public boolean readBoolean() {
    return in.nextBoolean();
  }

  /** Reads the current member. */
  public int readInt() {
    return in.nextInt();
  }

  /** Reads the current member. */
  public long readLong() {
    return in.nextLong();
  }

  /** Reads the current member. */
  public double readDouble() {
    return in.nextDouble();
  }
}
