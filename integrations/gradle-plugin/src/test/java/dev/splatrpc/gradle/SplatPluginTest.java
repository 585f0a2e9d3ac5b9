package dev.splatrpc.gradle;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("extended")
@Timeout(600)
class SplatPluginTest {
  private static final String API = "public interface Api { @RpcMethod int add(int a, int b); }";
  private static final String ACCEPT = "-Psplat.contract.accept=true";
  private static final String NEEDS_PLUGIN = "Apply the Gradle plugin dev.splatrpc";

  @TempDir Path root;

  @Test
  void theContractIsCheckedWhateverChanges() throws Exception {
    Build build =
        Build.create(root)
            .file(
                "build.gradle",
                Build.PLUGIN + "splat { contract = file('contract.json'); clients = ['python'] }")
            .source("", "Api", API)
            .source("", "Other", "class Other {}");
    Path contract = root.resolve("contract.json");
    assertThat(build.fails("classes")).contains("it is missing", ACCEPT);
    build.succeeds("classes", ACCEPT);
    build.succeeds("classes");
    assertThat(build.succeeds("classes"))
        .contains(":compileJava UP-TO-DATE", "Reusing configuration cache");

    String accepted = Files.readString(contract);
    Files.writeString(contract, accepted.replace("\"name\": \"b\"", "\"name\": \"c\""));
    assertThat(build.fails("classes")).contains("the parameter 'c' is now 'b'");
    build.succeeds("classes", ACCEPT);
    assertThat(contract).hasContent(accepted);

    Files.delete(root.resolve("src/main/java/p/Api.java"));
    assertThat(build.fails("classes")).contains("the service p.Api is gone");
    assertThat(root.resolve("build/splat/clients/python/api/__init__.py"))
        .content()
        .contains("def add(");
    Files.delete(root.resolve("src/main/java/p/Other.java"));
    assertThat(build.fails("classes")).contains("this project has no source");
  }

  @Test
  void pipsCopyOfAServiceThatIsGoneIsRemoved() throws Exception {
    Build build =
        Build.create(root)
            .file("build.gradle", Build.PLUGIN + "splat { clients = ['python'] }")
            .source("", "Api", API);
    build.succeeds("compileJava");
    Path python = root.resolve("build/splat/clients/python");
    Path copy = Files.createDirectories(python.resolve("build/lib/api"));
    Files.copy(python.resolve("api/__init__.py"), copy.resolve("__init__.py"));
    Files.delete(root.resolve("src/main/java/p/Api.java"));
    build.source("", "Shop", API.replace("Api", "Shop")).succeeds("compileJava");
    assertThat(copy).doesNotExist();
  }

  @Test
  void aUsersOwnFilesAmongTheClientsAreLeftAlone() throws Exception {
    Build build =
        Build.create(root)
            .file(
                "build.gradle",
                Build.PLUGIN + "splat { clients = ['python']; clientsDir = file('web') }")
            .source("", "Api", API)
            .file("web/python/mine.py", "mine = 1");
    build.succeeds("compileJava");
    Files.delete(root.resolve("src/main/java/p/Api.java"));
    build.source("", "Shop", API.replace("Api", "Shop")).succeeds("compileJava");
    assertThat(root.resolve("web/python").toFile().list())
        .containsExactlyInAnyOrder("mine.py", "shop", "_shop_rpc");
    assertThat(build.source("", "Mine", API.replace("Api", "Mine")).fails("compileJava"))
        .contains("replaces only a file that was generated");
    assertThat(root.resolve("web/python/mine.py")).hasContent("mine = 1");
  }

  @Test
  void aProjectsClientsAreAPackageInAFolderOfTheirOwn() throws Exception {
    String splat =
        Build.PLUGIN
            + "version = '1.2'\nsplat { clients = ['python']; clientsName = 'acme'; clientsDir = rootProject.file('web') }";
    Build build =
        Build.create(root, "first", "second")
            .file("first/build.gradle", splat)
            .source("first/", "Api", API)
            .file("second/build.gradle", splat)
            .source("second/", "Api", API);
    build.succeeds(":first:compileJava");
    assertThat(root.resolve("web/python/pyproject.toml"))
        .content()
        .contains("name = \"acme\"", "version = \"1.2.0\"");
    assertThat(build.fails(":second:compileJava"))
        .contains("Each project needs a folder of its own");
  }

