package dev.splatrpc.processor.differential;

import java.util.List;

/** The enum, the value type and the hierarchy that a random class may hold. */
record RandomParts(Dice dice, boolean jackson) {
  String color() {
    if (!jackson) {
      return "public enum Color { %s DARK_RED, GREEN; %s }%n"
          .formatted(
              dice.sometimes(10, "@SerializedName(value = \"r\", alternate = \"red\")"),
              dice.sometimes(5, "public String toString() { return \"#\" + name(); }"));
    }
    String body =
        dice.pick(
            List.of(
                "",
                "",
                "",
                "@JsonValue public String text() { return \"#\" + name(); }",
                "@JsonValue public int number() { return 10 * ordinal() + 1; }",
                "public String toString() { return \"#\" + name(); }",
                "@JsonCreator static Color of(String text) { return text.matches(\"(?i).*green\") ? GREEN : DARK_RED; }"));
    return "%s public enum Color { %s DARK_RED, %s GREEN; %s }%n"
        .formatted(
            dice.pick(
                List.of(
                    "",
                    "",
                    "",
                    "@JsonFormat(shape = JsonFormat.Shape.NUMBER)",
                    "@EnumNaming(EnumNamingStrategies."
                        + dice.pick(RandomMarks.STRATEGIES)
                        + "Strategy.class)")),
            dice.sometimes(6, "@JsonProperty(\"r\")"),
            dice.sometimes(6, "@JsonAlias(\"g\") @JsonEnumDefaultValue"),
            body);
  }

  String code() {
    return dice.pick(
        List.of(
            "public record Code(@JsonValue String text) { @JsonCreator public Code {} }\n",
            "public static final class Code { final String text; public Code(String text) { this.text = text; } @JsonValue public String text() { return text; } public int hashCode() { return Objects.hashCode(text); } public boolean equals(Object o) { return o instanceof Code c && Objects.equals(text, c.text); } }\n",
            "public record Code(long n) { @JsonValue String wire() { return \"#\" + n; } @JsonCreator static Code of(String wire) { return new Code(Long.parseLong(wire.substring(1))); } }\n"));
  }

  String shapes() {
    String include =
        dice.pick(
            List.of(
                "PROPERTY",
                "PROPERTY",
                "EXISTING_PROPERTY",
                "WRAPPER_OBJECT",
                "WRAPPER_ARRAY",
                "DEDUCTION"));
    boolean existing = include.startsWith("EXISTING");
    String info =
        include.equals("DEDUCTION")
            ? "use = JsonTypeInfo.Id.DEDUCTION"
            : "use = JsonTypeInfo.Id.NAME, include = JsonTypeInfo.As."
                + include
                + (existing
                    ? ", property = \"kind\"" + dice.sometimes(10, ", visible = true")
                    : dice.sometimes(10, ", property = \"kind\""));
    return """
        @JsonTypeInfo(%s %s) @JsonSubTypes({@JsonSubTypes.Type(value = Dot.class, name = "dot"), @JsonSubTypes.Type(Box.class)})
        public interface Shape {}
        public record Dot(int radius, String label) implements Shape { %s }
        @JsonTypeName("box") %s public static class Box implements Shape { public String label; public double side = 1; %s }
        """
        .formatted(
            info,
            dice.sometimes(5, ", defaultImpl = Box.class"),
            existing ? "public String getKind() { return \"dot\"; }" : "",
            dice.sometimes(5, "@JsonInclude(JsonInclude.Include.NON_NULL)"),
            existing ? "public String getKind() { return \"box\"; }" : "");
  }
}
