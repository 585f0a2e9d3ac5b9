package dev.splatrpc.spi;

import dev.splatrpc.internal.json.JsonFormat;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.Names;
import dev.splatrpc.internal.value.Tree;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The members of a record or class on the wire, in the order that its codec numbers them. */
public final class Members {
  /** What is done about a member that is missing. */
  enum Absence {
    REFUSED,
    FILLED,
    KEPT,
    EXPECTED
  }

  /** One member, and what happens when it is missing or null. */
  public static final class Member {
    final String name;
    final List<String> aliases;
    final Absence absence;
    final Tree fallback;

    /** Whether it counts as missing when an answer holds a value for it that cannot be read. */
    final boolean dispensable;

    /** What is read in place of a null; {@link #NOTHING} if a null counts as missing. */
    final @Nullable Tree forNull;

    /** Whether it may be missing, and then has no value to be read in its place. */
    final boolean isPlainlyOptional;

    private Member(
        String name,
        List<String> aliases,
        Absence absence,
        Tree fallback,
        @Nullable Tree forNull,
        boolean dispensable) {
      this.name = name;
      this.aliases = aliases;
      this.absence = absence;
      this.fallback = fallback;
      this.forNull = forNull;
      this.dispensable = dispensable;
      isPlainlyOptional = absence != Absence.REFUSED && fallback.root() == null;
    }

    private Member(String name, Absence absence, Tree fallback) {
      this(name, List.of(), absence, fallback, null, fallback.root() != null);
    }

    /** Returns this member with other names that it is read under. */
    public Member or(String... otherNames) {
      return new Member(name, List.of(otherNames), absence, fallback, forNull, dispensable);
    }

    /** Returns this member, reading a null as a JSON literal. */
    public Member nullAs(String json) {
      return new Member(name, aliases, absence, fallback, JsonFormat.parse(json), dispensable);
    }

    /** Returns this member, which counts as missing when it is null. */
    public Member nullAsMissing() {
      return new Member(name, aliases, absence, fallback, NOTHING, dispensable);
    }

    /** Returns this member, which an answer may do without if its value cannot be read. */
    public Member dispensable() {
      return new Member(name, aliases, absence, fallback, forNull, true);
    }
  }

  /** Stands in for a member that is null or empty when it is missing. */
  static final Tree NOTHING = new Tree(null, Limits.DEFAULTS);

  final Member[] all;
  final Names names;
  final Map<String, Integer> aliases = new HashMap<>();
  final boolean replacesNulls;
  final boolean hasDispensable;

  /** The unknown names that are skipped, or null if all are. */
  final @Nullable Set<String> ignored;

  private Members(Member[] all, @Nullable Set<String> ignored) {
    this.all = all;
    this.ignored = ignored;
    names = new Names(Arrays.stream(all).map(member -> member.name).toList());
    replacesNulls = Arrays.stream(all).anyMatch(member -> member.forNull != null);
    hasDispensable = Arrays.stream(all).anyMatch(member -> member.dispensable);
    for (int i = 0; i < all.length; i++) {
      for (String alias : all[i].aliases) {
        aliases.put(alias, i);
      }
    }
  }

  /** Lists the members. */
  public static Members of(Member... members) {
    return new Members(members.clone(), null);
  }

  /** Lists the members that are written, for a type that reads other ones. */
  public static Members written(String... names) {
    return new Members(Arrays.stream(names).map(Members::required).toArray(Member[]::new), null);
  }

  /** Returns these members, holding unknown ones for {@link MemberReader#readOthers}. */
  public Members andOthers(String... except) {
    return new Members(all, Set.of(except));
  }

  /** A member that must be there. */
  public static Member required(String name) {
    return new Member(name, Absence.REFUSED, NOTHING);
  }

  /** A member that is null, empty or absent when it is missing. */
  public static Member optional(String name) {
    return new Member(name, Absence.FILLED, NOTHING);
  }

  /** A member that takes a JSON literal when it is missing. */
  public static Member optional(String name, String defaultJson) {
    return new Member(name, Absence.FILLED, JsonFormat.parse(defaultJson));
  }

  /** A member that is not handed over when it is missing, so that its class's default stands. */
  public static Member kept(String name) {
    return new Member(name, Absence.KEPT, NOTHING);
  }

  /** A {@link #kept} member that is to blame if it is missing and the value cannot be made. */
  public static Member expected(String name) {
    return new Member(name, Absence.EXPECTED, NOTHING);
  }
}
