package dev.splatrpc.mcp;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.Authenticator;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the official TypeScript client. It needs {@code npm install} in {@code src/test/peers}. */
@Tag("extended")
class TypeScriptClientTest {
  @TempDir Path folder;

  @Test
  void overStdio() throws Exception {
    run(Programs.java(AllTools.class));
  }

  @Test
  void overStreamableHttp() throws Exception {
    try (AllTools all = new AllTools();
        Container container =
            Container.of(
                McpServlet.builder(all.tools())
                    .authenticator(Authenticator.bearer(Map.of("secret", "ada")))
                    .build())) {
      run(List.of(container.uri().toString()));
    }
  }

  private void run(List<String> server) throws Exception {
    List<String> command = new ArrayList<>(List.of("node", "src/test/peers/client.js"));
    command.addAll(server);
    Path log = folder.resolve("output");
    Process node =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    try {
      assertThat(node.waitFor(50, SECONDS)).as(Files.readString(log)).isTrue();
      assertThat(node.exitValue()).as(Files.readString(log)).isZero();
      assertThat(log).content().contains("All checks passed");
    } finally {
      node.descendants().forEach(ProcessHandle::destroyForcibly);
      node.destroyForcibly();
    }
  }
}
