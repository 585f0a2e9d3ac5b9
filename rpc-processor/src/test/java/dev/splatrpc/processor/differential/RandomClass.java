package dev.splatrpc.processor.differential;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/**
 * The source of one random class with Jackson's annotations, or Gson's, and the types inside it.
 */
final class RandomClass {
  static final String FINAL_COLLECTION = "owned";

  private static final List<String> NAMES =
      List.of(
          "id",
          "firstName",
          "URL",
          "xIndex",
          "isOpen",
          "aB",
          "total2",
          "myHTTPPort",
          "value",
          "count");
  private static final List<String> COMMON =
      List.of(
          "int",
          "int",
          "long",
          "boolean",
          "boolean",
          "double",
          "float",
          "char",
          "short",
          "Integer",
          "Boolean",
          "String",
          "String",
          "String",
          "BigDecimal",
          "BigInteger",
          "UUID",
          "URI",
          "Locale",
          "Currency",
          "Object",
          "byte[]",
          "char[]",
          "int[]",
          "List<String>",
          "Set<Long>",
          "Map<String, String>",
          "Map<Integer, List<String>>",
          "Map<String, Object>",
          "Color",
          "List<Color>",
          "Map<Color, Integer>",
          "Part",
          "Part",
          "List<Part>");
  private static final List<String> JACKSONS =
      List.of(
          "Optional<String>",
          "Number",
          "Date",
          "Instant",
          "LocalDate",
          "LocalDateTime",
          "LocalTime",
          "OffsetDateTime",
          "ZonedDateTime",
          "Duration",
          "Year",
          "YearMonth",
          "Code",
          "Map<Code, Code>",
          "Shape",
          "List<Shape>");
  private static final List<String> STRATEGIES =
      List.of(
          "SnakeCase",
          "UpperSnakeCase",
          "UpperCamelCase",
          "LowerCase",
          "KebabCase",
          "LowerDotCase");
  private static final List<String> INCLUSIONS =
      List.of("NON_NULL", "NON_ABSENT", "NON_EMPTY", "NON_DEFAULT", "ALWAYS");

  /** A member, with the annotations of its field, getter, and setter or parameter. */
  private record Member(String type, String name, List<String> marks) {
    String capitalized() {
      return Character.toUpperCase(name.charAt(0)) + name.substring(1);
    }

    String allMarks() {
      return String.join("", marks);
    }
  }

  private final Random random;
  private final Oracle oracle;
  private final boolean jackson;

