package dev.splatrpc.processor.read.compiler;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Field;
import java.lang.reflect.Proxy;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;
import org.jspecify.annotations.Nullable;

/**
 * The syntax trees of the classes that are compiled from source, which the standard API of
 * processors does not show. javac has its own API for them. Eclipse's compiler gives only text,
 * which the JDK's parser then reads: that of the file, and a print of each class with what Lombok
 * has added to it.
 */
final class SourceTrees {
  private final @Nullable Trees javac;

  /** The public fields that lead from one of Eclipse's elements to its declaration. */
  private static final String DECLARATION = "_binding scope referenceContext";

  private final Map<String, List<? extends Tree>> parsed = new HashMap<>();

  SourceTrees(ProcessingEnvironment environment) {
    javac = unwrap(environment).map(Trees::instance).orElse(null);
  }

  /**
   * Returns javac's own environment, which IntelliJ IDEA and some build tools keep in a wrapper.
   */
  private static Optional<ProcessingEnvironment> unwrap(ProcessingEnvironment environment) {
    if (environment.getClass().getName().startsWith("com.sun.tools.javac.")) {
      return Optional.of(environment);
    }
    Object wrapper =
        Proxy.isProxyClass(environment.getClass())
            ? Proxy.getInvocationHandler(environment)
            : environment;
    for (Field field : wrapper.getClass().getDeclaredFields()) {
      try {
        if (field.trySetAccessible() && field.get(wrapper) instanceof ProcessingEnvironment inner) {
          return unwrap(inner);
        }
      } catch (IllegalAccessException e) {
        throw new IllegalStateException(e);
      }
    }
    return Optional.empty();
  }

  boolean isJavac() {
    return javac != null;
  }

  /** Returns whether a class comes from a source file that can be read. */
  boolean has(TypeElement type) {
    return javac != null ? javac.getTree(type) != null : follow(type, DECLARATION).isPresent();
  }

  /** Returns what a method does, unless its source cannot be read. */
  Optional<Body> bodyOf(ExecutableElement method) {
    TypeElement owner = Compilation.owner(method);
    if (javac != null) {
      return Optional.of(SourceBodies.of(javac.getTree(owner), method, javac.getTree(method)));
    }
    Optional<ClassTree> written = inFile(owner);
    Optional<ClassTree> type =
        written.flatMap(found -> methodIn(found, method)).isPresent()
                || (written.isPresent() && !Compilation.usesLombok(owner))
            ? written
            : follow(owner, DECLARATION)
                .flatMap(declaration -> classIn(parse(declaration.toString()), owner));
    return type.map(found -> SourceBodies.of(found, method, methodIn(found, method).orElse(null)));
  }

  private Optional<ClassTree> inFile(TypeElement type) {
    Optional<List<? extends Tree>> siblings =
        type.getEnclosingElement() instanceof TypeElement outer
            ? inFile(outer).map(ClassTree::getMembers)
            : follow(type, DECLARATION + " compilationResult compilationUnit getContents()")
                .map(text -> parse(new String((char[]) text)));
    return siblings.flatMap(trees -> classIn(trees, type));
  }

  private static Optional<ClassTree> classIn(List<? extends Tree> trees, TypeElement type) {
    return trees.stream()
        .filter(ClassTree.class::isInstance)
        .map(ClassTree.class::cast)
        .filter(tree -> type.getSimpleName().contentEquals(tree.getSimpleName()))
        .findFirst();
  }

  private static Optional<MethodTree> methodIn(ClassTree type, ExecutableElement method) {
    List<String> wanted = simpleNames(method.getParameters().stream().map(Element::asType));
    return type.getMembers().stream()
        .flatMap(member -> member instanceof MethodTree tree ? Stream.of(tree) : Stream.empty())
        .filter(tree -> method.getSimpleName().contentEquals(tree.getName()))
        .filter(
            tree ->
                wanted.equals(
                    simpleNames(tree.getParameters().stream().map(VariableTree::getType))))
        .findFirst();
  }

  /** Returns {@code List[]} for {@code java.util.List<String>...}, from trees or mirrors alike. */
  private static List<String> simpleNames(Stream<?> types) {
    return types
        .map(
            type ->
                type.toString()
                    .replace("...", "[]")
                    .replaceAll("@[\\w.]+(\\(.*?\\))?|<.*>|\\s", ""))
        .map(name -> name.substring(name.lastIndexOf('.') + 1))
        .toList();
  }

  /** Follows public fields and methods by their names, or gives empty if one is missing or null. */
  private static Optional<Object> follow(Object start, String steps) {
    try {
      Object at = start;
      for (String step : steps.split(" ", -1)) {
        at =
            at == null
                ? null
                : step.endsWith("()")
                    ? at.getClass().getMethod(step.replace("()", "")).invoke(at)
                    : at.getClass().getField(step).get(at);
      }
      return Optional.ofNullable(at);
    } catch (ReflectiveOperationException noSource) {
      return Optional.empty();
    }
  }

  /** Returns the top-level declarations in a text, or none if this Java has no compiler. */
  private List<? extends Tree> parse(String text) {
    return parsed.computeIfAbsent(text, SourceTrees::parseAnew);
  }

  private static List<? extends Tree> parseAnew(String text) {
    JavaFileObject file =
        new SimpleJavaFileObject(URI.create("source:/Source.java"), JavaFileObject.Kind.SOURCE) {
          @Override
          public CharSequence getCharContent(boolean ignoreEncodingErrors) {
            return text;
          }
        };
    JavaCompiler parser = ToolProvider.getSystemJavaCompiler();
    if (parser == null) {
      return List.of();
    }
    JavacTask task =
        (JavacTask) parser.getTask(null, null, ignored -> {}, null, null, List.of(file));
    try {
      return task.parse().iterator().next().getTypeDecls();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
