package dev.splatrpc.processor.read.jackson;

import dev.splatrpc.processor.model.Names;
import dev.splatrpc.processor.model.WireType;
import dev.splatrpc.processor.read.compiler.Annotated;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the annotations and attributes that we can neither honour nor safely pass over. */
final class Audit {
  /**
   * The annotations that are honoured or harmless, and whose only such attribute is {@code value}.
   */
  private static final List<String> PLAIN =
      Names.words(
          """
          @EnumNaming @JacksonAnnotation @JacksonAnnotationsInside @JacksonStdImpl @JsonAlias
          @JsonBackReference @JsonClassDescription @JsonEnumDefaultValue @JsonGetter @JsonIgnore
          @JsonIgnoreType @JsonKey @JsonNaming @JsonPropertyDescription @JsonTypeName @JsonValue
          @JsonView @Transient""");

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
    String attributes = followed(mark.display());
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

  /**
   * Returns the attributes of an annotation that are honoured or harmless, or null if it is
   * refused.
   */
  private static @Nullable String followed(String annotation) {
    return switch (annotation) {
      case "@JsonAnyGetter", "@JsonAnySetter" -> "enabled";
      case "@JsonAutoDetect" ->
          "(getter|isGetter|setter|creator|scalarConstructor|field)Visibility";
      case "@JsonCreator" -> "mode";
      case "@JsonDeserialize" -> "as|contentAs|builder|builderPrefix";
      case "@JsonDeserializeAs", "@JsonSerializeAs", "@JsonInclude" -> "value|content";
      case "@JsonFormat" -> "shape|pattern|locale|timezone|with|without";
      case "@JsonIgnoreProperties" -> "value|ignoreUnknown|allowGetters|allowSetters";
      case "@JsonIncludeProperties" -> "value|order";
      case "@JsonPOJOBuilder" -> "buildMethodName|withPrefix";
      case "@JsonProperty" -> "value|namespace|required|isRequired|index|defaultValue|access";
      case "@JsonPropertyOrder" -> "value|alphabetic";
      case "@JsonRootName" -> "value|namespace";
      case "@JsonSerialize" -> "as|contentAs|typing|include";
      case "@JsonSetter" -> "value|nulls|contentNulls";
      case "@JsonSubTypes" -> "value|failOnRepeatedNames";
      case "@JsonTypeInfo" -> "use|include|property|defaultImpl|visible|requireTypeIdForSubtypes";
      case "@JsonUnwrapped" -> "enabled|prefix|suffix";
      default -> PLAIN.contains(annotation) ? "value" : null;
    };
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