  RandomClass(long seed, Oracle oracle) {
    this.oracle = oracle;
    random = new Random(seed * 0x9e3779b97f4a7c15L);
    jackson = oracle != Oracle.GSON;
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private String sometimes(int inTwenty, String text) {
    return random.nextInt(20) < inTwenty ? text + " " : "";
  }

  String source(String name) {
    String databind =
        oracle == Oracle.JACKSON_3 ? "tools.jackson.databind" : "com.fasterxml.jackson.databind";
    String imports =
        jackson
            ? "import com.fasterxml.jackson.annotation.*; import %s.*; import %1$s.annotation.*;"
                .formatted(databind)
            : "import com.google.gson.annotations.*;";
    return "package g; import java.math.*; import java.net.URI; import java.time.*; import java.util.*; %s%npublic class %s {%n%s%s%s%s}%n"
        .formatted(
            imports,
            name,
            color(),
            type("Part", 2, List.of("int", "String", "List<String>")),
            jackson ? code() + shapes() : "",
            type(
                "Subject",
                5,
                jackson ? Stream.concat(COMMON.stream(), JACKSONS.stream()).toList() : COMMON));
  }

  private String color() {
    if (!jackson) {
      return "public enum Color { %s DARK_RED, GREEN; %s }%n"
          .formatted(
              sometimes(10, "@SerializedName(value = \"r\", alternate = \"red\")"),
              sometimes(5, "public String toString() { return \"#\" + name(); }"));
    }
    String body =
        pick(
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
            pick(
                List.of(
                    "",
                    "",
                    "",
                    "@JsonFormat(shape = JsonFormat.Shape.NUMBER)",
                    "@EnumNaming(EnumNamingStrategies." + pick(STRATEGIES) + "Strategy.class)")),
            sometimes(6, "@JsonProperty(\"r\")"),
            sometimes(6, "@JsonAlias(\"g\") @JsonEnumDefaultValue"),
            body);
  }

  private String code() {
    return pick(
        List.of(
            "public record Code(@JsonValue String text) { @JsonCreator public Code {} }\n",
            "public static final class Code { final String text; public Code(String text) { this.text = text; } @JsonValue public String text() { return text; } public int hashCode() { return Objects.hashCode(text); } public boolean equals(Object o) { return o instanceof Code c && Objects.equals(text, c.text); } }\n",
            "public record Code(long n) { @JsonValue String wire() { return \"#\" + n; } @JsonCreator static Code of(String wire) { return new Code(Long.parseLong(wire.substring(1))); } }\n"));
  }

  private String shapes() {
    String include =
        pick(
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
                    ? ", property = \"kind\"" + sometimes(10, ", visible = true")
                    : sometimes(10, ", property = \"kind\""));
    return """
        @JsonTypeInfo(%s %s) @JsonSubTypes({@JsonSubTypes.Type(value = Dot.class, name = "dot"), @JsonSubTypes.Type(Box.class)})
        public interface Shape {}
        public record Dot(int radius, String label) implements Shape { %s }
        @JsonTypeName("box") %s public static class Box implements Shape { public String label; public double side = 1; %s }
        """
        .formatted(
            info,
            sometimes(5, ", defaultImpl = Box.class"),
            existing ? "public String getKind() { return \"dot\"; }" : "",
            sometimes(5, "@JsonInclude(JsonInclude.Include.NON_NULL)"),
            existing ? "public String getKind() { return \"box\"; }" : "");
  }

  private String type(String name, int most, List<String> types) {
    List<String> names = new ArrayList<>(NAMES);
    Collections.shuffle(names, random);
    List<Member> members =
        names.subList(0, 1 + random.nextInt(most)).stream()
            .map(each -> member(pick(types), each))
            .toList();
    String marks = jackson ? classMarks(members) : "";
    return switch (random.nextInt(jackson ? 8 : 6)) {
      case 0, 1 ->
          "%spublic record %s(%s) {}%n"
              .formatted(
                  marks,
                  name,
                  members.stream()
                      .map(member -> member.allMarks() + member.type + " " + member.name)
                      .collect(joining(", ")));
      case 2 ->
          "public static class %sBase {%n%s}%n%spublic static class %1$s extends %1$sBase {%n%s}%n"
              .formatted(
                  name,
                  property(members.get(0)),
                  marks,
                  members.stream().skip(1).map(this::property).collect(joining()));
      case 3, 4, 5 ->
          "%spublic static class %s {%n%s%s}%n"
              .formatted(
                  marks,
                  name,
                  members.stream().map(this::property).collect(joining()),
                  jackson ? extras() : "");
      case 6 -> created(marks, name, members);
      default -> built(marks, name, members);
    };
  }

  private String classMarks(List<Member> members) {
    String some = "\"" + pick(members).name + "\"";
    return sometimes(
            4, "@JsonNaming(PropertyNamingStrategies." + pick(STRATEGIES) + "Strategy.class)")
        + sometimes(6, "@JsonInclude(JsonInclude.Include." + pick(INCLUSIONS) + ")")
        + sometimes(
            3,
            "@JsonIgnoreProperties(value = "
                + some
                + pick(List.of("", ", allowGetters = true", ", allowSetters = true"))
                + ")")
        + sometimes(1, "@JsonIncludeProperties(" + some + ")")
        + sometimes(1, "@JsonPropertyOrder(alphabetic = true)")
        + sometimes(
            2,
            "@JsonAutoDetect("
                + pick(List.of("fieldVisibility", "getterVisibility", "setterVisibility"))
                + " = JsonAutoDetect.Visibility."
                + pick(List.of("ANY", "NONE", "NON_PRIVATE"))
                + ")");
  }

  private Member member(String type, String name) {
    List<String> marks = new ArrayList<>(List.of("", "", ""));
    List<String> all =
        !jackson
            ? List.of(
                sometimes(
                    8,
                    "@SerializedName(value = \"n_"
                        + name
                        + "\", alternate = \"alias_"
                        + name
                        + "\")"))
            : List.of(
                sometimes(
                    7,
                    "@JsonProperty("
                        + pick(
                            List.of(
                                "",
                                "\"n_" + name + "\"",
                                "\"n_" + name + "\"",
                                "access = JsonProperty.Access.READ_ONLY",
                                "access = JsonProperty.Access.WRITE_ONLY",
                                "value = \"n_" + name + "\", required = true"))
                        + ")"),
                sometimes(2, "@JsonIgnore" + sometimes(3, "(false)")),
                sometimes(3, "@JsonAlias(\"alias_" + name + "\")"),
                sometimes(
                    3,
                    "@JsonInclude("
                        + (type.startsWith("Map") ? pick(List.of("content", "value")) : "value")
                        + " = JsonInclude.Include."
                        + pick(INCLUSIONS)
                        + ")"),
                sometimes(
                    2,
                    "@JsonSetter(nulls = Nulls."
                        + pick(List.of(type.matches("[a-z]+") ? "SET" : "SKIP", "FAIL", "AS_EMPTY"))
                        + ")"),
                sometimes(8, specialFor(type, name)));
    for (String mark : all) {
      int place = jackson ? random.nextInt(3) : 0;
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
              "shape = JsonFormat.Shape." + pick(List.of("NUMBER", "STRING"));
          case "Date" ->
              pick(
                  List.of(
                      "shape = JsonFormat.Shape.NUMBER",
                      "pattern = \"dd.MM.yyyy HH:mm\"",
                      "pattern = \"d MMM yyyy\", locale = \"fr\", timezone = \"Asia/Tokyo\"",
                      "timezone = \"Asia/Tokyo\""));
          case "LocalDate" -> "pattern = \"dd/MM/yyyy\"";
          case "LocalDateTime", "Instant" ->
              "pattern = \"yyyy-MM-dd HH:mm:ss\", timezone = \"Asia/Tokyo\"";
          case "OffsetDateTime", "ZonedDateTime" ->
              pick(
                  List.of(
                      "pattern = \"yyyy-MM-dd HH:mmXXX\"",
                      "without = JsonFormat.Feature.ADJUST_DATES_TO_CONTEXT_TIME_ZONE"));
          default -> "";
        };
    return type.contains("Part")
        ? pick(
            List.of(
                "@JsonIgnoreProperties({\"id\", \"count\", \"value\"})",
                type.equals("Part") ? "@JsonUnwrapped(prefix = \"" + name + ".\")" : ""))
        : format.isEmpty() ? "" : "@JsonFormat(" + format + ")";
  }

  private String initializer(Member member) {
    return sometimes(
        8,
        switch (member.type) {
          case "int", "Integer" -> "= 20";
          case "boolean", "Boolean" -> "= true";
          case "String" -> "= \"preset\"";
          case "List<String>" -> "= new ArrayList<>(List.of(\"preset\"))";
          case "Color" -> "= Color.GREEN";
          default -> "";
        });
  }

  private String getter(Member member, String visibility) {
    return "  %s%s %s %s%s() { return %s; }%n"
        .formatted(
            member.marks.get(1),
            visibility,
            member.type,
            member.type.equals("boolean") ? "is" : "get",
            member.capitalized(),
            member.name);
  }

  private String property(Member member) {
    String field =
        "  %s%s %s%s %s %s;%n"
            .formatted(
                member.marks.get(0),
                pick(List.of("public", "", "protected", "private", "private")),
                sometimes(1, "transient"),
                member.type,
                member.name,
                initializer(member));
    int missing = field.contains("private") ? 19 : 10;
    return field
        + sometimes(missing, getter(member, pick(List.of("public", "public", "public", ""))))
        + sometimes(
            missing,
            "  %s%s void set%s(%s given) { %s = given; }%n"
                .formatted(
                    member.marks.get(2),
                    pick(List.of("public", "public", "")),
                    member.capitalized(),
                    member.type,
                    member.name));
  }

  private String extras() {
    return sometimes(3, "  public String getDerived() { return \"derived\"; }\n")
        + sometimes(
            2,
            "  private final List<String> owned = new ArrayList<>(); public List<String> getOwned() { return owned; }\n")
        + sometimes(
            3,
            pick(
                List.of(
                    "  private final Map<String, Object> rest = new TreeMap<>(Map.of(\"~own\", 1)); @JsonAnyGetter public Map<String, Object> getRest() { return rest; } @JsonAnySetter void put(String key, Object item) { rest.put(key, item); }\n",
                    "  @JsonAnyGetter @JsonAnySetter final Map<String, Object> rest = new TreeMap<>();\n")));
  }

  private String finalFields(List<Member> members) {
    return members.stream()
        .map(
            member ->
                "  %sprivate final %s %s;%n%s"
                    .formatted(
                        member.marks.get(0), member.type, member.name, getter(member, "public")))
        .collect(joining());
  }

  private String created(String marks, String name, List<Member> members) {
    String parameters =
        members.stream()
            .map(
                member -> {
                  String own =
                      member
                          .marks
                          .get(2)
                          .replaceAll(
                              "@JsonIgnoreProperties\\(.*?\\)|@JsonIgnore(\\(false\\))? |@JsonProperty\\(\\) ",
                              "")
                          .replace("(access", "(value = \"" + member.name + "\", access");
                  return (own.contains("@JsonProperty")
                          ? ""
                          : "@JsonProperty(\"" + member.name + "\") ")
                      + own
                      + member.type
                      + " "
                      + member.name;
                })
            .collect(joining(", "));
    String plain =
        members.stream().map(member -> member.type + " " + member.name).collect(joining(", "));
    String body =
        members.stream()
            .map(member -> "this.%s = %1$s; ".formatted(member.name))
            .collect(joining());
    String creator =
        random.nextBoolean()
            ? "%s public %s(%s) { %s}"
                .formatted(sometimes(15, "@JsonCreator"), name, parameters, body)
            : "private %s(%s) { %s} @JsonCreator static %1$s of(%s) { return new %1$s(%s); }"
                .formatted(
                    name,
                    plain,
                    body,
                    parameters,
                    members.stream().map(Member::name).collect(joining(", ")));
    return "%spublic static class %s {%n%s  %s%n}%n"
        .formatted(marks, name, finalFields(members), creator);
  }

  private String built(String marks, String name, List<Member> members) {
    String prefix = pick(List.of("with", "set", ""));
    String setters =
        members.stream()
            .map(
                member ->
                    "    private %s %s %s; %spublic Builder %s(%1$s given) { %2$s = given; return this; }%n"
                        .formatted(
                            member.type,
                            member.name,
                            initializer(member),
                            member.marks.get(2),
                            prefix.isEmpty() ? member.name : prefix + member.capitalized()))
            .collect(joining());
    return "%s@JsonDeserialize(builder = %s.Builder.class) public static class %2$s {%n%s  private %2$s(Builder from) { %s}%n  %s public static class Builder {%n%s    public %2$s build() { return new %2$s(this); }%n  }%n}%n"
        .formatted(
            marks,
            name,
            finalFields(members),
            members.stream()
                .map(member -> "%s = from.%1$s; ".formatted(member.name))
                .collect(joining()),
            prefix.equals("with") ? "" : "@JsonPOJOBuilder(withPrefix = \"" + prefix + "\")",
            setters);
  }
}
