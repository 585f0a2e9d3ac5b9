package dev.splatrpc.samples;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;

/** Relays one connection to a server, and prints each line that passes. */
final class Wiretap implements AutoCloseable {
  private final ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());

  private final CompletableFuture<Void> ended = new CompletableFuture<>();

  Wiretap(InetSocketAddress server) throws IOException {
    inBackground(
        () -> {
          try (Socket near = listener.accept();
              Socket far = new Socket(server.getAddress(), server.getPort())) {
            inBackground(() -> relay(far, near, "<-- "));
            return relay(near, far, "--> ");
          } finally {
            ended.complete(null);
          }
        });
  }

  int port() {
    return listener.getLocalPort();
  }

  private static boolean relay(Socket from, Socket to, String arrow) throws IOException {
    BufferedReader lines = new BufferedReader(new InputStreamReader(from.getInputStream(), UTF_8));
    for (String line = lines.readLine(); line != null; line = lines.readLine()) {
      System.out.println(arrow + line);
      to.getOutputStream().write((line + "\n").getBytes(UTF_8));
    }
    return true;
  }

  private static void inBackground(Callable<?> task) {
    Thread thread = new Thread(new FutureTask<>(task));
    thread.setDaemon(true);
    thread.start();
  }

  /** Waits for the client to have closed, so that nothing is printed later. */
  @Override
  public void close() throws IOException {
    listener.close();
    ended.join();
  }
}
