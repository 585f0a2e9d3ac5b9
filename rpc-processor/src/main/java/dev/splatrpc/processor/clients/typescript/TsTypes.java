package dev.splatrpc.processor.clients.typescript;

import static java.util.stream.Collectors.joining;

import dev.splatrpc.processor.clients.Text;
import dev.splatrpc.processor.model.Names;
import dev.splatrpc.processor.outline.Declaration;
import dev.splatrpc.processor.outline.Outline;
import dev.splatrpc.processor.outline.Shape;
import java.util.List;
import java.util.stream.Stream;

/**
 * Writes types.
 *
 * @param lenient whether they are those of arguments, which take a little more than results give
 */
record TsTypes(Outline outline, TsNames names, boolean lenient) {
  private static final long MAX_EXACT = (1L << 53) - 1;
  private static final List<String> INHERITED =
      Names.words(
          "constructor hasOwnProperty isPrototypeOf propertyIsEnumerable toLocaleString toString valueOf");

  String of(Shape shape) {
    return choices(shape).distinct().collect(joining(" | "));
  }

  String named(String declaration) {
    return lenient ? names.input(declaration) : names.type(declaration);
  }

  /**
   * Declares an optional property. Every object has one such as {@code toString}, which must fit.
   */
  static String optional(String name, String type) {
    return TsNames.key(name)
        + "?: "
        + type
        + (INHERITED.contains(name) ? " | Object[" + Text.quote(name) + "];" : ";");
  }

  private Stream<String> choices(Shape shape) {
    if (shape instanceof Shape.OrNull nullable) {
      return Stream.concat(choices(nullable.shape()), Stream.of("null"));
    } else if (shape instanceof Shape.Plain plain) {
      TsScalar scalar = TsScalar.of(plain.scalar());
      return Stream.of((lenient ? scalar.taken : scalar.given).split(" "));
    } else if (shape instanceof Shape.ListOf list) {
      String item = of(list.item());
      return Stream.of(
          (lenient ? "readonly " : "")
              + (item.contains(" ") && !item.matches("\\{[^{}]*}") ? "(" + item + ")" : item)
              + "[]");
    } else if (shape instanceof Shape.MapOf map) {
      return Stream.of(mapOf(map.key(), of(map.value())));
    } else if (shape instanceof Shape.Ref ref) {
      return Stream.of(named(ref.name()));
    }
    return shape.parts().stream().flatMap(this::choices);
  }

  private String mapOf(Shape key, String value) {
    return key instanceof Shape.Ref ref
            && outline.declaration(ref.name()) instanceof Declaration.Enumeration enumeration
            && enumeration.constants().stream().noneMatch(TsTypes::isBig)
        ? "{ [key in " + names.type(ref.name()) + "]?: " + value + " }"
        : "RpcUnorderedMap<" + value + ">";
  }

  static String literal(Declaration.Constant constant) {
    return constant.value() instanceof String text
        ? Text.quote(text)
        : constant.value() + (isBig(constant) ? "n" : "");
  }

  private static boolean isBig(Declaration.Constant constant) {
    return constant.value() instanceof Long number && (number > MAX_EXACT || number < -MAX_EXACT);
  }
}