  @Test
  void aBuildThatNeedsThePluginAndLacksItSaysSo() throws Exception {
    String sibling = "dependencies { api project(':model') }\n";
    Build build =
        Build.create(root, "model")
            .file("model/build.gradle", Build.TWO_LINES)
            .source("model/", "User", "public class User { public String name; }")
            .file("build.gradle", Build.TWO_LINES + sibling)
            .source("", "Api", "public interface Api { @RpcMethod List<User> all(); }");
    assertThat(build.fails("classes")).contains("a change inside p.User", NEEDS_PLUGIN);
    build.source("", "Api", API).succeeds("classes");
    for (String options :
        new String[] {
          "'-Asplat.contract=contract.json'", "'-Asplat.clients=python', '-Asplat.clients.dir=out'"
        }) {
      build.file(
          "build.gradle",
          Build.TWO_LINES + "compileJava.options.compilerArgs += [" + options + "]");
      assertThat(build.fails("classes")).contains(NEEDS_PLUGIN);
    }
  }

  @Test
  void aServiceInTheTestsMayUseTheMainClasses() throws Exception {
    Build.create(root)
        .file("build.gradle", Build.PLUGIN)
        .source("", "User", "public class User { public String name; }")
        .file(
            "src/test/java/p/Fake.java",
            "package p; interface Fake { @dev.splatrpc.annotations.RpcMethod User get(); }")
        .succeeds("testClasses");
    assertThat(root.resolve("build/classes/java/test/p/FakeClient.class")).exists();
  }

  @ParameterizedTest(name = "with the plugin: {0}")
  @ValueSource(booleans = {false, true})
  void kotlinsDefaultsWorkUnderKapt(boolean plugin) throws Exception {
    String script =
        "plugins { id 'application'; %s id 'org.jetbrains.kotlin.jvm'; id 'org.jetbrains.kotlin.kapt' }\napplication.mainClass = 'p.MainKt'\n%s";
    String twoLines =
        "dependencies { implementation 'dev.splatrpc:rpc-runtime:%s'; kapt 'dev.splatrpc:rpc-processor:%1$s' }"
            .formatted(Build.VERSION);
    String source =
        """
        package p
        import dev.splatrpc.*
        import dev.splatrpc.annotations.*
        data class Item(val name: String, val n: Int = 3, val until: Long = n + 10L, val tags: List<String> = listOf(name), val marks: IntArray? = null)
        fun interface Api { @RpcMethod fun show(item: Item): String }
        fun main() {
          RpcServer.builder().add(ApiDispatcher { it.toString() }).listen(0).start().use { server ->
            RpcChannel.connect("tcp://127.0.0.1:" + server.port()).use { println(it.call("show", listOf(mapOf("name" to "tea")), mapOf<String, Any>())) }
          }
        }""";
    Build build =
        Build.create(root)
            .file("src/main/kotlin/Main.kt", source)
            .file(
                "build.gradle",
                plugin
                    ? script.formatted(
                        "id 'dev.splatrpc' version '" + Build.VERSION + "';",
                        "splat { clients = ['python']; contract = file('contract.json') }")
                    : script.formatted("", twoLines));
    assertThat(build.succeeds("run", ACCEPT))
        .contains("Item(name=tea, n=3, until=13, tags=[tea], marks=null)");
    build.file("src/main/kotlin/Main.kt", source.replace("n: Int = 3", "n: Int = 4"));
    assertThat(build.succeeds("run")).contains("n=4, until=14");
    if (plugin) {
      assertThat(build.succeeds("clean", "classes")).contains(":kaptKotlin FROM-CACHE");
      assertThat(root.resolve("build/splat/clients/python/api/__init__.py"))
          .content()
          .contains("def show(");
      assertThat(
              build
                  .file("src/main/kotlin/Main.kt", source.replace("item: Item", "thing: Item"))
                  .fails("classes"))
          .contains("the parameter 'item' is now 'thing'");
    }
  }
}
