package dev.splatrpc.gradle;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * A Gradle build in a folder, with both of Gradle's caches. It runs the {@code gradle} on the PATH,
 * against the jars in the local Maven repository.
 */
record Build(Path root) {
  static final String VERSION = System.getProperty("splat.version");
  static final String PLUGIN =
      "plugins { id 'java-library'; id 'dev.splatrpc' version '" + VERSION + "' }\n";
  static final String TWO_LINES =
      """
      apply plugin: 'java-library'
      dependencies {
        implementation("dev.splatrpc:rpc-runtime:%s")
        annotationProcessor("dev.splatrpc:rpc-processor:%1$s")
      }
      """
          .formatted(VERSION);

  private static final String OPTIONS =
      "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=240m -XX:+UseParallelGC -Xmx1g";

  /** Writes the settings of a build that has some subprojects. */
  static Build create(Path root, String... projects) throws IOException {
    String settings =
        """
        pluginManagement {
          repositories { mavenLocal(); mavenCentral() }
          resolutionStrategy.eachPlugin {
            if (requested.id.namespace == 'org.jetbrains.kotlin') useModule("org.jetbrains.kotlin:kotlin-gradle-plugin:2.3.21")
          }
        }
        dependencyResolutionManagement { repositories { mavenLocal(); mavenCentral() } }
        buildCache { local { directory = new File(rootDir, 'cache') } }
        rootProject.name = 'test'
        """;
    return new Build(root)
        .file(
            "settings.gradle",
            settings
                + (projects.length == 0 ? "" : "include '" + String.join("', '", projects) + "'"));
  }

  Build file(String path, String text) throws IOException {
    Files.createDirectories(root.resolve(path).getParent());
    Files.writeString(root.resolve(path), text);
    return this;
  }

  /**
   * Writes a class of the package {@code p}, in a project whose folder is empty or ends with a
   * slash.
   */
  Build source(String project, String name, String body) throws IOException {
    return file(
        project + "src/main/java/p/" + name + ".java",
        "package p; import dev.splatrpc.annotations.*; import java.util.*; " + body);
  }

  /** Returns what Gradle prints for a build that must succeed. */
  String succeeds(String... arguments) throws IOException, InterruptedException {
    return run(true, arguments);
  }

  /** Returns what Gradle prints for a build that must fail. */
  String fails(String... arguments) throws IOException, InterruptedException {
    return run(false, arguments);
  }

  private String run(boolean succeeds, String... arguments)
      throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(
                "gradle",
                "--build-cache",
                "--configuration-cache",
                "--console=plain",
                "--warning-mode=fail",
                "-Dorg.gradle.jvmargs=" + OPTIONS,
                "-Dorg.gradle.daemon.idletimeout=60000",
                "-Pkotlin.compiler.execution.strategy=in-process"));
    command.addAll(List.of(arguments));
    Path log = root.resolve("gradle.log");
    Process gradle =
        new ProcessBuilder(command)
            .directory(root.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      gradle.getOutputStream().close();
      assertThat(gradle.waitFor(5, TimeUnit.MINUTES) && (gradle.exitValue() == 0) == succeeds)
          .as("%s:%n%s", command, Files.readString(log))
          .isTrue();
      return Files.readString(log);
    } finally {
      gradle.destroyForcibly();
    }
  }
}
