package dev.splatrpc.stress;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

/** A loopback proxy that splits, stalls and cuts connections, by a seed. */
final class FaultyProxy implements AutoCloseable {
  final AtomicInteger cuts = new AtomicInteger();
  private final ServerSocket listener = new ServerSocket(0, 512, InetAddress.getLoopbackAddress());
  private final ExecutorService threads = Executors.newCachedThreadPool();

  private final int odds;

  /** One read in {@code odds} is followed by a cut, and one by a stall. */
  FaultyProxy(int target, long seed, int odds) throws IOException {
    this.odds = odds;
    Random seeds = new Random(seed);
    threads.submit(
        () -> {
          while (!listener.isClosed()) {
            Socket near = listener.accept();
            long next = seeds.nextLong();
            threads.submit(
                () -> {
                  try (near;
                      Socket far = new Socket(InetAddress.getLoopbackAddress(), target)) {
                    threads.submit(() -> relay(far, near, new Random(~next)));
                    return relay(near, far, new Random(next));
                  }
                });
          }
          return null;
        });
  }

  private int relay(Socket from, Socket to, Random random)
      throws IOException, InterruptedException {
    try (from;
        to) {
      to.setTcpNoDelay(true);
      byte[] bytes = new byte[4096];
      for (int count;
          (count = from.getInputStream().read(bytes, 0, 1 + random.nextInt(bytes.length))) > 0; ) {
        int fate = random.nextInt(odds);
        if (fate == 0) {
          return cuts.incrementAndGet();
        } else if (fate == 1) {
          Thread.sleep(20);
        }
        to.getOutputStream().write(bytes, 0, count);
      }
      return 0;
    }
  }

  int port() {
    return listener.getLocalPort();
  }

  @Override
  public void close() throws IOException {
    listener.close();
    threads.shutdownNow();
  }
}
