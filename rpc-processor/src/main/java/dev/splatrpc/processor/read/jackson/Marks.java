package dev.splatrpc.processor.read.jackson;

import static java.util.stream.Collectors.joining;

import dev.splatrpc.processor.read.classes.JavaType;
import dev.splatrpc.processor.read.compiler.Annotated;
import dev.splatrpc.processor.read.compiler.Compilation;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;

/**
 * Jackson's annotations on some declarations, of version 2 or 3, with the one that counts first.
 */
record Marks(List<Annotated> all) {
  static final Marks NONE = new Marks(List.of());

  private static final Pattern OURS =
      Pattern.compile(
          "(com\\.fasterxml\\.jackson(\\.databind)?|tools\\.jackson\\.databind)\\.annotation\\.\\w+|java\\.beans\\.Transient");
  private static final String BUNDLE = "com.fasterxml.jackson.annotation.JacksonAnnotationsInside";

  static Marks of(Element declaration) {
    return of(List.of(declaration));
  }

  static Marks of(List<? extends Element> declarations) {
    List<Annotated> all = new ArrayList<>();
    declarations.forEach(declaration -> collect(declaration, declaration, all, new HashSet<>()));
    return new Marks(all);
  }

  /** An annotation of the user's own may bundle others, which count after the plain ones. */
  private static void collect(
      Element bearer, Element source, List<Annotated> all, Set<Element> opened) {
    for (AnnotationMirror mirror : source.getAnnotationMirrors()) {
      if (OURS.matcher(Annotated.nameOf(mirror)).matches()) {
        all.add(new Annotated(bearer, mirror));
      }
    }
    for (AnnotationMirror mirror : source.getAnnotationMirrors()) {
      Element type = mirror.getAnnotationType().asElement();
      if (Annotated.has(type, BUNDLE) && opened.add(type)) {
        collect(bearer, type, all, opened);
      }
    }
  }

  /** A class inherits every annotation, from its interfaces before its superclass. */
  static Marks ofType(TypeElement type) {
    Set<TypeElement> lineage = new LinkedHashSet<>();
    ascend(type, lineage);
    return of(List.copyOf(lineage));
  }

  static Marks ofType(JavaType type) {
    return type.element() == null ? NONE : ofType(type.element());
  }

  private static void ascend(TypeElement type, Set<TypeElement> lineage) {
    if (lineage.add(type) && !Compilation.isJdk(type)) {
      Stream.concat(type.getInterfaces().stream(), Stream.of(type.getSuperclass()))
          .filter(parent -> parent.getKind() == TypeKind.DECLARED)
          .forEach(parent -> ascend((TypeElement) ((DeclaredType) parent).asElement(), lineage));
    }
  }

  Optional<Annotated> get(String name) {
    return all.stream().filter(mark -> mark.display().equals("@" + name)).findFirst();
  }

  /** Returns the first of some annotations that is there. */
  Optional<Annotated> any(String... names) {
    return Stream.of(names).flatMap(name -> get(name).stream()).findFirst();
  }

  /** Returns whether any of some annotations is there. */
  boolean has(String... names) {
    return any(names).isPresent();
  }

  /** Returns an annotation, if it states any attribute whose name matches a pattern. */
  Optional<Annotated> stating(String name, String attributes) {
    return get(name)
        .filter(mark -> mark.attributes().stream().anyMatch(each -> each.matches(attributes)));
  }

  /** Returns whether an annotation is there, and is not switched off by its {@code flag}. */
  boolean isOn(String name, String flag) {
    return get(name).filter(mark -> mark.isOn(flag)).isPresent();
  }

  String string(String name, String attribute, String otherwise) {
    return get(name).map(mark -> mark.string(attribute, otherwise)).orElse(otherwise);
  }

  List<String> strings(String name, String attribute) {
    return get(name).map(mark -> mark.list(attribute, String.class)).orElse(List.of());
  }

  Optional<TypeElement> type(String name, String attribute) {
    return get(name).flatMap(mark -> mark.type(attribute));
  }

  /**
   * Returns the classes that stand in for a value or its content, in "Serialize" or "Deserialize".
   */
  List<TypeElement> standIns(String direction) {
    String name = "Json" + direction;
    return Stream.of(
            type(name, "as"),
            type(name + "As", "value"),
            type(name, "contentAs"),
            type(name + "As", "content"))
        .flatMap(Optional::stream)
        .toList();
  }

  /** Returns the text of some annotations, by which to tell uses apart. */
  String describe(String... names) {
    return Stream.of(names)
        .flatMap(name -> get(name).stream())
        .map(mark -> " " + mark.mirror())
        .collect(joining());
  }
}
