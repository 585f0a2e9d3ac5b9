package dev.splatrpc.processor.read.jackson;

import dev.splatrpc.processor.model.WireType;
import dev.splatrpc.processor.read.compiler.Annotated;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the annotations and attributes that we can neither honour nor safely pass over. */
final class Audit {
  /** Each annotation that is honoured or harmless, with its attributes that are. */
  private static final Map<String, String> KNOWN =
      Map.ofEntries(
          Map.entry("@EnumNaming", "value"),
          Map.entry("@JacksonAnnotation", ""),
          Map.entry("@JacksonAnnotationsInside", ""),
          Map.entry("@JacksonStdImpl", ""),
          Map.entry("@JsonAlias", "value"),
          Map.entry("@JsonAnyGetter", "enabled"),
          Map.entry("@JsonAnySetter", "enabled"),
          Map.entry(
              "@JsonAutoDetect",
              "(getter|isGetter|setter|creator|scalarConstructor|field)Visibility"),
          Map.entry("@JsonBackReference", "value"),
          Map.entry("@JsonClassDescription", "value"),
          Map.entry("@JsonCreator", "mode"),
          Map.entry("@JsonDeserialize", "as|contentAs|builder|builderPrefix"),
          Map.entry("@JsonDeserializeAs", "value|content"),
          Map.entry("@JsonEnumDefaultValue", ""),
          Map.entry("@JsonFormat", "shape|pattern|locale|timezone|with|without"),
          Map.entry("@JsonGetter", "value"),
          Map.entry("@JsonIgnore", "value"),
          Map.entry("@JsonIgnoreProperties", "value|ignoreUnknown|allowGetters|allowSetters"),
          Map.entry("@JsonIgnoreType", "value"),
          Map.entry("@JsonInclude", "value|content"),
          Map.entry("@JsonIncludeProperties", "value|order"),
          Map.entry("@JsonKey", "value"),
          Map.entry("@JsonNaming", "value"),
          Map.entry("@JsonPOJOBuilder", "buildMethodName|withPrefix"),
          Map.entry(
              "@JsonProperty", "value|namespace|required|isRequired|index|defaultValue|access"),
          Map.entry("@JsonPropertyDescription", "value"),
          Map.entry("@JsonPropertyOrder", "value|alphabetic"),
          Map.entry("@JsonRootName", "value|namespace"),
          Map.entry("@JsonSerialize", "as|contentAs|typing|include"),
          Map.entry("@JsonSerializeAs", "value|content"),
          Map.entry("@JsonSetter", "value|nulls|contentNulls"),
          Map.entry("@JsonSubTypes", "value|failOnRepeatedNames"),
          Map.entry(
              "@JsonTypeInfo", "use|include|property|defaultImpl|visible|requireTypeIdForSubtypes"),
          Map.entry("@JsonTypeName", "value"),
          Map.entry("@JsonUnwrapped", "enabled|prefix|suffix"),
          Map.entry("@JsonValue", "value"),
          Map.entry("@JsonView", "value"),
          Map.entry("@Transient", "value"));

  private static final Set<String> WITH =
      Set.of(
          "ACCEPT_SINGLE_VALUE_AS_ARRAY",
          "READ_UNKNOWN_ENUM_VALUES_USING_DEFAULT_VALUE",
          JacksonScalars.ADJUST);

  private Audit() {}

  /**
   * Returns the first thing that is refused, such as {@code @JsonSerialize(using)}.
   *
   * @param wire the type of the member that has the annotations, or null for a class
   */
  static Optional<String> refused(Marks marks, @Nullable WireType wire) {
    return marks.all().stream()
        .filter(mark -> marks.get(mark.display().substring(1)).filter(mark::equals).isPresent())
        .flatMap(mark -> refused(mark, wire))
        .findFirst();
  }

  private static Stream<String> refused(Annotated mark, @Nullable WireType wire) {
    String attributes = KNOWN.get(mark.display());
    if (attributes == null) {
      boolean off =
          mark.display().matches("@Json(Merge|RawValue)")
              && mark.string("value", "").equalsIgnoreCase("false");
      return off ? Stream.empty() : Stream.of(mark.display());
    }
    return mark.attributes().stream()
        .flatMap(
            attribute ->
                attribute.matches(attributes)
                    ? refusedValues(mark, attribute).map(value -> attribute + " = " + value)
                    : isToString(mark, attribute, wire) ? Stream.empty() : Stream.of(attribute))
        .map(what -> mark.display() + "(" + what + ")");
  }

  private static Stream<String> refusedValues(Annotated mark, String attribute) {
    return switch (mark.display() + "." + attribute) {
      case "@JsonFormat.with", "@JsonFormat.without" ->
          mark.constants(attribute).stream().filter(feature -> !WITH.contains(feature));
      case "@JsonInclude.value" -> Stream.of(mark.string(attribute, "")).filter("CUSTOM"::equals);
      case "@JsonInclude.content" ->
          Stream.of(mark.string(attribute, ""))
              .filter(value -> value.matches("CUSTOM|NON_DEFAULT"));
      case "@JsonSetter.contentNulls" ->
          Stream.of(mark.string(attribute, "")).filter(value -> value.matches("SKIP|AS_EMPTY"));
      default -> Stream.empty();
    };
  }

  /**
   * Jackson's own {@code ToStringSerializer} is followed for numbers, and for what is text anyway.
   */
  private static boolean isToString(Annotated mark, String attribute, @Nullable WireType wire) {
    if (wire == null || !JacksonScalars.namesToString(mark, attribute)) {
      return false;
    }
    List<WireType> parts = attribute.equals("using") ? List.of(wire) : wire.nonNull().parts();
    return !parts.isEmpty()
        && parts.get(parts.size() - 1).nonNull() instanceof WireType.Simple simple
        && JacksonScalars.hasPlainText(simple.java());
  }
}
