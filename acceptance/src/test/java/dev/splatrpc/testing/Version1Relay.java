package dev.splatrpc.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;

/**
 * A loopback relay that lowers a {@code splat://} client's offer to version 1, and changes nothing
 * else. Each connection lasts until both its ends have closed.
 */
public final class Version1Relay implements AutoCloseable {
  private static final int PREAMBLE_BYTES = 5;

  private final ServerSocket listener;
  private final int target;

  public Version1Relay(int target) {
    this.target = target;
    try {
      listener = new ServerSocket(0, 512, InetAddress.getLoopbackAddress());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    start(this::accept);
  }

  /** Returns the name of the threads that relay to a port. */
  static String threadName(int target) {
    return "relay to " + target;
  }

  private Thread start(Runnable task) {
    Thread thread = new Thread(task, threadName(target));
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  private void accept() {
    try {
      while (true) {
        Socket near = listener.accept();
        start(() -> join(near));
      }
    } catch (IOException closed) {
      // No more connections are taken.
    }
  }

  private void join(Socket near) {
    try (near;
        Socket far = new Socket(InetAddress.getLoopbackAddress(), target)) {
      near.setTcpNoDelay(true);
      far.setTcpNoDelay(true);
      byte[] preamble = near.getInputStream().readNBytes(PREAMBLE_BYTES);
      if (preamble.length == PREAMBLE_BYTES) {
        preamble[PREAMBLE_BYTES - 1] = 1;
      }
      far.getOutputStream().write(preamble);
      Thread down = start(() -> pass(far, near));
      pass(near, far);
      down.join();
    } catch (IOException | InterruptedException e) {
      // The client finds its connection closed.
    }
  }

  private static void pass(Socket from, Socket to) {
    try {
      try {
        from.getInputStream().transferTo(to.getOutputStream());
      } finally {
        to.shutdownOutput();
      }
    } catch (IOException gone) {
      // The other direction may still have something to deliver.
    }
  }

  public int port() {
    return listener.getLocalPort();
  }

  public String uri() {
    return Transport.SPLAT.uri(port());
  }

  /** Takes no more connections. */
  @Override
  public void close() {
    try {
      listener.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
