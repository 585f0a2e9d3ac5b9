package dev.splatrpc.spi;

import dev.splatrpc.internal.format.JsonFormat;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.Names;
import dev.splatrpc.internal.value.Tree;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The members of a record or class on the wire, in the order that its codec numbers them. */
public final class Members {
  /** One member, and what happens when it is missing. */
  public static final class Member {
    final String name;
    final List<String> aliases;
    final @Nullable Tree fallback;

    private Member(String name, List<String> aliases, @Nullable Tree fallback) {
      this.name = name;
      this.aliases = aliases;
      this.fallback = fallback;
    }

    /** Returns this member with other names that it is read under. */
    public Member or(String... otherNames) {
      return new Member(name, List.of(otherNames), fallback);
    }
  }

  /** Stands in for a member that is null or empty when it is missing. */
  static final Tree NOTHING = new Tree(null, Limits.DEFAULTS);

  final Member[] all;
  final Names names;
  final Map<String, Integer> aliases = new HashMap<>();

  private Members(Member[] all) {
    this.all = all;
    names = new Names(Arrays.stream(all).map(member -> member.name).toList());
    for (int i = 0; i < all.length; i++) {
      for (String alias : all[i].aliases) {
        aliases.put(alias, i);
      }
    }
  }

  /** Lists the members. */
  public static Members of(Member... members) {
    return new Members(members.clone());
  }

  /** A member that must be there. */
  public static Member required(String name) {
    return new Member(name, List.of(), null);
  }

  /** A member that is null, empty or absent when it is missing. */
  public static Member optional(String name) {
    return new Member(name, List.of(), NOTHING);
  }

  /** A member that takes a JSON literal when it is missing. */
  public static Member optional(String name, String defaultJson) {
    return new Member(name, List.of(), JsonFormat.parse(defaultJson));
  }
}
