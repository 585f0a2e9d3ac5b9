package dev.splatrpc.processor;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.auto.service.AutoService;
import com.palantir.javapoet.JavaFile;
import dev.splatrpc.processor.contract.ContractCheck;
import dev.splatrpc.processor.json.Json;
import dev.splatrpc.processor.model.Service;
import dev.splatrpc.processor.openrpc.OpenRpcWriter;
import dev.splatrpc.processor.outline.Outline;
import dev.splatrpc.processor.read.ServiceReader;
import dev.splatrpc.processor.read.classes.ParameterNames;
import dev.splatrpc.processor.read.compiler.Compilation;
import dev.splatrpc.processor.read.compiler.Problem;
import dev.splatrpc.processor.read.compiler.Unresolved;
import dev.splatrpc.processor.write.Outputs;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.Processor;
import javax.annotation.processing.RoundEnvironment;
import javax.annotation.processing.SupportedAnnotationTypes;
import javax.annotation.processing.SupportedOptions;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.Element;
import javax.lang.model.element.Name;
import javax.lang.model.element.TypeElement;
import javax.tools.StandardLocation;
import org.jspecify.annotations.Nullable;

/** Writes a client, a dispatcher, codecs and an OpenRPC document for each service. */
@AutoService(Processor.class)
@SupportedAnnotationTypes("dev.splatrpc.annotations.*")
@SupportedOptions({
  ContractCheck.FILE_OPTION,
  ContractCheck.ACCEPT_OPTION,
  ClientFiles.LANGUAGES_OPTION,
  ClientFiles.FOLDER_OPTION
})
public final class RpcProcessor extends AbstractProcessor {
  private static final Set<String> MARKERS = Set.of("RpcMethod", "RpcService");

  /** By name, because an element does not outlive its round. */
  private final Set<String> waiting = new TreeSet<>();

  private @Nullable Compilation compilation;
  private Optional<ContractCheck> contract = Optional.empty();
  private Optional<ClientFiles> clients = Optional.empty();

  /** For the compiler. */
  public RpcProcessor() {}

  @Override
  public SourceVersion getSupportedSourceVersion() {
    return SourceVersion.latestSupported();
  }

  @Override
  @SuppressWarnings(
      "DoNotClaimAnnotations") // Unclaimed, they would fail a build with -Xlint:all -Werror.
  public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
    if (compilation == null) {
      compilation = new Compilation(processingEnv);
      contract = ContractCheck.ifRequested(compilation);
      clients = ClientFiles.ifRequested(compilation);
    }
    compilation.startRound(round);
    for (TypeElement annotation : annotations) {
      if (MARKERS.contains(annotation.getSimpleName().toString())) {
        for (Element element : round.getElementsAnnotatedWith(annotation)) {
          waiting.add(Compilation.owner(element).getQualifiedName().toString());
        }
      }
    }
    for (String name : List.copyOf(waiting)) {
      try {
        process(compilation, processingEnv.getElementUtils().getTypeElement(name), round);
        waiting.remove(name);
      } catch (Unresolved e) {
        // It waits. If the type never comes, the compiler reports that itself.
      }
    }
    if (round.processingOver() && waiting.isEmpty() && !compilation.hasFailed()) {
      contract.ifPresent(ContractCheck::finish);
      if (!compilation.hasFailed()) {
        clients.ifPresent(ClientFiles::finish);
      }
    }
    return true;
  }

  private void process(Compilation compilation, TypeElement type, RoundEnvironment round) {
    ServiceReader.Reading reading = ServiceReader.read(compilation, type);
    String names = ParameterNames.print(compilation, type);
    reading.problems().forEach(compilation::report);
    if (reading.problems().stream().anyMatch(Problem::isError) || round.errorRaised()) {
      return;
    }
    try {
      writeResource(type, ParameterNames.fileName(compilation, type), names);
      Service service = reading.service();
      if (service != null) {
        Outputs outputs = Outputs.of(service);
        Outline outline = Outline.of(service);
        Map<String, Object> document = OpenRpcWriter.write(outline);
        for (JavaFile source : outputs.sources()) {
          writeSource(type, source);
        }
        for (Map.Entry<String, ByteBuffer> compiled : outputs.classes().entrySet()) {
          try (OutputStream out =
              processingEnv
                  .getFiler()
                  .createClassFile(compiled.getKey(), type)
                  .openOutputStream()) {
            out.write(compiled.getValue().array());
          }
        }
        writeResource(type, service.openRpcResource(), Json.pretty(document));
        contract.ifPresent(check -> check.add(reading, outline, document));
        clients.ifPresent(files -> files.add(outline));
      }
    } catch (IOException e) {
      compilation.report(
          new Problem(
              type,
              null,
              "Generated files need their names to be free",
              "one could not be written: " + e.getMessage(),
              "Rename the class that is in the way, or the service"));
    }
  }

  private void writeSource(TypeElement origin, JavaFile source) throws IOException {
    String name =
        (source.packageName().isEmpty() ? "" : source.packageName() + ".")
            + source.typeSpec().name();
    // In ASCII, so that it means the same in every source encoding.
    StringBuilder text = new StringBuilder();
    source
        .toString()
        .chars()
        .forEach(c -> text.append(c < 0x80 ? Character.toString(c) : "\\u%04x".formatted(c)));
    try (Writer out = processingEnv.getFiler().createSourceFile(name, origin).openWriter()) {
      out.append(text);
    }
  }

  private void writeResource(TypeElement origin, String name, String text) throws IOException {
    Name pkg = processingEnv.getElementUtils().getPackageOf(origin).getQualifiedName();
    try (OutputStream out =
        processingEnv
            .getFiler()
            .createResource(StandardLocation.CLASS_OUTPUT, pkg, name, origin)
            .openOutputStream()) {
      out.write(text.getBytes(UTF_8));
    }
  }
}
