package dev.splatrpc.gradle;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** After each of a seeded series of edits, what Gradle has built equals a clean build by javac. */
@Tag("extended")
@Timeout(600)
class EditsTest {
  private static final String LIBRARIES =
      """
      dependencies {
        api 'com.fasterxml.jackson.core:jackson-annotations:2.23'
        compileOnly 'org.projectlombok:lombok:1.18.48'
        annotationProcessor 'org.projectlombok:lombok:1.18.48'
      }
      """;

  /** Each leaves the signatures of the classes as they were, or else the service's own file. */
  enum Edit {
    HIDE_A_PRIVATE_FIELD,
    REMOVE_AN_INITIALIZER,
    REMOVE_LOMBOKS_INITIALIZER,
    RENAME_A_PARENTS_PARAMETER,
    ADD_A_METHOD_TO_A_SUBTYPE,
    DELETE_A_SERVICE
  }

  @TempDir Path folder;
  private final Set<Edit> made = EnumSet.noneOf(Edit.class);

  private String unless(Edit edit, String before, String after) {
    return made.contains(edit) ? after : before;
  }

  /** Writes the sources, with the types that the services reach in the project {@code model}. */
  private void write(Build build, String model) throws IOException {
    build
        .source(
            model,
            "User",
            """
        public class User {
          public Optional<String> lang = Optional.of("en"); public boolean admin %s; %s private String token;
          public String getToken() { return token; } public void setToken(String token) { this.token = token; }
        }"""
                .formatted(
                    unless(Edit.REMOVE_AN_INITIALIZER, "= false", ""),
                    unless(
                        Edit.HIDE_A_PRIVATE_FIELD,
                        "",
                        "@com.fasterxml.jackson.annotation.JsonIgnore")))
        .source(
            model,
            "Line",
            "@lombok.Data public class Line { private int quantity"
                + unless(Edit.REMOVE_LOMBOKS_INITIALIZER, " = 1", "")
                + "; }")
        .source(
            model,
            "Parent",
            "public interface Parent { @RpcMethod User find(long "
                + unless(Edit.RENAME_A_PARENTS_PARAMETER, "id", "key")
                + "); }")
        .source("api/", "Event", "public sealed interface Event permits Placed {}")
        .source(
            "api/",
            "Placed",
            "@RpcName(\"placed\") public record Placed(Line line) implements Event {"
                + unless(Edit.ADD_A_METHOD_TO_A_SUBTYPE, "", "public int one() { return 1; }")
                + "}")
        .source(
            "api/",
            "Events",
            "public interface Events extends Parent { @RpcMethod Event next(long customerId); }")
        .source("api/", "Admin", "public interface Admin { @RpcMethod void ban(User user); }");
    if (made.contains(Edit.DELETE_A_SERVICE)) {
      Files.delete(build.root().resolve("api/src/main/java/p/Admin.java"));
    }
  }

  @ParameterizedTest(name = "with the plugin and a sibling project: {0}")
  @ValueSource(booleans = {false, true})
  void everyBuildEqualsACleanOneByJavac(boolean plugin) throws Exception {
    Build build =
        Build.create(Files.createDirectory(folder.resolve("gradle")), "api", "model")
            .file("model/build.gradle", Build.TWO_LINES + LIBRARIES)
            .file(
                "api/build.gradle",
                plugin
                    ? Build.PLUGIN
                        + LIBRARIES
                        + "dependencies { api project(':model') }\nsplat { clients = ['python', 'typescript']; clientsDir = file('clients') }"
                    : Build.TWO_LINES + LIBRARIES);
    List<Edit> edits = new ArrayList<>(List.of(Edit.values()));
    Collections.shuffle(edits, new Random(Long.getLong("edits.seed", 20261231)));
    // Undoing them in reverse passes through states that the cache holds.
    for (int i = edits.size() - 1; i >= 0; i--) {
      edits.add(edits.get(i));
    }
    for (int step = 0; step <= edits.size(); step++) {
      if (step > 0 && !made.add(edits.get(step - 1))) {
        made.remove(edits.get(step - 1));
      }
      write(build, plugin ? "model/" : "api/");
      String log =
          step == edits.size()
              ? build.succeeds("clean", ":api:classes")
              : build.succeeds(":api:classes");
      assertThat(log.contains(":api:compileJava FROM-CACHE"))
          .as(log)
          .isEqualTo(step > Edit.values().length);
      assertThat(generatedIn(build.root().resolve("api")))
          .as("after %s", made)
          .containsKey("EventsWire.java")
          .isEqualTo(generatedIn(byJavac(build.root(), plugin)));
    }
  }

  /** Compiles each project anew, and returns the output of {@code api}. */
  private Path byJavac(Path root, boolean plugin) throws IOException {
    Path model = Files.createTempDirectory(folder, "model");
    Path api = Files.createTempDirectory(folder, "api");
    if (plugin) {
      javac(root.resolve("model/src"), model, model);
      javac(
          root.resolve("api/src"),
          api,
          model,
          "-Asplat.clients=python,typescript",
          "-Asplat.clients.dir=" + api);
    } else {
      javac(root.resolve("api/src"), api, model);
    }
    return api;
  }

  private static void javac(Path sources, Path output, Path library, String... options)
      throws IOException {
    List<String> arguments = new ArrayList<>(List.of(options));
    arguments.addAll(
        List.of(
            "-processor",
            "lombok.launch.AnnotationProcessorHider$AnnotationProcessor,dev.splatrpc.processor.RpcProcessor",
            "-d",
            output.toString(),
            "-cp",
            library + File.pathSeparator + System.getProperty("java.class.path")));
    filesIn(sources).forEach(file -> arguments.add(file.toString()));
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(null, printed, printed, arguments.toArray(String[]::new));
    assertThat(status).as(printed.toString(StandardCharsets.UTF_8)).isZero();
  }

  /**
   * Returns the text of all that the processor wrote under a folder. The key is a file's name, or
   * for a client its path below the folder of its language.
   */
  private static Map<String, String> generatedIn(Path project) throws IOException {
    Map<String, String> texts = new TreeMap<>();
    for (Path file : filesIn(project)) {
      String path = project.relativize(file).toString();
      if (path.matches(".*\\.(java|json|rpc-names|py|ts)")
          && !path.matches("(src|build/tmp|build/generated/splat)/.*")) {
        texts.put(path.replaceFirst("(.*/)?(python|typescript)/|.*/", ""), Files.readString(file));
      }
    }
    return texts;
  }

  private static List<Path> filesIn(Path root) throws IOException {
    try (Stream<Path> files = Files.walk(root)) {
      return files.filter(Files::isRegularFile).toList();
    }
  }
}
