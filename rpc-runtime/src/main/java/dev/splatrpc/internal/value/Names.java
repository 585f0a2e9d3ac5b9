package dev.splatrpc.internal.value;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The member names of one type or method, encoded ahead of time so that formats match them fast.
 */
public final class Names {
  private static final AtomicInteger SERIALS = new AtomicInteger();

  /**
   * A number that counts up from one instance to the next. Caches use it to choose a slot, because
   * consecutive numbers collide less often than hashes do.
   */
  public final int serial = SERIALS.getAndIncrement();

  private final List<String> texts;
  private final int hash;
  private final Name[] names;
  private final Map<String, Integer> indices = new HashMap<>();

  public Names(List<String> texts) {
    this.texts = List.copyOf(texts);
    hash = texts.hashCode();
    names = new Name[texts.size()];
    for (int i = 0; i < names.length; i++) {
      names[i] = new Name(texts.get(i));
      indices.put(texts.get(i), i);
    }
  }

  public int size() {
    return names.length;
  }

  public Name get(int index) {
    return names[index];
  }

  public String text(int index) {
    return names[index].text;
  }

  /** Returns the index of a name, or {@link AbstractReader#UNKNOWN}. */
  public int indexOf(String name) {
    return indices.getOrDefault(name, AbstractReader.UNKNOWN);
  }

  public List<String> texts() {
    return texts;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Names that && hash == that.hash && texts.equals(that.texts));
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
