package dev.splatrpc.stress;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.Child;
import dev.splatrpc.testing.FakeServer;
import dev.splatrpc.testing.Jvm;
import dev.splatrpc.testing.Resources;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.SimpleShop;
import dev.splatrpc.testing.Transport;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Three server processes under load. */
@Tag("extended")
@Timeout(180)
class RollingRestartTest {
  private static final int THREADS = 4;

  @RegisterExtension final Resources resources = new Resources();
  private final List<Child> servers = new ArrayList<>();
  private final Queue<RpcException> failures = new ConcurrentLinkedQueue<>();
  private final AtomicInteger answered = new AtomicInteger();
  private String shutdownDelay = "0";

  private Child start(int port) throws IOException {
    return resources.add(
        new Child(Jvm.of(SimpleShop.class, "128m", Integer.toString(port), shutdownDelay)));
  }

  private void startThree() throws IOException {
    for (int i = 0; i < 3; i++) {
      servers.add(start(0));
    }
  }

  private void load(RpcChannel channel, Consumer<ShopClient> call) {
    AtomicBoolean running = new AtomicBoolean(true);
    ExecutorService threads = Executors.newFixedThreadPool(THREADS);
    resources.<AutoCloseable>add(
        () -> {
          running.set(false);
          threads.shutdown();
          assertThat(threads.awaitTermination(20, SECONDS)).isTrue();
        });
    for (int i = 0; i < THREADS; i++) {
      threads.execute(
          () -> {
            while (running.get()) {
              try {
                call.accept(new ShopClient(channel));
                answered.incrementAndGet();
              } catch (RpcException e) {
                failures.add(e);
              }
              LockSupport.parkNanos(MILLISECONDS.toNanos(1));
            }
          });
    }
    awaitCalls();
  }

  private void awaitCalls() {
    int target = answered.get() + 1_000;
    Await.until(() -> answered.get() > target);
  }

  private void restartEach() throws Exception {
    for (int i = 0; i < servers.size(); i++) {
      servers.get(i).process.toHandle().destroy();
      servers.get(i).process.waitFor();
      servers.set(i, start(servers.get(i).port));
      awaitCalls();
    }
    assertThat(failures).isEmpty();
  }

  private RpcChannel toAll(Transport transport) {
    return resources.add(
        RpcChannel.connect(
            servers.stream().map(server -> transport.uri(server.port)).toArray(String[]::new)));
  }

  @ParameterizedTest
  @EnumSource(names = {"SPLAT", "TCP"})
  void aRestartFailsNoCallAndAKillOnlyThoseInFlight(Transport transport) throws Exception {
    startThree();
    load(toAll(transport), ShopClient::ping);
    restartEach();
    servers.get(0).close();
    awaitCalls();
    assertThat(failures)
        .hasSizeLessThanOrEqualTo(THREADS)
        .allMatch(failure -> failure.delivery() == RpcException.Delivery.OUTCOME_UNKNOWN);
  }

  @Test
  void aKillFailsNoIdempotentCall() throws Exception {
    startThree();
    load(toAll(Transport.SPLAT), ShopClient::appended);
    servers.get(0).close();
    awaitCalls();
    assertThat(failures).isEmpty();
  }

  @Test
  void aRestartBehindHaproxyFailsNoCall(@TempDir Path folder) throws Exception {
    shutdownDelay = "1000";
    startThree();
    int port = FakeServer.freePort();
    String backends =
        servers.stream()
            .map(
                server ->
                    " server s%d 127.0.0.1:%1$d check inter 200ms fall 1 rise 1\n"
                        .formatted(server.port))
            .collect(joining());
    Path config =
        Files.writeString(
            folder.resolve("haproxy.cfg"),
            """
        global
         maxconn 100
        listen shop
         bind 127.0.0.1:%d
         mode tcp
         option httpchk GET /health
         option redispatch
         timeout connect 5s
         timeout check 5s
         timeout client 5m
         timeout server 5m
        """
                    .formatted(port)
                + backends);
    Process proxy =
        new ProcessBuilder("/usr/sbin/haproxy", "-f", config.toString())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    resources.<AutoCloseable>add(proxy::destroyForcibly);
    RpcChannel channel = resources.add(Transport.SPLAT.connect(port, RpcChannel.builder()));
    Await.until(
        () ->
            new ShopClient(channel).async().ping().handle((result, error) -> error == null).join());
    load(channel, ShopClient::ping);
    restartEach();
  }
}
