package dev.splatrpc.processor.differential;

import static java.util.stream.Collectors.joining;

import java.util.List;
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
  private final Dice dice;
  private final Oracle oracle;
  private final boolean jackson;
  private final RandomMarks annotations;
  private final RandomParts parts;

  RandomClass(long seed, Oracle oracle) {
    this.oracle = oracle;
    dice = new Dice(seed);
    jackson = oracle != Oracle.GSON;
    annotations = new RandomMarks(dice, jackson);
    parts = new RandomParts(dice, jackson);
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
            parts.color(),
            type("Part", 2, List.of("int", "String", "List<String>")),
            jackson ? parts.code() + parts.shapes() : "",
            type(
                "Subject",
                5,
                jackson ? Stream.concat(COMMON.stream(), JACKSONS.stream()).toList() : COMMON));
  }

  private String type(String name, int most, List<String> types) {
    List<String> names = dice.shuffled(NAMES);
    List<Member> members =
        names.subList(0, 1 + dice.roll(most)).stream()
            .map(each -> annotations.member(dice.pick(types), each))
            .toList();
    String marks = jackson ? annotations.forClass(members) : "";
    return switch (dice.roll(jackson ? 8 : 6)) {
      case 0, 1 ->
          "%spublic record %s(%s) {}%n"
              .formatted(
                  marks,
                  name,
                  members.stream()
                      .map(member -> member.allMarks() + member.type() + " " + member.name())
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

  private String initializer(Member member) {
    return dice.sometimes(
        8,
        switch (member.type()) {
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
            member.marks().get(1),
            visibility,
            member.type(),
            member.type().equals("boolean") ? "is" : "get",
            member.capitalized(),
            member.name());
  }

  private String property(Member member) {
    String field =
        "  %s%s %s%s %s %s;%n"
            .formatted(
                member.marks().get(0),
                dice.pick(List.of("public", "", "protected", "private", "private")),
                dice.sometimes(1, "transient"),
                member.type(),
                member.name(),
                initializer(member));
    int missing = field.contains("private") ? 19 : 10;
    return field
        + dice.sometimes(
            missing, getter(member, dice.pick(List.of("public", "public", "public", ""))))
        + dice.sometimes(
            missing,
            "  %s%s void set%s(%s given) { %s = given; }%n"
                .formatted(
                    member.marks().get(2),
                    dice.pick(List.of("public", "public", "")),
                    member.capitalized(),
                    member.type(),
                    member.name()));
  }

  private String extras() {
    return dice.sometimes(3, "  public String getDerived() { return \"derived\"; }\n")
        + dice.sometimes(
            2,
            "  private final List<String> owned = new ArrayList<>(); public List<String> getOwned() { return owned; }\n")
        + dice.sometimes(
            3,
            dice.pick(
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
                        member.marks().get(0),
                        member.type(),
                        member.name(),
                        getter(member, "public")))
        .collect(joining());
  }

  /** Returns a creator's parameter, which must have a name and cannot be ignored. */
  private static String parameter(Member member) {
    String own =
        member
            .marks()
            .get(2)
            .replaceAll(
                "@JsonIgnoreProperties\\(.*?\\)|@JsonIgnore(\\(false\\))? |@JsonProperty\\(\\) ",
                "")
            .replace("(access", "(value = \"" + member.name() + "\", access");
    String named = own.contains("@JsonProperty") ? "" : "@JsonProperty(\"" + member.name() + "\") ";
    return named + own + member.type() + " " + member.name();
  }

  private String created(String marks, String name, List<Member> members) {
    String parameters = members.stream().map(RandomClass::parameter).collect(joining(", "));
    String plain =
        members.stream().map(member -> member.type() + " " + member.name()).collect(joining(", "));
    String body =
        members.stream()
            .map(member -> "this.%s = %1$s; ".formatted(member.name()))
            .collect(joining());
    String creator =
        dice.toss()
            ? "%s public %s(%s) { %s}"
                .formatted(dice.sometimes(15, "@JsonCreator"), name, parameters, body)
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
    String prefix = dice.pick(List.of("with", "set", ""));
    String setters =
        members.stream()
            .map(
                member ->
                    "    private %s %s %s; %spublic Builder %s(%1$s given) { %2$s = given; return this; }%n"
                        .formatted(
                            member.type(),
                            member.name(),
                            initializer(member),
                            member.marks().get(2),
                            prefix.isEmpty() ? member.name() : prefix + member.capitalized()))
            .collect(joining());
    return "%s@JsonDeserialize(builder = %s.Builder.class) public static class %2$s {%n%s  private %2$s(Builder from) { %s}%n  %s public static class Builder {%n%s    public %2$s build() { return new %2$s(this); }%n  }%n}%n"
        .formatted(
            marks,
            name,
            finalFields(members),
            members.stream()
                .map(member -> "%s = from.%1$s; ".formatted(member.name()))
                .collect(joining()),
            prefix.equals("with") ? "" : "@JsonPOJOBuilder(withPrefix = \"" + prefix + "\")",
            setters);
  }
}
