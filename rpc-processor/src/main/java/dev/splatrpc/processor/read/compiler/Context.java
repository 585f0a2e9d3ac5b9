package dev.splatrpc.processor.read.compiler;

import dev.splatrpc.processor.model.Doc;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;
import javax.tools.Diagnostic;
import org.jspecify.annotations.Nullable;

/** The reading of one service: what is visible from it, and the problems found so far. */
public final class Context {
  public final Compilation compilation;
  public final Elements elements;
  public final Types types;
  public final TypeElement service;
  public final List<Problem> problems = new ArrayList<>();

  /** The warnings that generated code must suppress. */
  public final Set<String> warnings = new TreeSet<>();

  public Context(Compilation compilation, TypeElement service) {
    this.compilation = compilation;
    this.service = service;
    elements = compilation.elements;
    types = compilation.types;
  }

  public void report(Element element, String rule, String found, String fix) {
    report(new Annotated(element, null), rule, found, fix);
  }

  /** Reports on an annotation; or on the service, for an element that has no source to point at. */
  public void report(Annotated at, String rule, String found, String fix) {
    report(Diagnostic.Kind.ERROR, at, rule, found, fix);
  }

  /** Warns, unless the declaration or the service has {@code @SuppressWarnings("splat")}. */
  public void warn(Annotated at, String rule, String found, String fix) {
    if (!isSuppressed(at.element()) && !isSuppressed(service)) {
      report(Diagnostic.Kind.WARNING, at, rule, found, fix);
    }
  }

  /** Reports an error, unless it has been accepted with {@code @SuppressWarnings("splat")}. */
  public void reportUnlessAccepted(Annotated at, String rule, String found, String fix) {
    if (!isSuppressed(at.element()) && !isSuppressed(service)) {
      report(at, rule, found, fix);
    }
  }

  private static boolean isSuppressed(@Nullable Element element) {
    return element != null
        && (Annotated.find(List.of(element), "java.lang.SuppressWarnings")
                .list("value", String.class)
                .contains("splat")
            || isSuppressed(element.getEnclosingElement()));
  }

  /** Reports on the service, unless it has a report about this rule. */
  public void reportOnce(Diagnostic.Kind kind, String rule, String found, String fix) {
    if (problems.stream().noneMatch(problem -> problem.rule().equals(rule))) {
      report(kind, new Annotated(service, null), rule, found, fix);
    }
  }

  public boolean hasErrors() {
    return problems.stream().anyMatch(Problem::isError);
  }

  private void report(Diagnostic.Kind kind, Annotated at, String rule, String found, String fix) {
    boolean visible = compilation.isSource(at.element());
    String where = visible ? "" : ", in " + Compilation.owner(at.element()).getQualifiedName();
    // The compiler has no position for a record component's annotations.
    boolean hasPosition =
        visible && Compilation.owner(at.element()).getKind() != ElementKind.RECORD;
    Element element = visible ? located(at.element()) : service;
    problems.add(
        new Problem(kind, element, hasPosition ? at.mirror() : null, rule, found + where, fix));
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

  /** Returns what a method does. If that cannot be seen, the service is refused. */
  public Body bodyOf(ExecutableElement method) {
    Optional<Body> body = compilation.bodyOf(method);
    if (body.isEmpty()) {
      cannotSee(Compilation.owner(method));
    }
    return body.orElse(Body.EMPTY);
  }

  /** Refuses the service, because this compiler does not show all that shapes a class's wire. */
  public void cannotSee(TypeElement type) {
    report(
        service,
        "The code of a class gives its defaults and its marks for null",
        "this compiler does not show that of " + type.getQualifiedName(),
        compilation.isSource(type)
            ? "Compile with javac, or run this compiler on a full JDK"
            : "Compile with javac, with its whole class file on the class path, or name a codec for it in @RpcCodec");
  }

  /**
   * Notes that the wire depends on more of a class than its public signatures. See {@link Gradle}.
   */
  public void dependOn(TypeElement type) {
    if (compilation.lacksGradlePlugin()
        && !compilation.isSource(type)
        && !Compilation.isPlatform(type)) {
      reportOnce(
          Diagnostic.Kind.ERROR,
          Gradle.RULE,
          "it would miss a change inside "
              + type.getQualifiedName()
              + ", which is compiled already",
          Gradle.FIX);
    }
  }

  /** Returns whether code in the service's package can use a member. */
  public boolean canSee(Element element) {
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

  /** Returns whether a class that is generated in a member's own package could use it for ours. */
  public boolean canBridge(Element member) {
    TypeElement owner = Compilation.owner(member);
    return !member.getModifiers().contains(Modifier.PRIVATE)
        && canSee(owner)
        && !packageOf(owner).isEmpty()
        && Objects.equals(elements.getModuleOf(owner), elements.getModuleOf(service))
        && (compilation.isSource(owner) || !compilation.classPath.isClosed(owner));
  }

  public String packageOf(Element element) {
    return elements.getPackageOf(element).getQualifiedName().toString();
  }

  /** Notes that generated code will name an element. */
  public void use(Element element) {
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

  public boolean isSubtype(TypeElement type, TypeElement parent) {
    return types.isSubtype(types.erasure(type.asType()), types.erasure(parent.asType()));
  }

  /** Returns the name that {@code @RpcName} gives, or else another. */
  public String wireName(List<? extends Element> elements, String javaName, String otherwise) {
    Annotated ours = Annotated.find(elements, Annotated.PACKAGE + "RpcName");
    if (ours.isPresent() && ours.string("value", "").isEmpty()) {
      report(
          ours,
          "A wire name must have some text",
          "that of '" + javaName + "' is empty",
          "Give it a name");
    }
    Annotated alias = Annotated.of(elements.get(0), "RpcAlias");
    if (alias.isPresent() && alias.element().getKind() == ElementKind.ENUM_CONSTANT) {
      report(
          alias,
          "@RpcAlias is for a method, parameter or member",
          "'" + javaName + "' is an enum constant",
          "Keep its wire name with @RpcName");
    }
    return ours.string("value", otherwise);
  }

  /** Returns the names that {@code @RpcAlias} gives. */
  public List<String> aliases(List<? extends Element> elements) {
    Annotated ours = Annotated.find(elements, Annotated.PACKAGE + "RpcAlias");
    List<String> aliases = ours.list("value", String.class);
    if (aliases.contains("")) {
      report(ours, "A wire name must have some text", "an alias is empty", "Remove it");
    }
    return aliases.stream().distinct().toList();
  }

  public Doc docOf(Element element) {
    // A component is described in its record's comment, and ecj crashes when asked for its own.
    if (element.getKind() == ElementKind.RECORD_COMPONENT
        || (element instanceof VariableElement
            && Compilation.owner(element).getKind() == ElementKind.RECORD)) {
      return Doc.NONE;
    }
    return Javadoc.parse(elements.getDocComment(element), elements.isDeprecated(element));
  }
}
