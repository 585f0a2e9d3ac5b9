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

  final NameTable table = new NameTable();

  private final Map<Names, Integer> records = new ConcurrentHashMap<>();
  private final Map<String, Integer> methods = new ConcurrentHashMap<>();
  private volatile boolean full;
  private volatile boolean methodsFull;
  private int methodBytes;

  int of(Names names) {
    Integer number = records.get(names);
    return number != null ? number : full || !fits(names) ? NONE : add(names);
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

  private synchronized int add(Names names) {
    return requireNonNullElse(records.computeIfAbsent(names, this::define), NONE);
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
