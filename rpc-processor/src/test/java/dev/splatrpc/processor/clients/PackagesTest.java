package dev.splatrpc.processor.clients;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Installs the generated packages as they are, somewhere else, and uses two services that share
 * types.
 */
@Tag("extended")
@Timeout(240)
class PackagesTest {
  private static final String[] RELEASE = {
    "-Asplat.clients.name=@acme/shop", "-Asplat.clients.version=1.4-SNAPSHOT"
  };

  @TempDir Path folder;
  @TempDir Path user;

  private String run(String... command) throws Exception {
    return Programs.run(user, Map.of(), command);
  }

  private String copy(String program) throws IOException {
    return Files.copy(Servers.SOURCES.resolve("installed").resolve(program), user.resolve(program))
        .toString();
  }

  @Test
  void withPip() throws Exception {
    try (Servers servers = new Servers(folder, "python", RELEASE)) {
      run("python-web", "-m", "venv", "env");
      String python = user.resolve("env/bin/python").toString();
      assertThat(run(python, "-m", "pip", "install", servers.folder.toString()))
          .contains("Successfully installed acme-shop-1.4.0.dev0\n");
      assertThat(
              run(
                  python,
                  copy("use.py"),
                  "http://127.0.0.1:" + servers.environment.get("OPEN_PORT")))
          .isEqualTo("True\n2\n");
      assertThat(run("mypy-newest", "--strict", "--python-executable", python, "use.py"))
          .contains("Success");
    }
  }

  @Test
  void withNpm() throws Exception {
    try (Servers servers = new Servers(folder, "typescript", RELEASE)) {
      Path stale = Files.createDirectory(servers.folder.resolve("dist")).resolve("gone.js");
      Files.writeString(stale, "");
      Programs.run(servers.folder, Map.of(), "npm", "pack", "--pack-destination", user.toString());
      assertThat(stale).doesNotExist();
      Files.writeString(user.resolve("package.json"), "{}");
      assertThat(run("npm", "install", "--no-audit", "--no-fund", "./acme-shop-1.4.0-SNAPSHOT.tgz"))
          .contains("added 1 package");
      run(
          Servers.SOURCES.resolve("node_modules/.bin/tsc").toString(),
          "--strict",
          "--target",
          "es2022",
          "--module",
          "nodenext",
          copy("use.mts"));
      assertThat(run("node", "use.mjs", "http://127.0.0.1:" + servers.environment.get("OPEN_PORT")))
          .isEqualTo("true\n2\n");
    }
  }
}
