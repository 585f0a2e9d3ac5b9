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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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
          .filter(
              file ->
                  file.toString()
                      .matches(
                          ".*out.(python.[a-z][^/\\\\]*.__init__\\.py|typescript.[-a-z2]*\\.ts)"))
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
            "python/shop_api/__init__.py",
            "python/http_gate_v2_api/__init__.py",
            "python/queue_/__init__.py",
            "python/import_/__init__.py",
            "typescript/shop-api.ts",
            "typescript/http-gate-v2-api.ts",
            "typescript/queue.ts",
            "typescript/import.ts");
  }

  @Test
  void aFileIsWrittenOnlyWhenItChanges() throws IOException {
    Project project = new Project(folder).add("p.ShopApi", API);
    assertThat(compile(project, "python")).isEmpty();
    Path file =
        Files.setLastModifiedTime(
            folder.resolve("out/python/shop_api/__init__.py"), FileTime.fromMillis(0));
    // As when an IDE compiles the same module into another folder.
    assertThat(compile(new Project(folder).add("p.ShopApi", API), "python")).isEmpty();
    assertThat(Files.getLastModifiedTime(file).toMillis()).isZero();
    assertThat(compile(project.add("p.ShopApi", API.replace("add", "sum")), "python")).isEmpty();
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
    String before = Files.readString(folder.resolve("out/python/shop_api/__init__.py"));
    options[3] = "-Asplat.contract.accept=false";
    Project broken = new Project(folder).add("p.ShopApi", API.replace("int b", "int c"));
    Project besideAMistake =
        new Project(folder)
            .add("p.ShopApi", API.replace("}", "@RpcMethod void more(); }"))
            .add("p.Zoo", "interface Zoo { @RpcMethod Thread f(); }");
    for (Project refused : List.of(broken, besideAMistake)) {
      assertThat(refused.diagnostics(options)).hasSize(1);
      assertThat(folder.resolve("out/python/shop_api/__init__.py")).hasContent(before);
    }
  }

  /** Removes a source, and its classes too, as a build tool does. */
  private static void delete(Project project, String service) throws IOException {
    project.remove("p/" + service + ".java");
    try (Stream<Path> compiled = Files.walk(project.root)) {
      for (Path file :
          compiled.filter(each -> each.getFileName().toString().startsWith(service)).toList()) {
        Files.delete(file);
      }
    }
  }

  private Project compiledShopAndAdmin() throws IOException {
    Project project =
        new Project(folder)
            .add("p.ShopApi", API)
            .add("p.Admin", "interface Admin { @RpcMethod void f(); }");
    assertThat(compile(project, "python")).isEmpty();
    return project;
  }

  @Test
  void pipsCopyOfAServiceThatIsGoneIsRemoved() throws IOException {
    Project project = compiledShopAndAdmin();
    Path copy = Files.createDirectories(folder.resolve("out/python/build/lib/admin"));
    Files.copy(folder.resolve("out/python/admin/__init__.py"), copy.resolve("__init__.py"));
    delete(project, "Admin");
    assertThat(compile(project, "python")).isEmpty();
    assertThat(copy).doesNotExist();
  }

  @Test
  void theFilesOfAServiceThatIsGoneAreRemovedAndNoOthers() throws IOException {
    Project project =
        new Project(folder)
            .add("p.Plain", "class Plain {}")
            .add("p.ShopApi", API)
            .add("p.Admin", "interface Admin { @RpcMethod void f(); }");
    assertThat(compile(project, "python,typescript")).isEmpty();
    Files.createFile(
        Files.createDirectory(folder.resolve("out/python/admin/__pycache__"))
            .resolve("__init__.pyc"));
    Files.writeString(folder.resolve("out/python/mine.py"), "mine = 1");
    delete(project, "Admin");
    assertThat(compile(project, "python,typescript")).isEmpty();
    assertThat(folder.resolve("out/python").toFile().list())
        .containsExactlyInAnyOrder(".splat-files", "_shop_api_rpc", "mine.py", "shop_api");
    assertThat(folder.resolve("out/typescript").toFile().list())
        .containsExactlyInAnyOrder(".splat-files", "_shared", "shop-api.ts");
    delete(project, "ShopApi");
    assertThat(compile(project, "python,typescript")).isEmpty();
    assertThat(folder.resolve("out/python").toFile().list()).containsExactly("mine.py");
  }

  @Test
  void twoModulesCannotShareAFolder() throws IOException {
    assertThat(
            compile(new Project(folder).add("p.Admin", API.replace("ShopApi", "Admin")), "python"))
        .isEmpty();
    for (String service : List.of("q.Admin", "q.Other")) {
      assertThat(
              compile(
                  new Project(folder).add(service, API.replace("ShopApi", service.substring(2))),
                  "python"))
          .singleElement()
          .asString()
          .contains(
              "Each module needs a folder of its own for its clients", "has those of p.Admin");
    }
    assertThat(compile(new Project(folder).add("q.Plain", "class Plain {}"), "python")).isEmpty();
    assertThat(folder.resolve("out/python/admin/__init__.py")).content().contains("from p.Admin.");
  }

  @Test
  void aCompileOfSomeServicesLeavesTheClientsAsTheyWere() throws IOException {
    Project project = compiledShopAndAdmin();
    assertThat(compile(project.using(project).remove("p/Admin.java"), "python"))
        .singleElement()
        .asString()
        .contains("does not include p.Admin");
    assertThat(written())
        .containsExactlyInAnyOrder("python/admin/__init__.py", "python/shop_api/__init__.py");
  }

  @Test
  void aClassThatTwoServicesMapDifferentlyIsDeclaredTwice() throws IOException {
    Project project =
        new Project(folder)
            .add(
                "p.Item",
                "public record Item(@com.google.gson.annotations.SerializedName(\"n\") @RpcName(\"m\") int number) {}")
            .add("p.Box", "public record Box(Item item) {}")
            .add("p.A", "@RpcService(mapping = Mapping.GSON) interface A { @RpcMethod Box f(); }")
            .add("p.B", "@RpcService(mapping = Mapping.SPLAT) interface B { @RpcMethod Box g(); }")
            .add(
                "p.C",
                "@RpcService(mapping = Mapping.SPLAT) interface C { @RpcMethod void h(Box box); }");
    compile(project, "python");
    assertThat(folder.resolve("out/python/b/__init__.py"))
        .content()
        .contains("Box2 as Box", "Item2 as Item");
    assertThat(folder.resolve("out/python/c/__init__.py")).content().contains("Box2 as Box");
    assertThat(folder.resolve("out/python/_a_rpc/model.py"))
        .content()
        .contains("class Box:", "class Box2:")
        .doesNotContain("Box3");
  }

  @ParameterizedTest
  @CsvSource({
    "Acme Shop, 1.0.0, name is \"Acme Shop\"",
    "'', 1.0.0, name is missing",
    "shop, '', version is missing",
    "shop, 1.0.0.Final, version is \"1.0.0.Final\""
  })
  void aPackageNeedsANameAndAVersionThatItsRegistryTakes(String name, String version, String fault)
      throws IOException {
    assertThat(
            new Project(folder)
                .add("p.ShopApi", API)
                .diagnostics(
                    "-Asplat.clients=python",
                    "-Asplat.clients.dir=" + folder,
                    "-Asplat.clients.name=" + name,
                    "-Asplat.clients.version=" + version))
        .singleElement()
        .asString()
        .contains(fault);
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
