package dev.splatrpc.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.util.Map;

/**
 * The server's JVM. Once it is up, and for each line on stdin, it reports what it has allocated.
 */
public final class Serving {
  private Serving() {}

  public static void main(String[] args) {
    Jvm.runAndHalt(
        () -> {
          Entrant.valueOf(args[0]).create().serve(Integer.parseInt(args[1]));
          BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
          do {
            Jvm.report(Map.of(Figure.ALLOCATED, (double) Meters.allocated()));
          } while (in.readLine() != null);
        });
  }
}
