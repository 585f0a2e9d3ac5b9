package dev.splatrpc.processor;

import com.google.auto.service.AutoService;
import dev.splatrpc.processor.contract.ContractCheck;
import dev.splatrpc.processor.json.Json;
import dev.splatrpc.processor.model.Service;
import dev.splatrpc.processor.openrpc.OpenRpcWriter;
import dev.splatrpc.processor.outline.Outline;
import dev.splatrpc.processor.read.ServiceReader;
import dev.splatrpc.processor.read.classes.ParameterNames;
import dev.splatrpc.processor.read.compiler.Annotated;
import dev.splatrpc.processor.read.compiler.Compilation;
import dev.splatrpc.processor.read.compiler.Gradle;
import dev.splatrpc.processor.read.compiler.Problem;
import dev.splatrpc.processor.read.compiler.Unresolved;
import dev.splatrpc.processor.read.types.MapperFallback;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.Processor;
import javax.annotation.processing.RoundEnvironment;
import javax.annotation.processing.SupportedOptions;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.TypeElement;
import javax.tools.Diagnostic;
import org.jspecify.annotations.Nullable;

/**
 * Writes a client, a dispatcher, codecs and an OpenRPC document for each service.
 *
 * <p>It does not register with Gradle as incremental. A service's wire depends on the source of
 * every class that it reaches, which an incremental compile would replace with class files.
 */
@AutoService(Processor.class)
@SupportedOptions({
  ContractCheck.FILE_OPTION,
  ContractCheck.ACCEPT_OPTION,
  ClientOptions.LANGUAGES,
  ClientOptions.FOLDER,
  ClientOptions.NAME,
  ClientOptions.VERSION,
  Gradle.PLUGIN_OPTION
})
public final class RpcProcessor extends AbstractProcessor {
  private static final Set<String> MARKERS =
      Set.of(Annotated.PACKAGE + "RpcMethod", Annotated.PACKAGE + "RpcService");

  private static final Pattern CLAIMABLE = Pattern.compile("(dev\\.splatrpc|java\\.lang)\\..*");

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

  /**
   * A contract must be checked, and old clients removed, even when the last of our annotations has
   * been deleted.
   */
  @Override
  public Set<String> getSupportedAnnotationTypes() {
    return isInitialized()
            && Stream.of(ContractCheck.FILE_OPTION, ClientOptions.LANGUAGES)
                .anyMatch(processingEnv.getOptions()::containsKey)
        ? Set.of("*")
        : Set.of(Annotated.PACKAGE + "*", MapperFallback.ANNOTATION);
  }

  @Override
  @SuppressWarnings(
      "DoNotClaimAnnotations") // Unclaimed, they would fail a build with -Xlint:all -Werror.
  public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
    if (compilation == null) {
      compilation = new Compilation(processingEnv);
      start(compilation);
    }
    compilation.startRound(round);
    for (TypeElement annotation : annotations) {
      if (MARKERS.contains(annotation.getQualifiedName().toString())) {
        round
            .getElementsAnnotatedWith(annotation)
            .forEach(
                element -> waiting.add(Compilation.owner(element).getQualifiedName().toString()));
      }
    }
    for (String name : List.copyOf(waiting)) {
      try {
        process(compilation, compilation.elements.getTypeElement(name), round);
        waiting.remove(name);
      } catch (Unresolved e) {
        // It waits. If the type never comes, the compiler reports that itself.
      }
    }
    if (round.processingOver() && waiting.isEmpty() && !compilation.hasFailed()) {
      contract.ifPresent(ContractCheck::finish);
      clients.ifPresent(ClientFiles::finish);
    }
    // With a contract or clients we are shown every annotation, and must leave other processors
    // theirs.
    return !annotations.isEmpty()
        && annotations.stream().map(String::valueOf).allMatch(CLAIMABLE.asMatchPredicate());
  }

  private void start(Compilation compilation) {
    contract = ContractCheck.ifRequested(compilation);
    clients = ClientFiles.ifRequested(compilation, processingEnv.getFiler());
    if (compilation.lacksGradlePlugin() && (contract.isPresent() || clients.isPresent())) {
      compilation.print(
          Diagnostic.Kind.ERROR,
          Gradle.RULE
              + ", but it cannot see the contract or the clients in a compiler argument. "
              + Gradle.FIX
              + ", and set them in its splat block.");
    }
  }

  private void process(Compilation compilation, TypeElement type, RoundEnvironment round) {
    ServiceReader.Reading reading = ServiceReader.read(compilation, type);
    String names = ParameterNames.print(compilation, type);
    reading.problems().forEach(compilation::report);
    if (reading.problems().stream().anyMatch(Problem::isError) || round.errorRaised()) {
      return;
    }
    try {
      GeneratedFiles files = new GeneratedFiles(compilation, processingEnv.getFiler(), type);
      files.writeResource(ParameterNames.fileName(compilation, type), names);
      Service service = reading.service();
      if (service != null) {
        Outline outline = Outline.of(service);
        Map<String, Object> document = OpenRpcWriter.write(outline);
        files.writeCode(service);
        files.writeResource(service.openRpcResource(), Json.pretty(document));
        contract.ifPresent(check -> check.add(reading, outline, document));
        clients.ifPresent(all -> all.add(service));
      }
    } catch (IOException e) {
      compilation.report(
          new Problem(
              type,
              "Generated files need their names to be free",
              "one could not be written: " + e.getMessage(),
              "Rename the class that is in the way, or the service"));
    }
  }
}
