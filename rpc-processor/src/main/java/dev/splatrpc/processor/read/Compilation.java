package dev.splatrpc.processor.read;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;
import javax.annotation.processing.ProcessingEnvironment;
import javax.annotation.processing.RoundEnvironment;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;

/** The compiler, and what is known across its rounds. */
public final class Compilation {
  final Elements elements;
  final Types types;
  final ClassPath classPath;
  private final Set<String> sources = new HashSet<>();
  private final Set<String> newSources = new HashSet<>();
  private boolean lastRound;

  public Compilation(ProcessingEnvironment environment) {
    elements = environment.getElementUtils();
    types = environment.getTypeUtils();
    classPath = new ClassPath(environment);
  }

  public void startRound(RoundEnvironment round) {
    lastRound = round.processingOver();
    newSources.clear();
    for (TypeElement type : ElementFilter.typesIn(round.getRootElements())) {
      if (sources.add(type.getQualifiedName().toString())) {
        newSources.add(type.getQualifiedName().toString());
      }
    }
  }

  /** Returns whether an element is being compiled, rather than read from a class file. */
  boolean isSource(Element element) {
    return sources.contains(topLevel(element).getQualifiedName().toString());
  }

  /** Waits a round for a class that Lombok may not have finished, whichever processor ran first. */
  void awaitLombok(TypeElement type) {
    if (!lastRound
        && newSources.contains(topLevel(type).getQualifiedName().toString())
        && usesLombok(type)) {
      throw new Unresolved();
    }
  }

  private static boolean usesLombok(TypeElement type) {
    return Stream.concat(Stream.of(type), type.getEnclosedElements().stream())
        .flatMap(element -> element.getAnnotationMirrors().stream())
        .anyMatch(mirror -> Annotated.nameOf(mirror).startsWith("lombok."));
  }

  static TypeElement topLevel(Element element) {
    TypeElement type = owner(element);
    return type.getNestingKind().isNested()
        ? topLevel(requireNonNull(type.getEnclosingElement()))
        : type;
  }

  /** Returns the type that declares a member or a parameter, or a type itself. */
  public static TypeElement owner(Element element) {
    return element instanceof TypeElement type
        ? type
        : owner(requireNonNull(element.getEnclosingElement()));
  }

  static boolean isJdk(TypeElement type) {
    String name = type.getQualifiedName().toString();
    return name.startsWith("java.") || name.startsWith("javax.") || name.startsWith("jdk.");
  }
}
