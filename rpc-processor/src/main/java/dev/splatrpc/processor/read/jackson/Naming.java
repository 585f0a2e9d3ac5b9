package dev.splatrpc.processor.read.jackson;

import static java.util.stream.Collectors.joining;

import dev.splatrpc.processor.model.Names;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import javax.lang.model.element.TypeElement;

/** Jackson's own naming strategies, for properties and for enum constants. */
final class Naming {
  private static final Pattern WORD_START = Pattern.compile("(?<=[^\\p{Lu}_])(?=\\p{Lu})");

  /** Before a capital that follows none, and before the last of several that something follows. */
  private static final Pattern WORD_OR_ACRONYM_END =
      Pattern.compile("(?<=\\P{Lu})(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\P{Lu})");

  private Naming() {}

  /** Returns the strategy of {@code @JsonNaming}, or empty if it is code of the user's. */
  static Optional<UnaryOperator<String>> ofProperties(Marks type) {
    return type.type("JsonNaming", "value").map(Naming::strategy).orElse(Optional.of(name -> name));
  }

  /** Returns the strategy of {@code @EnumNaming}, or empty if it is code of the user's. */
  static Optional<UnaryOperator<String>> ofConstants(Marks type) {
    return type.type("EnumNaming", "value")
        .map(
            named ->
                strategy(named).<UnaryOperator<String>>map(then -> name -> then.apply(camel(name))))
        .orElse(Optional.of(name -> name));
  }

  private static Optional<UnaryOperator<String>> strategy(TypeElement named) {
    boolean jacksons =
        named
            .getQualifiedName()
            .toString()
            .matches("(com\\.fasterxml|tools)\\.jackson\\.databind\\..*");
    UnaryOperator<String> strategy =
        switch (jacksons ? named.getSimpleName().toString() : "") {
          case "LowerCamelCaseStrategy", "CamelCaseStrategy" -> name -> name;
          case "UpperCamelCaseStrategy" -> Names::capitalize;
          case "SnakeCaseStrategy" -> Naming::snake;
          case "UpperSnakeCaseStrategy" -> name -> snake(name).toUpperCase(Locale.ROOT);
          case "LowerCaseStrategy" -> name -> name.toLowerCase(Locale.ROOT);
          case "KebabCaseStrategy" ->
              name -> WORD_OR_ACRONYM_END.matcher(name).replaceAll("-").toLowerCase(Locale.ROOT);
          case "LowerDotCaseStrategy" ->
              name -> WORD_OR_ACRONYM_END.matcher(name).replaceAll(".").toLowerCase(Locale.ROOT);
          default -> null;
        };
    return Optional.ofNullable(strategy);
  }

  private static String snake(String name) {
    return WORD_START
        .matcher(name.replaceFirst("^_(?=.)", ""))
        .replaceAll("_")
        .toLowerCase(Locale.ROOT);
  }

  private static String camel(String constant) {
    List<String> words = List.of(constant.toLowerCase(Locale.ROOT).split("_", -1));
    return words.get(0) + words.stream().skip(1).map(Names::capitalize).collect(joining());
  }
}
