package dev.splatrpc.processor.read.compiler;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.InputStream;
import java.net.JarURLConnection;
import java.net.URL;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.stream.Stream;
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
public final class ClassPath {
  private final Filer filer;
  private final Elements elements;
  private final Types types;
  private final boolean hidesTypeAnnotations;
  private final Map<String, Optional<TypeAnnotations>> annotations = new HashMap<>();
  private final Map<String, Optional<ClassFile>> classFiles = new HashMap<>();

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
  public Optional<TypeAnnotations> hiddenAnnotations(TypeElement type) {
    if (!hidesTypeAnnotations || Compilation.isJdk(type)) {
      return Optional.of(TypeAnnotations.NONE);
    }
    return annotations.computeIfAbsent(
        elements.getBinaryName(type).toString(), name -> classFile(type).map(TypeAnnotations::of));
  }

  private Optional<ClassFile> classFile(TypeElement type) {
    return classFiles.computeIfAbsent(
        elements.getBinaryName(type).toString(),
        name -> beside(type, ".class").flatMap(ClassFile::parse));
  }

  Optional<Body> bodyOf(ExecutableElement method) {
    TypeElement owner = Compilation.owner(method);
    return classFile(owner)
        .flatMap(
            file ->
                CompiledBodies.of(
                    file,
                    elements.getBinaryName(owner).toString().replace('.', '/'),
                    descriptor(method)));
  }

  /**
   * Returns whether a class's jar is sealed or signed, so that no other class may join its package.
   */
  boolean isClosed(TypeElement type) {
    try {
      URL file =
          filer
              .getResource(StandardLocation.CLASS_PATH, packageOf(type), fileName(type) + ".class")
              .toUri()
              .toURL();
      if (!(file.openConnection() instanceof JarURLConnection connection)) {
        return false;
      }
      connection.setUseCaches(false);
      try (JarFile jar = connection.getJarFile()) {
        Manifest manifest = requireNonNullElse(jar.getManifest(), new Manifest());
        return Stream.of(
                    manifest.getMainAttributes(),
                    manifest.getAttributes(packageOf(type).replace('.', '/') + "/"))
                .anyMatch(
                    section ->
                        section != null && "true".equalsIgnoreCase(section.getValue("Sealed")))
            || jar.stream().anyMatch(entry -> entry.getName().matches("META-INF/[^/]+\\.SF"));
      }
    } catch (IOException | RuntimeException elsewhere) {
      return false;
    }
  }

  /** Reads the file that has a class's name and another ending. */
  public Optional<byte[]> beside(TypeElement type, String ending) {
    String name = fileName(type) + ending;
    ModuleElement module = elements.getModuleOf(type);
    String inModule = (module == null ? "" : module.getQualifiedName() + "/") + packageOf(type);
    return read(StandardLocation.CLASS_PATH, packageOf(type), name)
        .or(() -> read(StandardLocation.MODULE_PATH, inModule, name))
        .or(() -> read(StandardLocation.CLASS_OUTPUT, packageOf(type), name));
  }

  public String fileName(TypeElement type) {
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
  public String descriptor(ExecutableElement method) {
    return method.getParameters().stream()
        .map(parameter -> descriptor(parameter.asType()))
        .collect(joining("", method.getSimpleName() + "(", ")"));
  }

  public String descriptor(TypeMirror type) {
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
