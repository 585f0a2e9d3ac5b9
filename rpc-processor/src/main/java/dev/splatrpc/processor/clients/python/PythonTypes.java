package dev.splatrpc.processor.clients.python;

import static java.util.stream.Collectors.joining;

import dev.splatrpc.processor.json.Json;
import dev.splatrpc.processor.outline.Declaration;
import dev.splatrpc.processor.outline.Outline;
import dev.splatrpc.processor.outline.Shape;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes annotations, and the literals of defaults. */
record PythonTypes(Outline outline, PythonNames names) {
  /** Returns an annotation for use in a class that has these attributes. */
  String of(Shape shape, Set<String> attributes) {
    return of(shape, name -> names.seenFrom(attributes, name));
  }

  /** Returns an annotation, in which each type's name goes through a function. */
  String of(Shape shape, UnaryOperator<String> spelling) {
    return union(choices(shape, spelling));
  }

  /** Returns an annotation that allows {@code UNSET} too. */
  String orUnset(Shape shape, UnaryOperator<String> spelling) {
    return union(Stream.concat(choices(shape, spelling), Stream.of(spelling.apply("Unset"))));
  }

  static String union(Stream<String> choices) {
    List<String> all = choices.distinct().toList();
    if (all.contains("Any") || all.size() == 1) {
      return all.contains("Any") ? "Any" : all.get(0);
    }
    return all.size() == 2 && all.get(1).equals("None")
        ? "Optional[" + all.get(0) + "]"
        : "Union[" + String.join(", ", all) + "]";
  }

  private Stream<String> choices(Shape shape, UnaryOperator<String> spelling) {
    if (shape instanceof Shape.OrNull nullable) {
      return Stream.concat(choices(nullable.shape(), spelling), Stream.of("None"));
    } else if (shape instanceof Shape.Plain plain) {
      return Stream.of(PythonScalar.of(plain.scalar()).types.split(" ")).map(spelling);
    } else if (shape instanceof Shape.Ref ref) {
      return Stream.of(spelling.apply(names.type(ref.name())));
    } else if (shape instanceof Shape.TwoForms) {
      return shape.parts().stream().flatMap(part -> choices(part, spelling));
    }
    String container = spelling.apply(shape instanceof Shape.ListOf ? "list" : "dict");
    return Stream.of(
        shape.parts().stream()
            .map(part -> of(part, spelling))
            .collect(joining(", ", container + "[", "]")));
  }

  /** Returns a default as Python would write it, or empty if no plain literal says it exactly. */
  Optional<String> literal(@Nullable String json, Shape shape, Set<String> attributes) {
    // Our parser's numbers have no negative zero.
    if (json == null || json.matches("(?s).*-0(\\.0*)?([^\\d.].*)?")) {
      return Optional.empty();
    }
    return literal(Json.parse(json), shape.nonNull(), name -> !attributes.contains(name));
  }

  private Optional<String> literal(@Nullable Object value, Shape shape, Predicate<String> visible) {
    if (value == null) {
      return Optional.of("None");
    } else if (shape instanceof Shape.Ref ref) {
      Declaration declaration = outline.declaration(ref.name());
      if (declaration instanceof Declaration.Enumeration enumeration
          && visible.test(names.type(ref.name()))) {
        return enumeration.constants().stream()
            .filter(constant -> constant.value().toString().equals(value.toString()))
            .findFirst()
            .map(constant -> names.constant(enumeration, constant));
      }
      return Optional.empty();
    } else if (value instanceof List<?> items
        && (shape instanceof Shape.ListOf || shape.orNull().equals(Shape.Plain.ANY))) {
      Shape item = shape instanceof Shape.ListOf list ? list.item().nonNull() : shape;
      return all("[", items.stream().map(each -> literal(each, item, visible)).toList(), "]");
    } else if (value instanceof Map<?, ?> members
        && (shape instanceof Shape.MapOf || shape.orNull().equals(Shape.Plain.ANY))) {
      List<Shape> parts = shape instanceof Shape.MapOf ? shape.parts() : List.of(shape, shape);
      List<Optional<String>> entries = new ArrayList<>();
      members.forEach(
          (key, item) ->
              entries.add(
                  literal(key, parts.get(0), visible)
                      .flatMap(
                          name ->
                              literal(item, parts.get(1).nonNull(), visible)
                                  .map(text -> name + ": " + text))));
      return all("{", entries, "}");
    }
    return shape instanceof Shape.Plain plain
        ? PythonScalar.of(plain.scalar()).literal(value, visible)
        : Optional.empty();
  }

  private static Optional<String> all(String open, List<Optional<String>> items, String close) {
    return items.contains(Optional.<String>empty())
        ? Optional.empty()
        : Optional.of(items.stream().flatMap(Optional::stream).collect(joining(", ", open, close)));
  }
}
