package dev.splatrpc.processor.read;

import dev.splatrpc.processor.model.Doc;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;

/** The reading of one service: what is visible from it, and the problems found so far. */
final class Context {
  final Compilation compilation;
  final Elements elements;
  final Types types;
  final TypeElement service;
  final List<Problem> problems = new ArrayList<>();

  /** The warnings that generated code must suppress. */
  final Set<String> warnings = new TreeSet<>();

  Context(Compilation compilation, TypeElement service) {
    this.compilation = compilation;
    this.service = service;
    elements = compilation.elements;
    types = compilation.types;
  }

  void report(Element element, String rule, String found, String fix) {
    report(new Annotated(element, null), rule, found, fix);
  }

  /** Reports on an annotation; or on the service, for an element that has no source to point at. */
  void report(Annotated at, String rule, String found, String fix) {
    boolean visible = compilation.isSource(at.element());
    String where = visible ? "" : ", in " + Compilation.owner(at.element()).getQualifiedName();
    // The compiler has no position for a record component's annotations.
    boolean hasPosition =
        visible && Compilation.owner(at.element()).getKind() != ElementKind.RECORD;
    problems.add(
        new Problem(
            visible ? located(at.element()) : service,
            hasPosition ? at.mirror() : null,
            rule,
            found + where,
            fix));
  }

  /** Returns a record component's field, which unlike the component has a position. */
  private static Element located(Element element) {
    if (element.getKind() != ElementKind.RECORD_COMPONENT) {
      return element;
    }
    return ElementFilter.fieldsIn(Compilation.owner(element).getEnclosedElements()).stream()
        .filter(field -> field.getSimpleName().equals(element.getSimpleName()))
        .<Element>map(field -> field)
        .findFirst()
        .orElse(Compilation.owner(element));
  }

  /** Returns whether code in the service's package can use a member. */
  boolean canSee(Element element) {
    Set<Modifier> modifiers = element.getModifiers();
    boolean visible =
        modifiers.contains(Modifier.PUBLIC)
            || (!modifiers.contains(Modifier.PRIVATE)
                && packageOf(element).equals(packageOf(service)));
    return visible
        && (!(element instanceof TypeElement
                && element.getEnclosingElement() instanceof TypeElement outer)
            || canSee(outer));
  }

  String packageOf(Element element) {
    return elements.getPackageOf(element).getQualifiedName().toString();
  }

  /** Notes that generated code will name an element. */
  void use(Element element) {
    for (Element at = element;
        at != null && at.getKind() != ElementKind.PACKAGE;
        at = at.getEnclosingElement()) {
      if (elements.isDeprecated(at)) {
        warnings.addAll(List.of("deprecation", "removal"));
      }
    }
    if (element instanceof TypeElement
        && !Compilation.topLevel(element).getModifiers().contains(Modifier.PUBLIC)) {
      warnings.add("auxiliaryclass");
    }
  }

  boolean isSubtype(TypeElement type, TypeElement parent) {
    return types.isSubtype(types.erasure(type.asType()), types.erasure(parent.asType()));
  }

  /** Returns the wire names that {@code @RpcName} or Gson's {@code @SerializedName} give. */
  List<String> wireNames(List<? extends Element> elements, String javaName) {
    Annotated ours = Annotated.find(elements, Annotated.PACKAGE + "RpcName");
    Annotated gson = Annotated.find(elements, "com.google.gson.annotations.SerializedName");
    String name = ours.string("value", gson.string("value", javaName));
    if (name.isEmpty()) {
      report(
          ours.isPresent() ? ours : gson,
          "A wire name must have some text",
          "that of '" + javaName + "' is empty",
          "Give it a name");
    }
    return Stream.concat(Stream.of(name), gson.list("alternate", String.class).stream())
        .distinct()
        .toList();
  }

  Doc docOf(Element element) {
    // A component is described in its record's comment, and ecj crashes when asked for its own.
    if (element.getKind() == ElementKind.RECORD_COMPONENT
        || (element instanceof VariableElement
            && Compilation.owner(element).getKind() == ElementKind.RECORD)) {
      return Doc.NONE;
    }
    return Javadoc.parse(elements.getDocComment(element), elements.isDeprecated(element));
  }
}
