package dev.splatrpc.zookeeper;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;

/** A TCP proxy on loopback that can be cut and mended. */
final class Cable implements Closeable {
  private final ServerSocket entrance = Fixture.listen();
  private final List<Socket> sockets = new ArrayList<>();
  private final int target;
  private boolean cut;

  Cable(int target) throws IOException {
    this.target = target;
    start(
        () -> {
          while (!entrance.isClosed()) {
            join(entrance.accept());
          }
        });
  }

  String connectString() {
    return "127.0.0.1:" + entrance.getLocalPort();
  }

  synchronized void cut() throws IOException {
    cut = true;
    for (Socket socket : sockets) {
      socket.close();
    }
    sockets.clear();
  }

  synchronized void mend() {
    cut = false;
  }

  private synchronized void join(Socket near) throws IOException {
    if (cut) {
      near.close();
      return;
    }
    Socket far = new Socket(InetAddress.getByAddress(Fixture.LOOPBACK), target);
    sockets.addAll(List.of(near, far));
    start(() -> copy(near, far));
    start(() -> copy(far, near));
  }

  private static void copy(Socket from, Socket to) throws IOException {
    try (to) {
      to.setTcpNoDelay(true);
      from.getInputStream().transferTo(to.getOutputStream());
    }
  }

  private interface Work {
    void run() throws IOException;
  }

  private static void start(Work work) {
    Thread thread =
        new Thread(
            () -> {
              try {
                work.run();
              } catch (IOException expected) {
                // Closing a socket is how each of these threads is ended.
              }
            });
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void close() throws IOException {
    entrance.close();
    cut();
  }
}
