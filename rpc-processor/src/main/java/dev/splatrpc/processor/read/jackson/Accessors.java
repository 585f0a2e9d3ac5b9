package dev.splatrpc.processor.read.jackson;

import static java.util.Objects.requireNonNullElse;

import com.palantir.javapoet.TypeName;
import dev.splatrpc.processor.model.Method;
import dev.splatrpc.processor.read.classes.Anatomy;
import dev.splatrpc.processor.read.classes.Inherited;
import dev.splatrpc.processor.read.classes.JavaType;
import dev.splatrpc.processor.read.classes.Kotlin;
import dev.splatrpc.processor.read.compiler.Context;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeKind;
import org.jspecify.annotations.Nullable;

/**
 * Finds the accessors of a class or a builder, for writing or for reading, and groups them by name.
 */
final class Accessors {
  final Anatomy anatomy;
  final Marks marks;
  final boolean writing;
  final Map<String, Group> groups = new LinkedHashMap<>();

  /**
   * Those with {@code @JsonValue}, {@code @JsonAnyGetter} and {@code @JsonAnySetter}, methods
   * first.
   */
  final List<Accessor> values = new ArrayList<>();

  final List<Accessor> anyGetters = new ArrayList<>();
  final List<Accessor> anySetters = new ArrayList<>();

  final Context context;
  final Version version;
  private final String setterPrefix;

  Accessors(
      Context context,
      Version version,
      Anatomy anatomy,
      Marks marks,
      boolean writing,
      String setterPrefix) {
    this.context = context;
    this.version = version;
    this.anatomy = anatomy;
    this.writing = writing;
    this.setterPrefix = setterPrefix;
    this.marks = marks;
    // A parent's fields come first, and one that a subclass hides is lost.
    Map<String, Inherited<VariableElement>> fields = new LinkedHashMap<>();
    anatomy.fields.stream()
        .sorted(Comparator.comparing(field -> -anatomy.hierarchy.indexOf(field.owner())))
        .forEach(field -> fields.put(field.name(), field));
    fields.values().forEach(this::addField);
    Map<String, List<Inherited<ExecutableElement>>> overrides = new LinkedHashMap<>();
    anatomy.methods.stream()
        .sorted(
            Comparator.comparing(method -> method.owner().declaration().getKind().isInterface()))
        .forEach(
            method ->
                overrides.computeIfAbsent(signature(method), key -> new ArrayList<>()).add(method));
    overrides.values().forEach(this::addMethod);
  }

  /**
   * Returns what the setters of a builder start with, from its annotations and those of its value.
   */
  static String builderPrefix(Marks value, Marks builder) {
    return builder.string(
        "JsonPOJOBuilder", "withPrefix", value.string("JsonDeserialize", "builderPrefix", "with"));
  }

  private String signature(Inherited<ExecutableElement> method) {
    return Method.key(
        method.name(),
        IntStream.range(0, method.element().getParameters().size())
            .mapToObj(i -> anatomy.parameterOf(method, i).name())
            .toList());
  }

  private void addField(Inherited<VariableElement> field) {
    Accessor accessor =
        accessor(Accessor.Kind.FIELD, field, List.of(field.element()), writing, "fieldVisibility");
    Marks own = accessor.marks();
    if (own.isOn("JsonAnyGetter", "enabled")) {
      anyGetters.add(accessor);
    }
    boolean unmarked = accessor.name() == null && !accessor.isIgnored();
    if (own.isOn("JsonValue", "value")) {
      values.add(accessor);
    } else if (own.isOn("JsonAnySetter", "enabled")) {
      anySetters.add(accessor);
    } else if (!(unmarked
        && (field.has(Modifier.TRANSIENT)
            || (version == Version.THREE && !writing && field.has(Modifier.FINAL))))) {
      add(field.name(), accessor);
    }
  }

