package dev.splatrpc.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;

/**
 * The server's JVM. For each line on stdin it prints how much it has allocated, and it ends with
 * stdin.
 */
public final class Serving {
  private Serving() {}

  public static void main(String[] args) throws IOException {
    Contender.named(args[0]).serve(Integer.parseInt(args[1]));
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    do {
      System.out.println("allocated " + Meters.allocated());
    } while (in.readLine() != null);
    Runtime.getRuntime().halt(0);
  }
}
