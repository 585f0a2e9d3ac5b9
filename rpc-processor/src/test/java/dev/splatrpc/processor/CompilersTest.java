package dev.splatrpc.processor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.processor.clients.Programs;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.ProcessingEnvironment;
import javax.annotation.processing.RoundEnvironment;
import javax.annotation.processing.SupportedAnnotationTypes;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.TypeElement;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The same source gives the same service under every compiler, or an error that names the fix. */
class CompilersTest {
  private static final String API = "public interface Api { @RpcMethod T echo(T value); }";
  private static final String BEAN =
      """
      class Base { public long since = 0; Base() {} Base(List<String>[] all) { since = 1; } Base(String... all) {} }
      public class T extends Base {
        public Optional<String> lang = Optional.of("en"); public boolean admin = false; public int id, size;
        private String mName;
        public T() { size = 0; } public T(java.lang.String name) { this(); mName = name; }
        public String getName() { return mName; } public void setName(String name) { mName = name.strip(); }
      }""";

  @TempDir Path folder;

  private Project project() throws IOException {
    return new Project(folder).add("p.Api", API).add("p.T", BEAN);
  }

  private static String wireOf(Project project) throws IOException {
    return project.generated("p/ApiWire.java") + project.generated("p/Api.openrpc.json");
  }

  private String underJavac() throws IOException {
    String wire = wireOf(project().compile("-Xlint:none"));
    assertThat(wire)
        .contains("kept(\"admin\")", "kept(\"lang\")", "kept(\"size\")", "expected(\"id\")");
    return wire;
  }

  @Test
  void eclipsesCompilerSeesTheDefaults() throws IOException {
    assertThat(wireOf(project().compileWithEcj())).isEqualTo(underJavac());
  }

  @Test
  void andThoseThatLombokMoves() throws Exception {
    String source =
        """
       @lombok.Value @lombok.Builder public class T {
         @lombok.Data @lombok.NoArgsConstructor @lombok.AllArgsConstructor public static class Line { private int quantity = 0; private int id; }
         @lombok.Builder.Default int page = 0; @lombok.Builder.Default Optional<String> note = Optional.empty(); @lombok.Singular List<Line> lines; long id;
       }""";
    String processors =
        "lombok.launch.AnnotationProcessorHider$AnnotationProcessor,"
            + RpcProcessor.class.getName();
    Project javac =
        new Project(folder).add("p.Api", API).add("p.T", source).compile("-processor", processors);
    Project ecj = new Project(folder).add("p.Api", API).add("p.T", source);
    // Lombok joins Eclipse's compiler as an agent, and so in a process of its own.
    Programs.run(
        ecj.root,
        Map.of(),
        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
        "-javaagent:"
            + Path.of(lombok.Data.class.getProtectionDomain().getCodeSource().getLocation().toURI())
            + "=ECJ",
        "-cp",
        Project.CLASS_PATH,
        "org.eclipse.jdt.internal.compiler.batch.Main",
        "-17",
        "-nowarn",
        "-d",
        "classes",
        "-s",
        ".",
        "-processor",
        RpcProcessor.class.getName(),
        "src");
    assertThat(wireOf(ecj))
        .contains("kept(\"page\")", "kept(\"quantity\")")
        .isEqualTo(wireOf(javac));
  }

  /** Gives the processor its environment behind a proxy, as IntelliJ IDEA does. */
  @SupportedAnnotationTypes("dev.splatrpc.annotations.*")
  public static class Wrapper extends AbstractProcessor {
    private final RpcProcessor ours = new RpcProcessor();

    @Override
    public SourceVersion getSupportedSourceVersion() {
      return SourceVersion.latest();
    }

    @Override
    public synchronized void init(ProcessingEnvironment environment) {
      super.init(environment);
      ours.init(wrap(environment));
    }

    ProcessingEnvironment wrap(ProcessingEnvironment environment) {
      return (ProcessingEnvironment)
          Proxy.newProxyInstance(
              getClass().getClassLoader(),
              new Class<?>[] {ProcessingEnvironment.class},
              (proxy, method, arguments) -> method.invoke(environment, arguments));
    }

    @Override
    public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
      ours.process(annotations, round);
      return false;
    }
  }

  /** Keeps the environment where the processor cannot find it. */
  @SupportedAnnotationTypes("dev.splatrpc.annotations.*")
  public static final class OpaqueWrapper extends Wrapper {
    @Override
    ProcessingEnvironment wrap(ProcessingEnvironment environment) {
      List<ProcessingEnvironment> hidden = List.of(environment);
      return (ProcessingEnvironment)
          Proxy.newProxyInstance(
              getClass().getClassLoader(),
              new Class<?>[] {ProcessingEnvironment.class},
              (proxy, method, arguments) -> method.invoke(hidden.get(0), arguments));
    }
  }

  @Test
  void soDoesAWrappedJavac() throws IOException {
    assertThat(wireOf(project().compile("-Xlint:none", "-processor", Wrapper.class.getName())))
        .isEqualTo(underJavac());
  }

  @Test
  void aCompilerThatShowsNoCodeRefusesAClassAndTakesARecord() throws IOException {
    String[] options = {"-Xlint:none", "-processor", OpaqueWrapper.class.getName()};
    assertThat(project().diagnostics(options))
        .isNotEmpty()
        .allSatisfy(
            error ->
                assertThat(error)
                    .contains("this compiler does not show that of p.", "Compile with javac"));
    new Project(folder).add("p.Api", API).add("p.T", "public record T(int id) {}").compile(options);
  }

  @Test
  void aClassOnTheSourcePathIsReadFromItsSource() throws IOException {
    Project values = new Project(folder).add("p.T", BEAN);
    Project project =
        new Project(folder)
            .add("p.Api", API)
            .compile(
                "-Xlint:none",
                "-implicit:class",
                "-sourcepath",
                values.root.resolve("src").toString());
    assertThat(wireOf(project)).isEqualTo(underJavac());
  }

  @Test
  void aServiceThatIsProcessedFromItsClassFileKeepsItsNames() throws IOException {
    Project compiled = project().compile("-Xlint:none");
    Project again =
        new Project(folder).using(compiled).processingClass("p.Api").compile("-proc:only");
    assertThat(again.generated("p/ApiWire.java"))
        .contains("param(\"value\"")
        .doesNotContain("arg0");
  }
}
