package dev.splatrpc.internal.msgpack;

import static java.util.Objects.requireNonNullElse;

import dev.splatrpc.internal.value.Name;
import dev.splatrpc.internal.value.Names;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Gives numbers to the names that one end sends. A channel's connections share one, so a call is
 * encoded before it has a connection, and is the same on any. Each connection sends what is new in
 * the table ahead of its next frame, so no cancel or refusal can lose a definition.
 */
final class Numbering {
  /** For names that have no number, and so are written out. */
  static final int NONE = -1;

  /** A gateway's callers choose the names of its methods, and must leave room for its records. */
  private static final int MAX_METHODS = NameTable.MAX_ENTRIES / 2;

  private record Numbered(Names names, int number) {}

  final NameTable table = new NameTable();

  private final Map<Names, Numbered> records = new ConcurrentHashMap<>();
  private final Map<String, Integer> methods = new ConcurrentHashMap<>();

  /**
   * Names that were numbered lately, by their serial. Threads race on it, and any entry will do.
   */
  private final @Nullable Numbered[] recent = new Numbered[128];

  private volatile boolean full;
  private volatile boolean methodsFull;
  private int methodBytes;

  @SuppressWarnings("ReferenceEquality") // Only a short cut.
  int of(Names names) {
    int slot = names.serial & (recent.length - 1);
    Numbered known = recent[slot];
    if (known == null || known.names != names) {
      known = records.get(names);
      known = known != null || full || !fits(names) ? known : add(names);
      recent[slot] = known;
    }
    return known == null ? NONE : known.number;
  }

  int of(String method) {
    Integer number = methods.get(method);
    return number != null ? number : full || methodsFull ? NONE : add(method);
  }

  private static boolean fits(Names names) {
    int bytes = 3;
    for (int i = 0; i < names.size() && names.size() <= Definition.MAX_NAMES; i++) {
      Name name = names.get(i);
      if (name.length > Definition.MAX_NAME_BYTES || !name.encodes) {
        return false;
      }
      bytes += 2 + name.length;
    }
    return names.size() <= Definition.MAX_NAMES && bytes <= Definition.MAX_BYTES;
  }

  private synchronized @Nullable Numbered add(Names names) {
    return records.computeIfAbsent(
        names,
        key -> {
          Integer number = define(key);
          return number == null ? null : new Numbered(key, number);
        });
  }

  private int add(String method) {
    Names alone = method.length() > Definition.MAX_NAME_BYTES ? null : new Names(List.of(method));
    if (alone == null || !fits(alone)) {
      return NONE;
    }
    synchronized (this) {
      Integer number = methods.computeIfAbsent(method, name -> define(alone));
      methodBytes += alone.get(0).length;
      methodsFull = methods.size() >= MAX_METHODS || methodBytes >= NameTable.MAX_BYTES / 4;
      return requireNonNullElse(number, NONE);
    }
  }

  private @Nullable Integer define(Names names) {
    PackWriter out = new PackWriter(Definition.SYNTAX, 64, 0);
    out.beginList();
    names.texts().forEach(out::value);
    out.endList();
    byte[] definition = out.frame().toArray();
    if (table.size() == NameTable.MAX_ENTRIES
        || table.bytes() + definition.length > NameTable.MAX_BYTES) {
      full = true;
      return null;
    }
    return table.add(new Definition(definition));
  }
}
