package dev.splatrpc.testing;

import dev.splatrpc.CallContext;
import dev.splatrpc.Framing;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import dev.splatrpc.RpcStreams;
import dev.splatrpc.ServerBuilder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Flow;
import java.util.concurrent.SubmissionPublisher;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/**
 * Implements {@link Shop}, and lets a test see and steer it. As a program, it serves a port or
 * stdio.
 */
public final class SimpleShop implements Shop {
  public final AtomicInteger calls = new AtomicInteger();
  public final AtomicInteger produced = new AtomicInteger();
  private final List<Integer> appended = Collections.synchronizedList(new ArrayList<>());
  private final Map<String, CompletableFuture<String>> gates = new ConcurrentHashMap<>();

  public static void main(String[] args) {
    ServerBuilder builder = new SimpleShop().server();
    if (args[0].matches("\\d+")) {
      RpcServer server =
          builder
              .listen(Integer.parseInt(args[0]))
              .shutdownDelay(Duration.ofMillis(args.length > 1 ? Long.parseLong(args[1]) : 0))
              .start();
      Runtime.getRuntime().addShutdownHook(new Thread(server::close));
      System.out.println(server.port());
    } else {
      builder
          .fallback(
              (method, positional, named) -> {
                System.out.println("noise from " + method);
                if (method.equals("exit")) {
                  Runtime.getRuntime().halt(7);
                }
                return method;
              })
          .stdio(Framing.valueOf(args[0]))
          .start();
    }
  }

  public ServerBuilder server() {
    return RpcServer.builder().add(new ShopDispatcher(this));
  }

  public CompletableFuture<String> gate(String name) {
    return gates.computeIfAbsent(name, key -> new CompletableFuture<>());
  }

  public boolean reached(String name) {
    return gates.containsKey(name);
  }

  public void awaitCall(String name) {
    Await.until(() -> reached(name));
  }

  @Override
  public int add(int a, int b) {
    calls.incrementAndGet();
    return a + b;
  }

  @Override
  public void ping() {}

  @Override
  public long sum(int... numbers) {
    return IntStream.of(numbers).asLongStream().sum();
  }

  @Override
  public List<Item> echo(List<Item> items) {
    return items;
  }

  @Override
  public Object any(Object value) {
    return value;
  }

  @Override
  public byte[] bytes(byte[] data) {
    return data;
  }

  @Override
  public String repeat(String text, int times) {
    return text.repeat(times);
  }

  @Override
  public String search(
      String query, int limit, List<String> tags, boolean exact, Map<String, Object> filters) {
    String seen = query + " " + limit + " " + tags + " " + exact + " " + filters;
    tags.add("changed by the server");
    return seen;
  }

  @Override
  public void append(int value) {
    appended.add(value);
  }

  @Override
  public List<Integer> appended() {
    return List.copyOf(appended);
  }

  @Override
  public String block(String gate) {
    CallContext.current().onCancel(() -> gate(gate).cancel(false));
    return gate(gate).join();
  }

  @Override
  public CompletableFuture<String> later(String gate) {
    CallContext.current().onCancel(() -> gate(gate).cancel(false));
    return gate(gate);
  }

  @Override
  public void buy(int count) throws SoldOut {
    throw new SoldOut("only 3 left", 3);
  }

  @Override
  public CompletableFuture<Void> fail(String how) {
    RpcException error = new RpcException(42, "no", Map.of("why", List.of("because")));
    return switch (how) {
      case "throw" -> throw error;
      case "future" -> CompletableFuture.failedFuture(error);
      case "callback" ->
          CompletableFuture.completedFuture(1)
              .thenApply(
                  one -> {
                    throw error;
                  });
      case "typed" -> CompletableFuture.failedFuture(new SoldOut("none left", 0));
      default -> throw new IllegalStateException("a private detail");
    };
  }

  @Override
  public List<Double> divide(double by) {
    return List.of(1.5, 0 / by);
  }

  @Override
  public Map<String, String> context() {
    CallContext call = CallContext.current();
    Map<String, String> seen = new HashMap<>(call.metadata());
    seen.put("thread", Thread.currentThread().getName());
    seen.put("seconds", Long.toString(call.timeLeft().plusMillis(999).toSeconds()));
    call.identity().ifPresent(identity -> seen.put("identity", identity.getName()));
    call.peerAddress().ifPresent(peer -> seen.put("peer", peer.getAddress().getHostAddress()));
    return seen;
  }

  @Override
  public Flow.Publisher<Integer> count(int to, int failAt) {
    if (failAt < 0) {
      return RpcStreams.publisher(
          () -> IntStream.range(0, to).peek(i -> produced.incrementAndGet()).iterator());
    }
    return subscriber -> {
      SubmissionPublisher<Integer> items = new SubmissionPublisher<>(Runnable::run, 256);
      items.subscribe(subscriber);
      IntStream.range(0, failAt).forEach(items::submit);
      Await.until(() -> items.estimateMaximumLag() == 0);
      items.closeExceptionally(new SoldOut("ran out", failAt));
    };
  }

  @Override
  public long total(Flow.Publisher<Integer> numbers) {
    long total = 0;
    try (var items = RpcStreams.blocking(numbers)) {
      for (int item : items) {
        total += item;
      }
    }
    return total;
  }

  @Override
  public int askBack(int a, int b) {
    return new ShopClient(CallContext.current().caller()).add(a, b);
  }
}
