package dev.splatrpc.internal.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The member names of one type or method, encoded ahead of time so that formats match them fast.
 */
public final class Names {
  private final String[] texts;
  private final byte[][] encoded;
  private final Map<String, Integer> indices = new HashMap<>();

  public Names(List<String> names) {
    texts = names.toArray(new String[0]);
    encoded = new byte[texts.length][];
    for (int i = 0; i < texts.length; i++) {
      encoded[i] = texts[i].getBytes(UTF_8);
      indices.put(texts[i], i);
    }
  }

  public int size() {
    return texts.length;
  }

  public String text(int index) {
    return texts[index];
  }

  public byte[] utf8(int index) {
    return encoded[index];
  }

  /** Returns the index of a name, or {@link AbstractReader#UNKNOWN}. */
  public int indexOf(String name) {
    return indices.getOrDefault(name, AbstractReader.UNKNOWN);
  }
}
