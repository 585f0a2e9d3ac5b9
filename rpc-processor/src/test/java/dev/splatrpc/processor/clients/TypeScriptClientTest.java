package dev.splatrpc.processor.clients;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Compiles generated TypeScript clients, and runs the tests in {@code src/test/clients/typescript}
 * on them.
 */
@Tag("extended")
@Timeout(180)
class TypeScriptClientTest {
  private static Servers servers;

  @BeforeAll
  static void compile(@TempDir Path folder) throws Exception {
    servers = new Servers(folder, "typescript");
    servers.environment.put(
        "NODE_EXTRA_CA_CERTS", servers.folder.resolve("certificate.pem").toString());
    Files.createSymbolicLink(
        folder.resolve("node_modules"), Servers.SOURCES.resolve("node_modules"));
    Files.copy(Servers.SOURCES.resolve("package.json"), folder.resolve("package.json"));
    tsc("{'noEmit': false, 'skipLibCheck': true, 'types': ['node']}", "[]");
  }

  /** Uses the strictest options, which are in the project's own {@code tsconfig.json}. */
  private static String tsc(String options, String excluded) throws Exception {
    String config = "{'extends': '%s', 'compilerOptions': %s, 'include': ['*.ts'], 'exclude': %s}";
    Files.writeString(
        servers.folder.resolve("tsconfig.json"),
        config
            .formatted(Servers.SOURCES.resolve("tsconfig.json"), options, excluded)
            .replace('\'', '"'));
    return Programs.run(
        servers.folder,
        Map.of(),
        Servers.SOURCES.resolve("node_modules/.bin/tsc").toString(),
        "--listFiles");
  }

  @AfterAll
  static void stop() throws IOException {
    servers.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'lib': ['es2020', 'dom']}",
        "{'lib': ['es2022'], 'types': ['node'], 'skipLibCheck': true}"
      })
  void theClientsNeedOnlyABrowsersTypesOrNodes(String options) throws Exception {
    assertThat(tsc(options, "['*.test.ts', 'ports.ts']")).contains("shop-api.ts");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--no-experimental-websocket", "--experimental-websocket"})
  void theClientsWorkInNode(String socket) throws Exception {
    assertThat(node(socket, "node.test.js")).containsPattern("# pass [2-9]\\d\n# fail 0");
  }

  @Test
  void theClientsWorkInChromium() throws Exception {
    assertThat(node("--no-experimental-websocket", "browser.test.js"))
        .contains("# pass 1\n# fail 0");
  }

  private static String node(String option, String script) throws Exception {
    return Programs.run(
        servers.folder, servers.environment, "node", option, "--test-reporter=tap", script);
  }
}
