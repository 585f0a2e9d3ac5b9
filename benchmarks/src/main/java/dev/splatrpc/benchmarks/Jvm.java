package dev.splatrpc.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import jdk.jfr.FlightRecorder;
import jdk.jfr.Recording;
import jdk.jfr.RecordingState;

/** A child JVM that answers each line with some named figures, and ends with its stdin. */
final class Jvm implements AutoCloseable {
  /** The work of a child. */
  interface Work {
    void run() throws IOException, InterruptedException;
  }

  /** Sets our lines apart from whatever a library prints. */
  private static final String MARK = "figures";

  private final Process process;

  Jvm(String name, Class<?> main, String... args) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-Xms768m", "-Xmx768m"));
    command.addAll(Options.forChild(name));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    command.addAll(List.of(args));
    process = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
  }

  Map<Figure, Double> ask(String line) throws IOException {
    process.getOutputStream().write((line + "\n").getBytes(UTF_8));
    process.getOutputStream().flush();
    return figures();
  }

  /** Waits for the child's next report. */
  Map<Figure, Double> figures() throws IOException {
    for (String line; (line = process.inputReader().readLine()) != null; ) {
      String[] words = line.split(" ", -1);
      if (words[0].equals(MARK)) {
        Map<Figure, Double> figures = new EnumMap<>(Figure.class);
        for (int i = 1; i < words.length; i += 2) {
          figures.put(Figure.valueOf(words[i]), Double.valueOf(words[i + 1]));
        }
        return figures;
      }
    }
    throw new IOException("a JVM of the benchmark failed");
  }

  @Override
  public void close() throws IOException {
    process.getOutputStream().close();
    process.onExit().join();
  }

  /** In the child, sends figures to the parent. */
  static void report(Map<Figure, Double> figures) {
    StringBuilder line = new StringBuilder(MARK);
    figures.forEach((name, value) -> line.append(' ').append(name).append(' ').append(value));
    System.out.println(line);
  }

  /** In the child, does its work and ends it, whatever threads and hooks a library has left. */
  static void runAndHalt(Work work) {
    try {
      work.run();
      saveRecordings();
      Runtime.getRuntime().halt(0);
    } catch (IOException | InterruptedException | RuntimeException | Error e) {
      StringWriter trace = new StringWriter();
      e.printStackTrace(new PrintWriter(trace));
      System.err.print(trace);
      Runtime.getRuntime().halt(1);
    }
  }

  /** A halt skips the hook that would write them. */
  private static void saveRecordings() {
    if (FlightRecorder.isInitialized()) {
      FlightRecorder.getFlightRecorder().getRecordings().stream()
          .filter(recording -> recording.getState() == RecordingState.RUNNING)
          .forEach(Recording::stop);
    }
  }
}
