package dev.splatrpc.promises;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** A loopback proxy that a test can slow, stall and cut. */
final class Tap implements AutoCloseable {
  /** The bytes that may still pass to the server. */
  final AtomicLong up = new AtomicLong(Long.MAX_VALUE);

  /** The bytes that may still pass to the client. */
  final AtomicLong down = new AtomicLong(Long.MAX_VALUE);

  final AtomicInteger accepted = new AtomicInteger();
  final AtomicInteger ended = new AtomicInteger();

  /** The pause after every piece, of at most 16 KiB. */
  volatile int pauseMillis;

  private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Queue<Socket> sockets = new ConcurrentLinkedQueue<>();

  Tap(int target) throws IOException {
    threads.submit(
        () -> {
          while (!listener.isClosed()) {
            Socket near = listener.accept();
            sockets.add(near);
            accepted.incrementAndGet();
            threads.submit(() -> join(near, target));
          }
          return null;
        });
  }

  private Void join(Socket near, int target) throws IOException, InterruptedException {
    try (near;
        Socket far = new Socket(InetAddress.getLoopbackAddress(), target)) {
      sockets.add(far);
      threads.submit(() -> relay(near, far, up));
      return relay(far, near, down);
    } finally {
      ended.incrementAndGet();
    }
  }

  private Void relay(Socket from, Socket to, AtomicLong allowance)
      throws IOException, InterruptedException {
    try (from;
        to) {
      to.setTcpNoDelay(true);
      byte[] bytes = new byte[16 << 10];
      for (int count; (count = from.getInputStream().read(bytes)) > 0; ) {
        for (int at = 0; at < count; ) {
          int length = (int) Math.max(0, Math.min(count - at, allowance.get()));
          allowance.addAndGet(-length);
          to.getOutputStream().write(bytes, at, length);
          at += length;
          Thread.sleep(length == 0 ? 2 : pauseMillis);
        }
      }
      return null;
    }
  }

  int port() {
    return listener.getLocalPort();
  }

  void freeze() {
    up.set(0);
    down.set(0);
  }

  void thaw() {
    up.set(Long.MAX_VALUE);
    down.set(Long.MAX_VALUE);
  }

  /** Resets the connections that are open now. */
  void cut() {
    List<Socket> open = List.copyOf(sockets);
    sockets.removeAll(open);
    for (Socket socket : open) {
      try {
        socket.setSoLinger(true, 0);
      } catch (IOException closedAlready) { // Its other half went first.
      }
    }
    // Only now, because a relay closes its other socket as soon as one is closed.
    for (Socket socket : open) {
      try {
        socket.close();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  @Override
  public void close() throws IOException {
    listener.close();
    cut();
    threads.shutdownNow();
  }
}
