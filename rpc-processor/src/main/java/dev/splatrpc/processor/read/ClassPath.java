package dev.splatrpc.processor.read;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import javax.annotation.processing.Filer;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.ModuleElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;
import javax.tools.StandardLocation;

/** Reads from the compiler's paths what its model of a class file leaves out. */
final class ClassPath {
  private final Filer filer;
  private final Elements elements;
  private final Types types;
  private final boolean hidesTypeAnnotations;
  private final Map<String, Optional<TypeAnnotations>> classFiles = new HashMap<>();

  ClassPath(ProcessingEnvironment environment) {
    filer = environment.getFiler();
    elements = environment.getElementUtils();
    types = environment.getTypeUtils();
    hidesTypeAnnotations =
        Runtime.version().feature() < 22
            && elements.getClass().getName().startsWith("com.sun.tools.javac");
  }

  /**
   * Returns the type annotations that javac before 22 hides, or empty if there may be some that
   * cannot be read.
   */
  Optional<TypeAnnotations> hiddenAnnotations(TypeElement type) {
    if (!hidesTypeAnnotations || Compilation.isJdk(type)) {
      return Optional.of(TypeAnnotations.NONE);
    }
    return classFiles.computeIfAbsent(
        elements.getBinaryName(type).toString(),
        name -> {
          Optional<TypeAnnotations> compiled =
              beside(type, ".class").flatMap(TypeAnnotations::parse);
          String source = Compilation.topLevel(type).getSimpleName() + ".java";
          return compiled.or(
              () ->
                  read(StandardLocation.SOURCE_PATH, packageOf(type), source)
                      .map(found -> TypeAnnotations.NONE));
        });
  }

  /** Reads the file that has a class's name and another ending. */
  Optional<byte[]> beside(TypeElement type, String ending) {
    String name = fileName(type) + ending;
    ModuleElement module = elements.getModuleOf(type);
    String inModule = (module == null ? "" : module.getQualifiedName() + "/") + packageOf(type);
    return read(StandardLocation.CLASS_PATH, packageOf(type), name)
        .or(() -> read(StandardLocation.MODULE_PATH, inModule, name))
        .or(() -> read(StandardLocation.CLASS_OUTPUT, packageOf(type), name));
  }

  String fileName(TypeElement type) {
    String name = elements.getBinaryName(type).toString();
    return name.substring(name.lastIndexOf('.') + 1);
  }

  private String packageOf(TypeElement type) {
    return elements.getPackageOf(type).getQualifiedName().toString();
  }

  private Optional<byte[]> read(StandardLocation location, String pkg, String name) {
    try (InputStream in = filer.getResource(location, pkg, name).openInputStream()) {
      return Optional.of(in.readAllBytes());
    } catch (IOException | RuntimeException absent) {
      // Compilers differ in what they throw for a file or a location that is not there.
      return Optional.empty();
    }
  }

  /**
   * Returns a method's name and parameter types as a class file has them, such as {@code add(II)}.
   */
  String descriptor(ExecutableElement method) {
    return method.getParameters().stream()
        .map(parameter -> descriptor(parameter.asType()))
        .collect(joining("", method.getSimpleName() + "(", ")"));
  }

  private String descriptor(TypeMirror type) {
    return switch (type.getKind()) {
      case ARRAY -> "[" + descriptor(((ArrayType) type).getComponentType());
      case DECLARED ->
          "L"
              + elements
                  .getBinaryName((TypeElement) types.asElement(type))
                  .toString()
                  .replace('.', '/')
              + ";";
      case TYPEVAR -> descriptor(types.erasure(type));
      case BOOLEAN -> "Z";
      case LONG -> "J";
      case ERROR -> throw new Unresolved();
      default -> type.getKind().name().substring(0, 1);
    };
  }
}