  private void addMethod(List<Inherited<ExecutableElement>> overriding) {
    Inherited<ExecutableElement> method = overriding.get(0);
    List<Element> declarations = overriding.stream().<Element>map(Inherited::element).toList();
    int parameters = method.element().getParameters().size();
    if (parameters == 0 && method.element().getReturnType().getKind() != TypeKind.VOID) {
      addGetter(method, declarations);
    } else if (parameters == 1 && !method.name().startsWith("$")) {
      // One with a dollar is a tool's own, such as $fillValuesFrom in a builder of Lombok's.
      Accessor setter =
          accessor(Accessor.Kind.SETTER, method, declarations, false, "setterVisibility");
      addNamed(after(setterPrefix, method), setter);
    } else if (parameters == 2 && Marks.of(declarations).isOn("JsonAnySetter", "enabled")) {
      anySetters.add(
          0, accessor(Accessor.Kind.SETTER, method, declarations, false, "setterVisibility"));
    }
  }

  private void addGetter(Inherited<ExecutableElement> method, List<Element> declarations) {
    boolean component =
        anatomy.isRecord()
            && anatomy.fields.stream().anyMatch(field -> field.name().equals(method.name()));
    String regular = component ? method.name() : after("get", method);
    String flag =
        regular == null && method.name().startsWith("is") && isBoolean(anatomy.typeOf(method))
            ? after("is", method)
            : null;
    Accessor getter =
        accessor(
            Accessor.Kind.GETTER,
            method,
            declarations,
            true,
            flag == null ? "getterVisibility" : "isGetterVisibility");
    String implicit = regular != null ? regular : flag;
    if (getter.marks().isOn("JsonAnyGetter", "enabled")) {
      anyGetters.add(0, getter);
    } else if (getter.marks().isOn("JsonValue", "value")) {
      values.add(0, getter);
      return;
    } else if (getter.marks().isOn("JsonKey", "value")) {
      return;
    }
    // On a record, ignoring a helper such as getName() leaves the component alone.
    if (!(anatomy.isRecord()
        && !component
        && getter.isIgnored()
        && !getter.isNamed()
        && groups.containsKey(implicit))) {
      addNamed(implicit, getter);
    }
  }

  private static boolean isBoolean(JavaType type) {
    JavaType content =
        type.is("java.util.Optional") && !type.arguments().isEmpty() ? type.argument(0) : type;
    return content.name().box().equals(TypeName.BOOLEAN.box())
        || content.is("java.util.concurrent.atomic.AtomicBoolean");
  }

  private @Nullable String after(String prefix, Inherited<?> method) {
    String rest = method.name().startsWith(prefix) ? method.name().substring(prefix.length()) : "";
    boolean word =
        version == Version.TWO
            || prefix.isEmpty()
            || (!rest.isEmpty() && !Character.isLowerCase(rest.charAt(0)));
    String name = word ? version.decapitalize(rest) : null;
    // Jackson's module for Kotlin takes the property's name as it was declared.
    return name == null || !Kotlin.isKotlin(context, method.element())
        ? name
        : anatomy.fields.stream()
            .map(Inherited::name)
            .filter(field -> field.equalsIgnoreCase(rest) || field.equals("is" + rest))
            .findFirst()
            .orElse(name);
  }

  /** Adds a method that has a conventional name, or else is annotated. */
  private void addNamed(@Nullable String implicit, Accessor method) {
    if (implicit != null || method.name() != null) {
      add(requireNonNullElse(implicit, method.member().name()), method);
    }
  }

  void add(String implicit, Accessor accessor) {
    groups.computeIfAbsent(implicit, Group::new).add(accessor);
  }

  private Accessor accessor(
      Accessor.Kind kind,
      Inherited<?> member,
      List<Element> declarations,
      boolean forWriting,
      String visibility) {
    Marks own = Marks.of(declarations);
    String name = Accessor.nameIn(own, forWriting);
    return new Accessor(
        kind, member, declarations, own, name, name != null || isVisible(member, visibility));
  }

  private boolean isVisible(Inherited<?> member, String attribute) {
    return switch (marks.string("JsonAutoDetect", attribute, "DEFAULT")) {
      case "ANY" -> true;
      case "NONE" -> false;
      case "NON_PRIVATE" -> !member.has(Modifier.PRIVATE);
      case "PROTECTED_AND_PUBLIC" -> member.has(Modifier.PROTECTED) || member.has(Modifier.PUBLIC);
      case "PUBLIC_ONLY" -> member.has(Modifier.PUBLIC);
      default -> attribute.equals("setterVisibility") || member.has(Modifier.PUBLIC);
    };
  }
}
