package dev.splatrpc.neighbours;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** What a child process printed. It must end by itself, and succeed. */
record Command(List<String> out, String err) {
  static Command java(String... args) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(jdkTool("java"), "-XX:TieredStopAtLevel=1"));
    command.addAll(List.of(args));
    return run(new ProcessBuilder(command));
  }

  static String jdkTool(String name) {
    return Path.of(System.getProperty("java.home"), "bin", name).toString();
  }

  static Command run(ProcessBuilder command) throws IOException, InterruptedException {
    Path out = Files.createTempFile(Path.of("target"), "child", ".out");
    Path err = Files.createTempFile(Path.of("target"), "child", ".err");
    Process process = command.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    try {
      boolean succeeded = process.waitFor(5, MINUTES) && process.exitValue() == 0;
      Command printed = new Command(Files.readAllLines(out), Files.readString(err));
      assertThat(succeeded).as("%s%n%s", String.join("\n", printed.out), printed.err).isTrue();
      return printed;
    } finally {
      process.destroyForcibly();
    }
  }
}
