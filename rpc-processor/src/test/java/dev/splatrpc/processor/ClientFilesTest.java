package dev.splatrpc.processor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The options that ask for clients in other languages, and the files that they give. */
class ClientFilesTest {
  private static final String API =
      "public interface ShopApi { @RpcMethod int add(int a, int b); }";

  @TempDir Path folder;

  private List<String> compile(Project project, String languages) throws IOException {
    return project.diagnostics(
        "-Asplat.clients=" + languages, "-Asplat.clients.dir=" + folder.resolve("out"));
  }

  private List<String> written() throws IOException {
    try (Stream<Path> files = Files.walk(folder.resolve("out"))) {
      return files
          .filter(Files::isRegularFile)
          .map(file -> folder.resolve("out").relativize(file).toString().replace('\\', '/'))
          .toList();
    }
  }

  @Test
  void eachServiceGetsAFileInEachLanguage() throws IOException {
    Project project =
        new Project(folder)
            .add("p.ShopApi", API)
            .add("p.HTTPGate", "class HTTPGate { interface V2Api { @RpcMethod void f(); } }")
            .add("p.Queue", "interface Queue { @RpcMethod void f(); }")
            .add("p.Import", "interface Import { @RpcMethod void f(); }");
    assertThat(compile(project, "python, TypeScript")).isEmpty();
    assertThat(written())
        .containsExactlyInAnyOrder(
            "python/shop_api.py",
            "python/http_gate_v2_api.py",
            "python/queue_.py",
            "python/import_.py",
            "typescript/shop-api.ts",
            "typescript/http-gate-v2-api.ts",
            "typescript/queue.ts",
            "typescript/import.ts");
  }

  @Test
  void aFileIsWrittenOnlyWhenItChanges() throws IOException {
    assertThat(compile(new Project(folder).add("p.ShopApi", API), "python")).isEmpty();
    Path file =
        Files.setLastModifiedTime(folder.resolve("out/python/shop_api.py"), FileTime.fromMillis(0));
    assertThat(compile(new Project(folder).add("p.ShopApi", API), "python")).isEmpty();
    assertThat(Files.getLastModifiedTime(file).toMillis()).isZero();
    assertThat(
            compile(new Project(folder).add("moved.ShopApi", API.replace("add", "sum")), "python"))
        .isEmpty();
    assertThat(file)
        .content(UTF_8)
        .contains("def sum(self, a: int, b: int) -> int:")
        .doesNotContain("def add(");
  }

  @Test
  void aRefusedBuildLeavesTheClientsAsTheyWere() throws IOException {
    String[] options = {
      "-Asplat.clients=python",
      "-Asplat.clients.dir=" + folder.resolve("out"),
      "-Asplat.contract=" + folder.resolve("contract.json"),
      "-Asplat.contract.accept=true"
    };
    new Project(folder).add("p.ShopApi", API).compile(options);
    String before = Files.readString(folder.resolve("out/python/shop_api.py"));
    options[3] = "-Asplat.contract.accept=false";
    Project broken = new Project(folder).add("p.ShopApi", API.replace("int b", "int c"));
    Project besideAMistake =
        new Project(folder)
            .add("p.ShopApi", API.replace("}", "@RpcMethod void more(); }"))
            .add("p.Zoo", "interface Zoo { @RpcMethod Thread f(); }");
    for (Project refused : List.of(broken, besideAMistake)) {
      assertThat(refused.diagnostics(options)).hasSize(1);
      assertThat(folder.resolve("out/python/shop_api.py")).hasContent(before);
    }
  }

  @Test
  void twoServicesCannotShareAFile() throws IOException {
    assertThat(
            compile(new Project(folder).add("p.ShopApi", API).add("q.ShopApi", API), "typescript"))
        .singleElement()
        .asString()
        .startsWith(
            "ShopApi.java:1: Each service needs a file name of its own, but p.ShopApi has ");
  }

  @Test
  void aUsersOwnFileIsNotReplaced() throws IOException {
    Path file =
        Files.writeString(
            Files.createDirectories(folder.resolve("out/python")).resolve("shop_api.py"),
            "mine = 1");
    assertThat(compile(new Project(folder).add("p.ShopApi", API), "python"))
        .singleElement()
        .asString()
        .startsWith("ShopApi.java:1: A client replaces only a file that was generated");
    assertThat(file).hasContent("mine = 1");
  }

  @Test
  void aFolderThatCannotBeMadeIsReported() throws IOException {
    Files.writeString(folder.resolve("out"), "a file");
    assertThat(compile(new Project(folder).add("p.ShopApi", API), "python"))
        .singleElement()
        .asString()
        .startsWith("ShopApi.java:1: Clients need a folder that can be written");
  }

  @Test
  void optionsThatCannotWorkAreErrors() throws IOException {
    Project project = new Project(folder).add("p.ShopApi", API);
    assertThat(compile(project, "python,ruby"))
        .singleElement()
        .asString()
        .contains("-Asplat.clients names \"ruby\"");
    assertThat(project.diagnostics("-Asplat.clients=python"))
        .singleElement()
        .asString()
        .contains("Add -Asplat.clients.dir=DIR");
    assertThat(project.diagnostics("-Asplat.clients.dir=" + folder))
        .singleElement()
        .asString()
        .contains("is given alone");
    assertThat(compile(project, "")).isEmpty();
    assertThat(folder.resolve("out")).doesNotExist();
  }
}
