package dev.splatrpc.processor.read.compiler;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import javax.annotation.processing.ProcessingEnvironment;
import javax.annotation.processing.RoundEnvironment;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;
import javax.tools.Diagnostic;

/** The compiler, and what is known across its rounds. */
public final class Compilation {
  public final Elements elements;
  final Types types;
  public final ClassPath classPath;

  /** Whether Gradle runs this compile. */
  public final boolean inGradle = Gradle.isRunning();

  private final Set<String> sources = new HashSet<>();
  private final Set<String> newSources = new HashSet<>();
  private final Set<String> reported = new HashSet<>();
  private final ProcessingEnvironment environment;

  /** For one round, because elements do not outlive that. */
  private final Map<ExecutableElement, Optional<Body>> bodies = new HashMap<>();

  private final Map<TypeElement, Optional<KotlinMetadata>> kotlin = new HashMap<>();
  private final Map<TypeElement, Boolean> fromSource = new HashMap<>();
  private SourceTrees trees;
  private boolean lastRound;
  private boolean failed;

  public Compilation(ProcessingEnvironment environment) {
    this.environment = environment;
    elements = environment.getElementUtils();
    types = environment.getTypeUtils();
    classPath = new ClassPath(environment);
    trees = new SourceTrees(environment);
  }

  public Map<String, String> options() {
    return environment.getOptions();
  }

  public boolean lacksGradlePlugin() {
    return inGradle && !options().containsKey(Gradle.PLUGIN_OPTION);
  }

  /** Returns whether we, or anything before this round, reported an error. */
  public boolean hasFailed() {
    return failed;
  }

  /** Prints a message that is about no element. */
  public void print(Diagnostic.Kind kind, String message) {
    failed |= kind == Diagnostic.Kind.ERROR;
    environment.getMessager().printMessage(kind, message);
  }

  /** Reports a problem once, however many services and paths lead to it. */
  public void report(Problem problem) {
    failed |= problem.isError();
    StringBuilder key =
        new StringBuilder(problem.rule()).append(problem.found().replaceFirst(": .*", ""));
    for (Element at = problem.element(); at != null; at = at.getEnclosingElement()) {
      key.append('/').append(at);
    }
    if (reported.add(key.toString())) {
      environment
          .getMessager()
          .printMessage(problem.kind(), problem.message(), problem.element(), problem.annotation());
    }
  }

  public void startRound(RoundEnvironment round) {
    failed |= round.errorRaised();
    lastRound = round.processingOver();
    newSources.clear();
    bodies.clear();
    kotlin.clear();
    fromSource.clear();
    trees = new SourceTrees(environment);
    for (TypeElement type : ElementFilter.typesIn(round.getRootElements())) {
      if (sources.add(type.getQualifiedName().toString())) {
        newSources.add(type.getQualifiedName().toString());
      }
    }
  }

  /** Returns whether an element comes from a source file, rather than from a class file. */
  public boolean isSource(Element element) {
    return fromSource.computeIfAbsent(
        topLevel(element),
        type ->
            trees.has(type)
                || (!trees.isJavac() && sources.contains(type.getQualifiedName().toString())));
  }

  /** Returns what a method does, unless its code cannot be found. */
  Optional<Body> bodyOf(ExecutableElement method) {
    if (method.getModifiers().contains(Modifier.ABSTRACT)
        || method.getModifiers().contains(Modifier.NATIVE)
        || isPlatform(owner(method))) {
      return Optional.of(Body.EMPTY);
    }
    return bodies.computeIfAbsent(
        method, key -> isSource(method) ? trees.bodyOf(method) : classPath.bodyOf(method));
  }

  public Optional<KotlinMetadata> kotlinMetadata(TypeElement type) {
    return kotlin.computeIfAbsent(type, KotlinMetadata::of);
  }

  /** Waits a round for what another processor may write for a class that has just come. */
  public void awaitGenerated(TypeElement type) {
    if (!lastRound && newSources.contains(topLevel(type).getQualifiedName().toString())) {
      throw new Unresolved();
    }
  }

  /** Waits a round for a class that Lombok may not have finished, whichever processor ran first. */
  public void awaitLombok(TypeElement type) {
    if (usesLombok(type)) {
      awaitGenerated(type);
    }
  }

  static boolean usesLombok(TypeElement type) {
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

  public static boolean isJdk(TypeElement type) {
    String name = type.getQualifiedName().toString();
    return name.startsWith("java.") || name.startsWith("javax.") || name.startsWith("jdk.");
  }

  /** Returns whether a class is the JDK's, or the parent that our runtime offers to exceptions. */
  public static boolean isPlatform(TypeElement type) {
    return isJdk(type) || type.getQualifiedName().contentEquals("dev.splatrpc.RpcException");
  }
}
