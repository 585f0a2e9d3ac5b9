package dev.splatrpc.mcp;

import static java.util.stream.Collectors.joining;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

final class Programs {
  private Programs() {}

  /** Returns the command for a main class, with no servlet API, as stdio must need none. */
  static List<String> java(Class<?> main) {
    String classPath =
        Pattern.compile(File.pathSeparator)
            .splitAsStream(System.getProperty("java.class.path"))
            .filter(entry -> !entry.contains("servlet-api") && !entry.contains("tomcat-"))
            .collect(joining(File.pathSeparator));
    return List.of(
        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
        "-XX:TieredStopAtLevel=1",
        "-XX:+UseSerialGC",
        "-cp",
        classPath,
        main.getName());
  }
}
