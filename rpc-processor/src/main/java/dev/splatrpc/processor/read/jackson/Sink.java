package dev.splatrpc.processor.read.jackson;

import dev.splatrpc.processor.model.Struct;
import dev.splatrpc.processor.read.classes.Property;
import java.util.List;

/**
 * One member that Jackson would read.
 *
 * @param accessor what Jackson would set it through
 * @param names its own, then its aliases and those of any private field that the same parameter
 *     sets
 */
record Sink(
    Group group, Accessor accessor, Struct.Role role, Property property, List<String> names) {
  boolean isParameter() {
    return accessor.kind() == Accessor.Kind.PARAMETER;
  }

  boolean isOptional() {
    return property.type().qualifiedName().startsWith("java.util.Optional");
  }

  Marks marks() {
    return group.marks(false);
  }

  /**
   * Returns what {@code @JsonSetter} does with a null. A parameter has no earlier value to skip to.
   */
  String nulls() {
    String stated = marks().string("JsonSetter", "nulls", "DEFAULT");
    return stated.equals("DEFAULT") || (isParameter() && stated.equals("SKIP")) ? "SET" : stated;
  }

  boolean isRequired() {
    String older = marks().string("JsonProperty", "required", "");
    return isParameter()
        && (nulls().equals("FAIL")
            || marks().string("JsonProperty", "isRequired", older).equalsIgnoreCase("true"));
  }

  /** Returns whether another member has the same type and is read in the same form. */
  boolean isLike(Sink other) {
    return property.type().name().equals(other.property.type().name())
        && form().equals(other.form());
  }

  private String form() {
    return marks().describe("JsonFormat", "JsonSetter", "JsonUnwrapped", "JsonDeserialize")
        + marks().describe("JsonTypeInfo", "JsonIgnoreProperties", "JsonIncludeProperties");
  }
}
