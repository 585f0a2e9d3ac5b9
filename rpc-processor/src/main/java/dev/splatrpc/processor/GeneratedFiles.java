package dev.splatrpc.processor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.JavaFile;
import dev.splatrpc.processor.model.Service;
import dev.splatrpc.processor.read.compiler.Compilation;
import dev.splatrpc.processor.write.Outputs;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import javax.annotation.processing.Filer;
import javax.lang.model.element.TypeElement;
import javax.tools.FileObject;
import javax.tools.StandardLocation;

/** Hands the files of one service to the compiler. */
record GeneratedFiles(Compilation compilation, Filer filer, TypeElement origin) {
  /** The option in which kapt names a folder for Kotlin source. */
  private static final String KOTLIN_FOLDER = "kapt.kotlin.generated";

  void writeCode(Service service) throws IOException {
    String kotlinFolder = compilation.inGradle ? compilation.options().get(KOTLIN_FOLDER) : null;
    Outputs outputs = Outputs.of(service, kotlinFolder != null);
    for (JavaFile source : outputs.sources()) {
      // In ASCII, so that it means the same in every source encoding.
      String text =
          source
              .toString()
              .chars()
              .mapToObj(c -> c < 0x80 ? Character.toString(c) : "\\u%04x".formatted(c))
              .collect(joining());
      String name = ClassName.get(source.packageName(), source.typeSpec().name()).canonicalName();
      try (Writer out = filer.createSourceFile(name, origin).openWriter()) {
        out.write(text);
      }
    }
    for (Map.Entry<String, ByteBuffer> compiled : outputs.classes().entrySet()) {
      write(filer.createClassFile(compiled.getKey(), origin), compiled.getValue().array());
    }
    for (Map.Entry<String, String> source : outputs.kotlinSources().entrySet()) {
      Files.writeString(
          Files.createDirectories(Path.of(kotlinFolder)).resolve(source.getKey() + ".kt"),
          source.getValue());
    }
  }

  /** Writes a file beside the service's class. */
  void writeResource(String name, String text) throws IOException {
    String inPackage = compilation.elements.getPackageOf(origin).getQualifiedName().toString();
    write(
        filer.createResource(StandardLocation.CLASS_OUTPUT, inPackage, name, origin),
        text.getBytes(UTF_8));
  }

  private static void write(FileObject file, byte[] bytes) throws IOException {
    try (OutputStream out = file.openOutputStream()) {
      out.write(bytes);
    }
  }
}
