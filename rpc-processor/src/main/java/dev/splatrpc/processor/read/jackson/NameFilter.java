package dev.splatrpc.processor.read.jackson;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import dev.splatrpc.processor.model.WireType;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The names that {@code @JsonIgnoreProperties} and {@code @JsonIncludeProperties} keep off the
 * wire.
 *
 * @param only the only names that travel, or null for all
 */
record NameFilter(Set<String> unwritten, Set<String> unread, @Nullable Set<String> only) {
  /** Returns what the annotations of a class and of the place where it is used say together. */
  static NameFilter of(Marks... sources) {
    Set<String> unwritten = new TreeSet<>();
    Set<String> unread = new TreeSet<>();
    Set<String> only = null;
    for (Marks marks : sources) {
      marks
          .get("JsonIgnoreProperties")
          .ifPresent(
              ignoring -> {
                unwritten.addAll(
                    ignoring.flag("allowGetters")
                        ? List.of()
                        : ignoring.list("value", String.class));
                unread.addAll(
                    ignoring.flag("allowSetters")
                        ? List.of()
                        : ignoring.list("value", String.class));
              });
      if (marks.has("JsonIncludeProperties")) {
        Set<String> included = new TreeSet<>(marks.strings("JsonIncludeProperties", "value"));
        included.retainAll(only == null ? included : only);
        only = included;
      }
    }
    return new NameFilter(unwritten, unread, only);
  }

  /** Returns whether a property that goes by some names is kept back. */
  boolean blocks(List<String> names, boolean writing) {
    return !Collections.disjoint(names, writing ? unwritten : unread)
        || (only != null && Collections.disjoint(names, only));
  }

  String variant() {
    return unwritten.isEmpty() && unread.isEmpty() && only == null ? "" : " " + this;
  }

  /** Returns a map less the keys that are kept off the wire, and any other type as it is. */
  WireType restrict(WireType type) {
    if (variant().isEmpty() || !(type instanceof WireType.Dictionary map)) {
      return type;
    }
    TypeName plain =
        ParameterizedTypeName.get(ClassName.get(Map.class), map.key().java(), map.value().java());
    WireType all = new WireType.Dictionary(plain, null, map.key(), map.value(), map.omission());
    return new WireType.Converted(
        map.java(),
        all,
        new WireType.KeyFilter(only != null, keys(false), keys(true), map.container()));
  }

  private List<String> keys(boolean writing) {
    return only == null
        ? List.copyOf(writing ? unwritten : unread)
        : only.stream().filter(name -> !blocks(List.of(name), writing)).toList();
  }
}
