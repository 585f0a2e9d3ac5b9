package dev.splatrpc.testing;

import java.io.IOException;

/** A server process that prints its port on its first line. */
public final class Child implements AutoCloseable {
  public final Process process;
  public final int port;

  public Child(ProcessBuilder command) throws IOException {
    process = command.start();
    port = Integer.parseInt(process.inputReader().readLine().strip());
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
