package dev.splatrpc.processor.read.classes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.splatrpc.processor.read.compiler.Annotated;
import dev.splatrpc.processor.read.compiler.Compilation;
import dev.splatrpc.processor.read.compiler.Context;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;

/**
 * Keeps an interface's parameter names in a file beside its class, because a class file has them
 * only if it was compiled with {@code -parameters}. The first line is the format's version; each
 * other is a method's descriptor and then its names, with spaces between.
 */
public final class ParameterNames {
  private static final String ENDING = ".rpc-names";
  private static final String VERSION = "1";

  private ParameterNames() {}

  public static String fileName(Compilation compilation, TypeElement type) {
    return compilation.classPath.fileName(type) + ENDING;
  }

  public static String print(Compilation compilation, TypeElement type) {
    return ElementFilter.methodsIn(type.getEnclosedElements()).stream()
        .filter(method -> Annotated.of(method, "RpcMethod").isPresent())
        .map(
            each -> compilation.classPath.descriptor(each) + " " + String.join(" ", declared(each)))
        .map(line -> line.strip() + "\n")
        .sorted()
        .collect(joining("", VERSION + "\n", ""));
  }

  /** Returns a method's real parameter names, or empty if they are lost. */
  public static Optional<List<String>> of(Context context, ExecutableElement method) {
    Compilation compilation = context.compilation;
    context.dependOn(Compilation.owner(method));
    List<String> names = declared(method);
    if (compilation.isSource(method) || !areLost(names)) {
      return Optional.of(names);
    }
    String prefix = compilation.classPath.descriptor(method) + " ";
    return compilation.classPath.beside(Compilation.owner(method), ENDING).stream()
        .map(ParameterNames::linesOf)
        .flatMap(List::stream)
        .filter(line -> line.startsWith(prefix))
        .map(line -> List.of(line.substring(prefix.length()).strip().split(" ", -1)))
        .filter(kept -> kept.size() == names.size() && !kept.contains(""))
        .findFirst()
        .or(() -> Kotlin.parameterNames(context, method));
  }

  /** Returns the lines that can be relied on: a wrong name would change the wire in silence. */
  private static List<String> linesOf(byte[] file) {
    String text = new String(file, UTF_8).replace("\ufeff", "");
    List<String> whole = text.substring(0, text.lastIndexOf('\n') + 1).lines().toList();
    boolean sound =
        whole.indexOf(VERSION) == 0 && whole.stream().noneMatch(line -> line.startsWith("======="));
    return sound ? whole : List.of();
  }

  /** Says why {@link #of} found no names. */
  public static String whyLost(Context context, ExecutableElement method) {
    String lost = "the class file has none for " + method.getSimpleName() + "()";
    return context.compilation.classPath.beside(Compilation.owner(method), ENDING).isEmpty()
        ? lost
        : lost + " and its " + ENDING + " file is damaged, stale or of a newer release";
  }

  /** Returns the best names that the parameters of a constructor or a factory have. */
  public static List<String> ofCreator(
      Context context, Anatomy anatomy, ExecutableElement creator) {
    List<String> stated = stated(creator);
    if (anatomy
        .canonicalConstructor()
        .filter(canonical -> canonical.element().equals(creator))
        .isPresent()) {
      return anatomy.element.getRecordComponents().stream()
          .map(component -> component.getSimpleName().toString())
          .toList();
    }
    return !areLost(declared(creator))
        ? declared(creator)
        : !stated.isEmpty()
            ? stated
            : Kotlin.parameterNames(context, creator).orElse(declared(creator));
  }

  /** Returns the names in a constructor's {@code @ConstructorProperties}, or none. */
  public static List<String> stated(ExecutableElement creator) {
    List<String> names =
        Annotated.find(List.of(creator), "java.beans.ConstructorProperties")
            .list("value", String.class);
    return names.size() == creator.getParameters().size() ? names : List.of();
  }

  /** Returns whether these are the names that a compiler makes up. */
  public static boolean areLost(List<String> names) {
    return !names.isEmpty()
        && IntStream.range(0, names.size()).allMatch(i -> names.get(i).equals("arg" + i));
  }

  public static List<String> declared(ExecutableElement method) {
    return method.getParameters().stream()
        .map(parameter -> parameter.getSimpleName().toString())
        .toList();
  }
}
