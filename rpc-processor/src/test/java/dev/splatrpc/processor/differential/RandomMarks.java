package dev.splatrpc.processor.differential;

import java.util.ArrayList;
import java.util.List;

/** Random annotations for a class and its members: Jackson's, or else Gson's. */
record RandomMarks(Dice dice, boolean jackson) {
  static final List<String> STRATEGIES =
      List.of(
          "SnakeCase",
          "UpperSnakeCase",
          "UpperCamelCase",
          "LowerCase",
          "KebabCase",
          "LowerDotCase");
  private static final List<String> INCLUSIONS =
      List.of("NON_NULL", "NON_ABSENT", "NON_EMPTY", "NON_DEFAULT", "ALWAYS");

  String forClass(List<Member> members) {
    String some = "\"" + dice.pick(members).name() + "\"";
    return dice.sometimes(
            4, "@JsonNaming(PropertyNamingStrategies." + dice.pick(STRATEGIES) + "Strategy.class)")
        + dice.sometimes(6, "@JsonInclude(JsonInclude.Include." + dice.pick(INCLUSIONS) + ")")
        + dice.sometimes(
            3,
            "@JsonIgnoreProperties(value = "
                + some
                + dice.pick(List.of("", ", allowGetters = true", ", allowSetters = true"))
                + ")")
        + dice.sometimes(1, "@JsonIncludeProperties(" + some + ")")
        + dice.sometimes(1, "@JsonPropertyOrder(alphabetic = true)")
        + dice.sometimes(
            2,
            "@JsonAutoDetect("
                + dice.pick(List.of("fieldVisibility", "getterVisibility", "setterVisibility"))
                + " = JsonAutoDetect.Visibility."
                + dice.pick(List.of("ANY", "NONE", "NON_PRIVATE"))
                + ")");
  }

  Member member(String type, String name) {
    List<String> marks = new ArrayList<>(List.of("", "", ""));
    List<String> all =
        !jackson
            ? List.of(
                dice.sometimes(
                    8,
                    "@SerializedName(value = \"n_"
                        + name
                        + "\", alternate = \"alias_"
                        + name
                        + "\")"))
            : List.of(
                dice.sometimes(
                    7,
                    "@JsonProperty("
                        + dice.pick(
                            List.of(
                                "",
                                "\"n_" + name + "\"",
                                "\"n_" + name + "\"",
                                "access = JsonProperty.Access.READ_ONLY",
                                "access = JsonProperty.Access.WRITE_ONLY",
                                "value = \"n_" + name + "\", required = true"))
                        + ")"),
                dice.sometimes(2, "@JsonIgnore" + dice.sometimes(3, "(false)")),
                dice.sometimes(3, "@JsonAlias(\"alias_" + name + "\")"),
                dice.sometimes(
                    3,
                    "@JsonInclude("
                        + (type.startsWith("Map")
                            ? dice.pick(List.of("content", "value"))
                            : "value")
                        + " = JsonInclude.Include."
                        + dice.pick(INCLUSIONS)
                        + ")"),
                dice.sometimes(
                    2,
                    "@JsonSetter(nulls = Nulls."
                        + dice.pick(
                            List.of(type.matches("[a-z]+") ? "SET" : "SKIP", "FAIL", "AS_EMPTY"))
                        + ")"),
                dice.sometimes(8, specialFor(type, name)));
    for (String mark : all) {
      int place = jackson ? dice.roll(3) : 0;
      marks.set(place, marks.get(place) + mark);
    }
    return new Member(type, name, marks);
  }

  private String specialFor(String type, String name) {
    String format =
        switch (type) {
          case "int", "long", "double", "BigDecimal", "Set<Long>" ->
              "shape = JsonFormat.Shape.STRING";
          case "boolean", "Color" ->
              "shape = JsonFormat.Shape." + dice.pick(List.of("NUMBER", "STRING"));
          case "Date" ->
              dice.pick(
                  List.of(
                      "shape = JsonFormat.Shape.NUMBER",
                      "pattern = \"dd.MM.yyyy HH:mm\"",
                      "pattern = \"d MMM yyyy\", locale = \"fr\", timezone = \"Asia/Tokyo\"",
                      "timezone = \"Asia/Tokyo\""));
          case "LocalDate" -> "pattern = \"dd/MM/yyyy\"";
          case "LocalDateTime", "Instant" ->
              "pattern = \"yyyy-MM-dd HH:mm:ss\", timezone = \"Asia/Tokyo\"";
          case "OffsetDateTime", "ZonedDateTime" ->
              dice.pick(
                  List.of(
                      "pattern = \"yyyy-MM-dd HH:mmXXX\"",
                      "without = JsonFormat.Feature.ADJUST_DATES_TO_CONTEXT_TIME_ZONE"));
          default -> "";
        };
    return type.contains("Part")
        ? dice.pick(
            List.of(
                "@JsonIgnoreProperties({\"id\", \"count\", \"value\"})",
                type.equals("Part") ? "@JsonUnwrapped(prefix = \"" + name + ".\")" : ""))
        : format.isEmpty() ? "" : "@JsonFormat(" + format + ")";
  }
}
