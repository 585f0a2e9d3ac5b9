package dev.splatrpc.spi;

import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.internal.codec.Wrappers;
import dev.splatrpc.internal.value.AbstractReader;
import dev.splatrpc.internal.value.NestedMismatch;
import dev.splatrpc.internal.value.Omittable;
import dev.splatrpc.internal.value.SlotSet;
import dev.splatrpc.internal.value.Tree;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Hands over the members of one object as they arrive, and then those that were missing. */
public final class MemberReader {

  private final Members members;
  private final AbstractReader wire;

  /** What the current member is read from, if not from the wire. */
  private @Nullable Tree standIn;

  /** Null while the members have come in order, so that they are those up to the current one. */
  private @Nullable SlotSet seen;

  private boolean ended;
  private int index = -1;

  /** The next member to look at, once the object has ended. */
  private int filled;

  private Tree.@Nullable Members others;

  /** Takes over a reader that has entered the object. */
  MemberReader(Members members, AbstractReader wire) {
    this.members = members;
    this.wire = wire;

    this.seen = members.replacesNulls ? new SlotSet() : null;
  }

  /** Moves to the next member, which must then be read, or returns false after the last. */
  public boolean next() {
    while (!ended) {
      int found = wire.nextName(members.names, index + 1);
      if (found == index + 1 && seen == null && !members.all[found].dispensable) {
        index = found;
        return true;
      } else if (found == AbstractReader.END) {
        ended = true;
      } else if ((found >= 0 || (found = alias()) >= 0) && isGiven(members.all[found])) {
        if ((seen != null || found != index + 1) && !seen().add(found)) {
          throw new CodecException("the member is repeated");
        }
        index = found;
        return true;
      }
    }
    return (seen == null ? index + 1 : seen.size()) < members.all.length && nextMissing();
  }

  /** Chooses where a member that has arrived is read from, unless it counts as missing. */
  @SuppressWarnings("ReferenceEquality") // NOTHING is a marker.
  private boolean isGiven(Members.Member member) {
    standIn = null;
    if (member.forNull != null && wire.isNull()) {
      wire.nextNull();
      standIn = member.forNull;
      return member.forNull != Members.NOTHING;
    }
    return !member.dispensable || wire.takeOdd() == null;
  }

  private SlotSet seen() {
    if (seen == null) {
      seen = SlotSet.below(index + 1);
    }
    return seen;
  }

  /** Returns the index that an unknown name is an alias of, or else holds or skips the member. */
  private int alias() {
    String name = wire.name();
    int found = members.aliases.getOrDefault(name, AbstractReader.UNKNOWN);
    if (found < 0 && members.ignored != null && !members.ignored.contains(name)) {
      others = (others == null ? new Tree.Members() : others).add(name, Tree.capture(wire));
    } else if (found < 0) {
      wire.skipValue();
    }
    return found;
  }

  private boolean nextMissing() {
    SlotSet given = seen();
    while (filled < members.all.length) {
      index = filled++;
      Members.Member member = members.all[index];
      wire.spend(given.contains(index) ? 0 : AbstractReader.DEFAULT_BYTES);
      if (!given.contains(index) && member.absence == Members.Absence.REFUSED) {
        throw missing(index);
      } else if (!given.contains(index) && member.absence == Members.Absence.FILLED) {

        standIn = member.fallback;
        return true;
      }
    }
    return false;
  }

  /** Returns whether a member was on the wire. */
  public boolean has(int member) {
    return seen == null ? member <= index : seen.contains(member);
  }

  /** Returns whether all these members were on the wire. */
  public boolean hasAll(int... wanted) {
    return Arrays.stream(wanted).allMatch(this::has);
  }

  /** Returns the error for a member that is missing and has no default. */
  public CodecException missing(int member) {
    return new NestedMismatch("a required member is missing", "." + members.names.text(member));
  }

  /** Returns what to report when the value could not be made. */
  RuntimeException explain(Exception failure) {
    for (int i = 0; ended && !(failure instanceof CodecException) && i < members.all.length; i++) {
      if (members.all[i].absence == Members.Absence.EXPECTED && !has(i)) {
        return missing(i);
      }
    }
    return StructCodec.unchecked(failure);
  }

  /** Reads the unknown members as one object, after the last member. */
  public <T> T readOthers(Codec<T> codec) {
    return wire.replay(others == null ? new Tree.Members() : others, codec);
  }

  /** Returns the current member's position in its {@link Members}. */
  public int index() {
    return index;
  }

  /** Reads the current member. */
  public <T> T read(Codec<T> codec) {
    Tree value = standIn;
    if (value == null) {
      return wire.next(codec);
    }
    standIn = null;
    return ended ? filled(value, codec) : value.open().next(codec);
  }

  /** Returns the value of a missing member, given its default. */
  @SuppressWarnings("NullAway") // Here T stands for a nullable type.
  static <T> T filled(Tree fallback, Codec<T> codec) {
    if (fallback.root() == null && codec instanceof Omittable<T> omittable) {
      return omittable.absent();
    }
    return fallback.root() == null && codec instanceof Wrappers.OrNull<T>
        ? null
        : fallback.open().next(codec);
  }

  private AbstractReader in() {
    Tree value = standIn;
    if (value == null) {
      return wire;
    }
    standIn = null;
    return value.open();
  }

  /** Reads the current member. */
  public String readString() {
    return in().nextText();
  }

  /** Reads the current member. */
  public boolean readBoolean() {
    return in().nextBoolean();
  }

  /** Reads the current member. */
  public int readInt() {
    return in().nextInt();
  }

  /** Reads the current member. */
  public long readLong() {
    return in().nextLong();
  }

  /** Reads the current member. */
  public double readDouble() {
    return in().nextDouble();
  }
}
