package dev.splatrpc.internal.call;

import java.util.AbstractMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Two maps of metadata seen as one, so that calls share their headers and do not copy them. */
final class Overlay extends AbstractMap<String, String> {
  private final Map<String, String> under;
  private final Map<String, String> over;

  Overlay(Map<String, String> under, Map<String, String> over) {
    this.under = under;
    this.over = over;
  }

  @Override
  public @Nullable String get(Object key) {
    String value = over.get(key);
    return value != null ? value : under.get(key);
  }

  @Override
  public boolean containsKey(Object key) {
    return get(key) != null;
  }

  @Override
  public Set<Entry<String, String>> entrySet() {
    return Metadata.merge(under, over).entrySet();
  }
}
