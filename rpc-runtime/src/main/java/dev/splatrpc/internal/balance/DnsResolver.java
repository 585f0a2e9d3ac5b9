package dev.splatrpc.internal.balance;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.splatrpc.Resolver;
import dev.splatrpc.internal.thread.Log;
import dev.splatrpc.internal.thread.Threads;
import dev.splatrpc.internal.value.Texts;
import java.io.Closeable;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;

/** Looks a name up again and again. A failed look-up keeps the last answer. */
public record DnsResolver(String host, int port, long refreshNanos) implements Resolver {
  @Override
  public Closeable watch(Consumer<List<InetSocketAddress>> listener) {
    lookUp(listener);
    CountDownLatch closed = new CountDownLatch(1);
    Threads.daemon(
            "splat-dns",
            () -> {
              try {
                while (!closed.await(refreshNanos, NANOSECONDS)) {
                  lookUp(listener);
                }
              } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
              }
            })
        .start();
    return closed::countDown;
  }

  private void lookUp(Consumer<List<InetSocketAddress>> listener) {
    try {
      listener.accept(
          Arrays.stream(InetAddress.getAllByName(host))
              .map(address -> new InetSocketAddress(address, port))
              .toList());
    } catch (UnknownHostException e) {
      Log.warn("Could not look up " + Texts.quote(host), null);
    }
  }
}
