package dev.splatrpc.processor.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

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
            method ->
                (compilation.classPath.descriptor(method)
                            + " "
                            + String.join(" ", declared(method)))
                        .strip()
                    + "\n")
        .sorted()
        .collect(joining("", VERSION + "\n", ""));
  }

  /** Returns a method's real parameter names, or empty if they are lost. */
  static Optional<List<String>> of(Compilation compilation, ExecutableElement method) {
    List<String> names = declared(method);
    if (compilation.isSource(method)
        || !IntStream.range(0, names.size()).allMatch(i -> names.get(i).equals("arg" + i))
        || names.isEmpty()) {
      return Optional.of(names);
    }
    String prefix = compilation.classPath.descriptor(method) + " ";
    return compilation.classPath.beside(Compilation.owner(method), ENDING).stream()
        .flatMap(bytes -> new String(bytes, UTF_8).lines())
        .filter(line -> line.startsWith(prefix))
        .map(line -> List.of(line.substring(prefix.length()).split(" ", -1)))
        .findFirst();
  }

  static List<String> declared(ExecutableElement method) {
    return method.getParameters().stream()
        .map(parameter -> parameter.getSimpleName().toString())
        .toList();
  }
}
