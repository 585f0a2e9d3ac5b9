package dev.splatrpc.stress;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.Child;
import dev.splatrpc.testing.Jvm;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.Transport;
import java.io.IOException;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/**
 * Calls three server processes over every socket transport, one of them through a proxy that cuts
 * connections, while they are restarted, killed, frozen, and beset by clients that never read.
 */
final class Soak {
  private static final int WINDOW = 64;
  private static final int CALLS_PER_FAULT = 100_000;
  private static final List<String> FAULTS = List.of("deaf", "STOP", "TERM", "KILL");

  /** How one channel reaches the servers, and how many calls it keeps in flight. */
  private record Route(String name, int width, List<String> uris) {}

  private final String file;
  private final int calls;
  private final SoakServer.Runs runs;
  private final List<Child> servers = new CopyOnWriteArrayList<>();
  private final List<Socket> deaf = new ArrayList<>();

  private final Map<String, Integer> answers = new ConcurrentSkipListMap<>();
  private final AtomicInteger next = new AtomicInteger();
  private final CountDownLatch faultsOver = new CountDownLatch(1);
  private final BitSet notSent = new BitSet();
  private final Map<String, Integer> outcomes = new ConcurrentSkipListMap<>();
  private final Queue<String> wrong = new ConcurrentLinkedQueue<>();

  private Soak(String file, int calls) throws IOException {
    this.file = file;
    this.calls = calls;
    runs = SoakServer.Runs.open(file, calls);
  }

  public static void main(String[] args) throws Exception {
    Soak soak = new Soak(args[0], Integer.parseInt(args[1]));
    try {
      soak.run();
    } finally {

      soak.servers.forEach(Child::close);
    }
    System.out.println(soak.outcomes);
    System.out.println(soak.answers);
    System.out.println(
        soak.wrong.isEmpty() ? "nothing wrong" : soak.wrong.stream().limit(20).toList());
  }

  private Child start(int port) throws IOException {
    return new Child(
        Jvm.of(SoakServer.class, "256m", file, Integer.toString(calls), Integer.toString(port)));
  }

  private void run() throws Exception {
    for (int i = 0; i < 3; i++) {
      servers.add(start(0));
    }
    int faults = Math.max(FAULTS.size(), calls / CALLS_PER_FAULT);
    Semaphore permitted = new Semaphore(0);
    try (FaultyProxy proxy = new FaultyProxy(servers.get(0).port, 1, 1_000)) {
      List<Thread> callers =
          routes(List.of(proxy.port(), servers.get(1).port, servers.get(2).port)).stream()
              .map(route -> new Thread(() -> call(route, permitted)))
              .toList();
      callers.forEach(Thread::start);
      // Each fault has its share of the calls, so that a fast machine skips none.
      for (int i = 0; i < faults; i++) {
        permitted.release(calls / faults + 1);
        int share = i * (calls / faults);
        await(() -> next.get() > share + calls / faults / 10);
        inflict(FAULTS.get(i % FAULTS.size()), i % servers.size());
        await(() -> next.get() >= share + calls / faults);
      }
      permitted.release(callers.size());
      faultsOver.countDown();
      for (Thread caller : callers) {
        caller.join();
      }
      outcomes.put("cuts", proxy.cuts.get());
    }
    IntStream.range(0, calls)
        .filter(id -> runs.add(id, 0) > (notSent.get(id) ? 0 : 1))
        .forEach(id -> wrong.add(id + " ran too often"));
    servers.stream()
        .filter(server -> !server.process.isAlive())
        .forEach(server -> wrong.add("a server died"));
    if (outcomes.getOrDefault("answered", 0) < calls * 0.9 || outcomes.get("cuts") == 0) {
      wrong.add("too few answers, or no cut");
    }
  }

