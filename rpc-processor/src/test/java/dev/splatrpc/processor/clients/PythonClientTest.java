package dev.splatrpc.processor.clients;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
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
 * Checks generated Python clients, and runs the tests in {@code src/test/clients/python} on them.
 */
@Tag("extended")
@Timeout(180)
class PythonClientTest {
  private static Servers servers;

  @BeforeAll
  static void start(@TempDir Path folder) throws Exception {
    servers = new Servers(folder, "python");
  }

  @AfterAll
  static void stop() throws IOException {
    servers.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"mypy-oldest", "mypy-newest"})
  void theClientsTheirCallersAndAnImplementationPassMypy(String mypy) throws Exception {
    assertThat(
            Programs.run(
                servers.folder, Map.of(), mypy, "--strict", "--cache-dir", "." + mypy, "."))
        .contains("Success");
  }

  @Test
  void theClientsHaveNoUnusedImportOrUnknownName() throws Exception {
    assertThat(
            Programs.run(
                servers.folder, Map.of(), "ruff", "check", "--isolated", "--select", "F,W", "."))
        .contains("passed");
  }

  @ParameterizedTest
  @ValueSource(strings = {"python3.9", "python3"})
  void theClientsWork(String python) throws Exception {
    assertThat(
            Programs.run(
                servers.folder, servers.environment, python, "-W", "error", "-m", "unittest"))
        .as("nothing is logged or warned of")
        .matches("\\.{30,}\n-+\nRan \\d+ tests in \\S+\n\nOK\n");
  }
}
