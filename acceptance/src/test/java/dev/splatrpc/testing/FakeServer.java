package dev.splatrpc.testing;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;

/** A port whose connections a test answers by hand. */
public final class FakeServer implements AutoCloseable {
  private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());

  public FakeServer() throws IOException {
    listener.setSoTimeout(20_000);
  }

  public static int freePort() throws IOException {
    try (FakeServer probe = new FakeServer()) {
      return probe.port();
    }
  }

  public int port() {
    return listener.getLocalPort();
  }

  public Line accept() throws IOException {
    return new Line(listener.accept());
  }

  @Override
  public void close() throws IOException {
    listener.close();
  }
}