  private List<Route> routes(List<Integer> ports) {
    List<Route> routes = new ArrayList<>();
    for (Raw protocol : Raw.values()) {
      Transport transport = protocol.transport();
      routes.add(
          new Route(
              transport.name(),
              transport.isTwoWay() ? WINDOW : WINDOW / 8,
              ports.stream().map(transport::uri).toList()));
    }

    // With a choice, a channel would eject a connection that is broken from its start, and hide it.
    routes.add(new Route("SPLAT_ALONE", WINDOW / 8, List.of(Transport.SPLAT.uri(ports.get(0)))));

    return routes;
  }

  /** Waits for as long as calls are being made. */
  private void await(BooleanSupplier condition) {
    while (!condition.getAsBoolean()) {
      int before = next.get();
      Await.until(() -> next.get() > before || condition.getAsBoolean());
    }
  }

  private void inflict(String fault, int index) throws Exception {
    outcomes.merge("fault " + fault, 1, Integer::sum);
    Child server = servers.get(index);
    if (!server.process.isAlive()) {
      wrong.add("a server died");
    }
    if (fault.equals("deaf")) {
      for (Socket socket : deaf) {
        socket.close();
      }
      deaf.clear();
      for (int i = 0; i < 36; i++) {
        deaf.add(Raw.TCP.connect(server.port));
        for (int id = 0; id < 40; id++) {
          deaf.get(i).getOutputStream().write(Raw.TCP.call(id, "repeat", List.of("x", 1_000_000)));
        }
      }
    } else if (fault.equals("STOP")) {
      signal(server, fault);
      Thread.sleep(3_000);
      signal(server, "CONT");
    } else {
      signal(server, fault);
      server.process.waitFor();
      servers.set(index, start(server.port));
    }
  }

  private static void signal(Child server, String name) throws Exception {
    Jvm.run(new ProcessBuilder("sh", "-c", "kill -" + name + " " + server.process.pid()));
  }

  private void call(Route route, Semaphore permitted) {
    String[] uris = route.uris.toArray(String[]::new);
    Semaphore window = new Semaphore(route.width);
    try (RpcChannel channel = RpcChannel.builder().timeout(Duration.ofSeconds(2)).connect(uris)) {
      ShopClient client = new ShopClient(channel);
      while (window.tryAcquire(30, SECONDS)) {
        permitted.acquire();
        int id = next.getAndIncrement();
        if (id >= calls) {
          window.release();
          break;
        }
        CompletableFuture<Integer> call = client.async().add(id, 7);
        call.whenComplete(
            (sum, error) -> {
              check(route, id, sum, error);
              window.release();
            });
        if (id % 997 == 0) {
          call.cancel(true);
        }
      }
      if (!window.tryAcquire(route.width, 30, SECONDS)) {
        wrong.add("a call hangs over " + route.name);
      } else if (!answers.containsKey(route.name)) {
        wrong.add("no answer over " + route.name);
      }
      faultsOver.await();
      checkRecovery(route, client);
    } catch (InterruptedException e) {
      wrong.add("interrupted");
    }
  }

  /** A time-out is no fault by itself, so a channel that never recovers shows only here. */
  private void checkRecovery(Route route, ShopClient client) {
    try {
      Await.until(
          () -> "xx".equals(client.async().repeat("x", 2).exceptionally(error -> "").join()));
    } catch (AssertionError never) {
      wrong.add("no answer after the faults over " + route.name);
    }
  }

  private void check(Route route, int id, Integer sum, Throwable error) {
    if (error instanceof RpcException failure
        && Set.of(-32050, -32051, -32055, -32800).contains(failure.code())) {
      outcomes.merge(failure.code() + " " + failure.delivery(), 1, Integer::sum);
      synchronized (notSent) {
        notSent.set(id, failure.delivery() == RpcException.Delivery.NOT_SENT);
      }
    } else if (error instanceof CancellationException) {
      outcomes.merge("cancelled", 1, Integer::sum);
    } else if (error == null && sum == id + 7 && runs.add(id, 0) == 1) {
      outcomes.merge("answered", 1, Integer::sum);
      answers.merge(route.name, 1, Integer::sum);
    } else {
      wrong.add(id + " got " + sum + " " + error + " over " + route.name);
    }
  }
}
