package dev.splatrpc.openrpc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.RpcServer;
import dev.splatrpc.ServerBuilder;
import dev.splatrpc.testing.Jvm;
import dev.splatrpc.testing.Line;
import dev.splatrpc.testing.Resources;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Programs that know only OpenRPC, and JSON Schema. {@code .ci/run} installs them. */
@Tag("extended")
@Timeout(120)
class OtherToolsTest {
  @RegisterExtension final Resources resources = new Resources();
  @TempDir Path folder;

  private static ServerBuilder services() {
    return RpcServer.builder()
        .add(new SignaturesDispatcher(new Signatures() {}))
        .add(new BasicsDispatcher(new Basics() {}))
        .add(new ExtrasDispatcher(new Extras() {}))
        .add(new Extras_AsGsonDispatcher(new Extras.AsGson() {}));
  }

  private static String node(Object... arguments) throws IOException, InterruptedException {
    ProcessBuilder command = new ProcessBuilder("node").directory(new File("src/test/openrpc"));
    List.of(arguments).forEach(argument -> command.command().add(argument.toString()));
    return Jvm.run(command);
  }

  @Test
  void everyCallThatIsMadeFromTheDocumentBindsAsMeant() throws Exception {
    int port =
        resources
            .start(services().add(new Basics_RecursiveDispatcher(new Basics.Recursive() {})))
            .port();
    assertThat(node("calls.js", port, Integer.getInteger("openrpc.seed", 20261225), 60))
        .isEqualTo("45 of 45 methods bind as described");
  }

  @Test
  void openRpcsValidatorTakesTheDocumentsAndItsGeneratorsClientsCompile() throws Exception {
    ServerBuilder merged =
        DiscoveryTest.withLambdas(services())
            .add(new DiscoveryTest_RivalDispatcher(new DiscoveryTest.Rival() {}));
    Path generated = Path.of("target/test-classes/dev/splatrpc/openrpc").toAbsolutePath();
    assertThat(
            node(
                "tools.js",
                folder,
                generated.resolve("Signatures.openrpc.json"),
                generated.resolve("Extras.openrpc.json"),
                discovered("Merged", merged)))
        .isEqualTo("ok");
    assertThat(folder.resolve("Signatures/src/index.ts"))
        .content()
        .contains(
            "export type Shape = ShapeCircle | ShapeLabel;",
            "export type NullableSize = Size | Null;",
            "export type BindVariadic = (name: String, labels?: ListOfString) =>",
            "export type WholeRecord = (text: String, limit?: WholeRecordLimit, size?: NullableSize");
  }

  private Path discovered(String name, ServerBuilder server) throws IOException {
    try (Line line = new Line(resources.start(server).port())) {
      return Files.writeString(
          folder.resolve(name + ".json"), DiscoveryTest.discover(line).toString());
    }
  }
}
