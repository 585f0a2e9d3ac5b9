package dev.splatrpc.processor.read.jackson;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import dev.splatrpc.processor.model.Spi;
import dev.splatrpc.processor.model.WireType;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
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
      if (marks.get("JsonIncludeProperties").isPresent()) {
        Set<String> included = new TreeSet<>(marks.strings("JsonIncludeProperties", "value"));
        included.retainAll(only == null ? included : only);
        only = included;
      }
    }
    return new NameFilter(unwritten, unread, only);
  }

  boolean blocks(String name, boolean writing) {
    return (writing ? unwritten : unread).contains(name) || (only != null && !only.contains(name));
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
    CodeBlock copy =
        map.copy() == null
            ? CodeBlock.of("$L", filter(false))
            : CodeBlock.of("$T.apply($L, $L)", Spi.CONTAINERS, filter(false), map.copy());
    return new WireType.Converted(
        Spi.concrete(map.java()),
        all,
        CodeBlock.of("each -> $L", copy),
        CodeBlock.of("each -> $L", filter(true)));
  }

  private CodeBlock filter(boolean writing) {
    Stream<String> names =
        only == null
            ? (writing ? unwritten : unread).stream()
            : only.stream().filter(name -> !blocks(name, writing));
    return CodeBlock.of(
        "$T.filter(each, $L$L)",
        Spi.CONTAINERS,
        only != null,
        names.map(name -> CodeBlock.of(", $S", name)).collect(CodeBlock.joining("")));
  }
}
