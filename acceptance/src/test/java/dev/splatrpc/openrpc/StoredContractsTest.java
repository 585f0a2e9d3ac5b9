package dev.splatrpc.openrpc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Contract files that earlier processors wrote for this package's services. None is renewed. */
class StoredContractsTest {
  static final Path RELEASED = Path.of("src/test/openrpc/contract-0.1.0.json");
  private static final Path LAST_OF_FORMAT_1 = Path.of("src/test/openrpc/contract-format-1.json");
  private static final Path SOURCES = Path.of("src/test/java/dev/splatrpc/openrpc");
  private static final List<String> EARLY = List.of("Signatures.java", "Basics.java");

  @TempDir Path folder;

  /** Returns what each error found. */
  private List<String> compile(
      Path contract, boolean accept, List<String> names, Map<String, String> edits)
      throws IOException {
    Path root = Files.createTempDirectory(folder, "project");
    List<Path> files = new ArrayList<>();
    for (String name : names) {
      String source = Files.readString(SOURCES.resolve(name));
      for (Map.Entry<String, String> edit : edits.entrySet()) {
        assertThat(source).contains(edit.getKey());
        source = source.replace(edit.getKey(), edit.getValue());
      }
      files.add(Files.writeString(root.resolve(name), source));
    }
    JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
    DiagnosticCollector<JavaFileObject> found = new DiagnosticCollector<>();
    List<String> options =
        List.of(
            "-proc:only",
            "-processor",
            "dev.splatrpc.processor.RpcProcessor",
            "-d",
            root.toString(),
            "-Asplat.contract=" + contract,
            "-Asplat.contract.accept=" + accept);
    try (StandardJavaFileManager manager = javac.getStandardFileManager(null, null, UTF_8)) {
      javac
          .getTask(null, manager, found, options, null, manager.getJavaFileObjectsFromPaths(files))
          .call();
    }
    return found.getDiagnostics().stream()
        .filter(diagnostic -> diagnostic.getKind() == Diagnostic.Kind.ERROR)
        .map(
            error ->
                error.getMessage(Locale.ROOT).replaceFirst(".*?, but in (.*?)\\. [A-Z].*", "$1"))
        .toList();
  }

  /** Returns the release's file, as it is or once today's processor has accepted it anew. */
  private Path released(boolean renewed) throws IOException {
    Path contract = Files.copy(RELEASED, folder.resolve("contract.json"));
    assertThat(compile(contract, renewed, EARLY, Map.of())).isEmpty();
    assertThat(Files.readString(contract).contains("\"x-splat-format\": 1")).isEqualTo(!renewed);
    return contract;
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void onlyTrueBreaksAreFound(boolean renewed) throws IOException {
    Path contract = released(renewed);
    assertThat(compile(contract, false, EARLY, Map.of())).isEmpty();
    Map<String, String> signatures =
        Map.of(
            "@Default(\"first\") String a, int b", "int b, @Default(\"first\") String a",
            "String... labels", "List<String> labels",
            "@KeywordOnly String city", "@KeywordOnly int city",
            "List<String> items", "List<Integer> items",
            "Circle(int radius)", "Circle(short radius)",
            "bindPlain(int a", "bindPlain(long a");
    assertThat(compile(contract, false, List.of("Signatures.java"), signatures))
        .containsExactlyInAnyOrder(
            "'bindOptionalFirst' the parameter 'a' has changed position",
            "'bindOptionalFirst' the parameter 'b' has changed position",
            "'bindVariadic' the parameter 'labels' has changed position",
            "'bindKeywordOnly' city changes type",
            "'wholeList' items[] changes type",
            "'wholeUnion' shape.radius changes type");
    Map<String, String> types =
        Map.of(
            "LocalDate date", "Instant date",
            "@Nullable Integer boxed", "Integer boxed",
            "Map<Integer, String>", "Map<UUID, String>",
            "public long id", "public long key");
    assertThat(compile(contract, false, List.of("Basics.java"), types))
        .containsExactlyInAnyOrder(
            "'echoTimes' value.date changes type",
            "'echoTimes' the result.date changes type",
            "'echoScalars' value.boxed may be null on only one side",
            "'echoKeys' value.byInt changes its keys",
            "'echoKeys' the result.byInt changes its keys",
            "'echoBean' value.key seems to be renamed",
            "'echoBean' the result.id seems to be renamed");
  }

  @Test
  void theTypesThatCameLaterGiveNoFalseBreak() throws IOException {
    List<String> extras = List.of("Extras.java");
    assertThat(compile(LAST_OF_FORMAT_1, false, extras, Map.of())).isEmpty();
    assertThat(
            compile(
                LAST_OF_FORMAT_1, false, extras, Map.of("Currency currency", "Locale currency")))
        .containsExactlyInAnyOrder(
            "'echoJdk' value.currency changes type", "'echoJdk' the result.currency changes type");
  }
}
