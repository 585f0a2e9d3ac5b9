package dev.splatrpc.processor.read.jackson;

import dev.splatrpc.processor.read.classes.Inherited;
import dev.splatrpc.processor.read.classes.JavaType;
import dev.splatrpc.processor.read.classes.TypeResolver;
import dev.splatrpc.processor.read.compiler.Annotated;
import java.util.List;
import java.util.Optional;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.type.TypeMirror;
import org.jspecify.annotations.Nullable;

/**
 * A field, getter, setter or creator's parameter, as Jackson sees it.
 *
 * @param member for a parameter, its constructor or factory
 * @param declarations itself, and then the methods that it overrides
 * @param name what its annotations call it: null for no say, and empty for its own name
 */
record Accessor(
    Kind kind,
    Inherited<?> member,
    List<Element> declarations,
    Marks marks,
    @Nullable String name,
    boolean visible) {
  /** In the order in which their annotations count when a value is read. */
  enum Kind {
    PARAMETER,
    SETTER,
    FIELD,
    GETTER
  }

  /** Those that make a member a property though they give it no name. */
  private static final String[] IMPLYING = {
    "JsonView",
    "JsonFormat",
    "JsonTypeInfo",
    "JsonUnwrapped",
    "JsonBackReference",
    "JsonManagedReference"
  };

  /** Returns the name that annotations give a member for writing or for reading. */
  static @Nullable String nameIn(Marks marks, boolean writing) {
    String directed = marks.string(writing ? "JsonGetter" : "JsonSetter", "value", "");
    if (!directed.isEmpty() || marks.has("JsonProperty")) {
      return directed.isEmpty() ? marks.string("JsonProperty", "value", "") : directed;
    }
    Optional<Annotated> implying =
        writing
            ? marks.any("JsonGetter", "JsonSerialize", "JsonSerializeAs", "JsonRawValue")
            : marks.any("JsonSetter", "JsonDeserialize", "JsonDeserializeAs", "JsonMerge");
    return implying.or(() -> marks.any(IMPLYING)).isPresent() ? "" : null;
  }

  Element element() {
    return declarations.get(0);
  }

  /** Returns the method of a getter or a setter. */
  Inherited<ExecutableElement> method() {
    return new Inherited<>((ExecutableElement) element(), member.owner());
  }

  boolean isNamed() {
    return name != null && !name.isEmpty();
  }

  boolean isIgnored() {
    return kind != Kind.PARAMETER
        && marks.any("JsonIgnore", "Transient").filter(mark -> mark.isOn("value")).isPresent();
  }

  /** Returns whether the author asked for it, which outweighs a sibling that is ignored. */
  boolean isWanted() {
    return !isIgnored() && (kind == Kind.PARAMETER ? isNamed() : name != null);
  }

  private Element typed() {
    return kind == Kind.SETTER ? ((ExecutableElement) element()).getParameters().get(0) : element();
  }

  TypeMirror declaredType() {
    return typed().asType();
  }

  JavaType type(TypeResolver resolver) {
    return resolver.of(typed(), member.bindings());
  }
}
