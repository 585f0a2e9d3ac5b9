package dev.splatrpc.promises;

import dev.splatrpc.Resolver;
import java.io.Closeable;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** A resolver whose list of loopback ports a test sets. */
final class Directory implements Resolver {
  final AtomicInteger closes = new AtomicInteger();
  private final int[] first;
  private Consumer<List<InetSocketAddress>> listener;

  Directory(int... ports) {
    first = ports;
  }

  @Override
  public Closeable watch(Consumer<List<InetSocketAddress>> listener) {
    this.listener = listener;
    list(first);
    return closes::incrementAndGet;
  }

  void list(int... ports) {
    listener.accept(
        IntStream.of(ports)
            .mapToObj(port -> new InetSocketAddress(InetAddress.getLoopbackAddress(), port))
            .toList());
  }
}
