package dev.splatrpc.neighbours;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * A project for each neighbour, with this module's main sources. None inherits our parent. One run
 * of Maven builds them all.
 */
final class Projects {
  private final Path root =
      Files.createTempDirectory(Path.of("target"), "projects").toAbsolutePath();

  Projects() throws IOException, InterruptedException {
    String readme = Files.readString(Path.of("../README.md"));
    String pom = readme.substring(readme.indexOf("<project>"), readme.indexOf("</project>"));
    String sources =
        "<sourceDirectory>" + Path.of("src/main/java").toAbsolutePath() + "</sourceDirectory>";
    StringBuilder modules = new StringBuilder();
    for (Neighbour each : Neighbour.values()) {
      Files.writeString(
          Files.createDirectory(root.resolve(each.name())).resolve("pom.xml"),
          each.edit
                  .apply(pom)
                  .replace(">shop<", ">" + each.name() + "<")
                  .replace("<build>", "<build>" + sources)
              + "</project>");
      modules.append("<module>").append(each.name()).append("</module>");
    }
    Files.writeString(
        root.resolve("pom.xml"),
        """
        <project>
          <modelVersion>4.0.0</modelVersion>
          <groupId>example</groupId>
          <artifactId>all</artifactId>
          <version>1</version>
          <packaging>pom</packaging>
          <modules>%s</modules>
        </project>
        """
            .formatted(modules));
    Command.run(
        new ProcessBuilder(
                Path.of(System.getProperty("maven.home"), "bin", "mvn").toString(),
                "-B",
                "-q",
                "-Dmaven.repo.local=" + System.getProperty("maven.repo.local"),
                "-Dmdep.outputFile=target/jars",
                "compile",
                "org.apache.maven.plugins:maven-dependency-plugin:3.11.0:build-classpath")
            .directory(root.toFile()));
    String options =
        "-genkeypair -keyalg EC -dname CN=test -ext san=dns:localhost -storepass changeit";
    ProcessBuilder keytool =
        new ProcessBuilder(Command.jdkTool("keytool"), "-keystore", keyStore());
    keytool.command().addAll(List.of(options.split(" ", -1)));
    Command.run(keytool);
  }

  String keyStore() {
    return root.resolve("keys.p12").toString();
  }

  String classes(Neighbour neighbour) {
    return root.resolve(neighbour + "/target/classes").toString();
  }

  /**
   * Returns the path that Maven resolved, which must still be the case that the neighbour is for.
   */
  String jars(Neighbour neighbour) throws IOException {
    String jars = Files.readString(root.resolve(neighbour + "/target/jars"));
    neighbour.jars.forEach(jar -> assertThat(jars).contains(File.separator + jar));
    return jars;
  }

  String classPath(Neighbour neighbour) throws IOException {
    return classes(neighbour) + File.pathSeparator + jars(neighbour);
  }
}
