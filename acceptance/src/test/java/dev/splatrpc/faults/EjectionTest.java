package dev.splatrpc.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.sun.net.httpserver.HttpServer;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.Resources;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.SimpleShop;
import dev.splatrpc.testing.Transport;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * One of three servers is frozen, as by SIGSTOP: the kernel still accepts for it, and nothing
 * reads.
 */
class EjectionTest {
  @RegisterExtension final Resources resources = new Resources();
  private final SimpleShop sleeper = new SimpleShop();
  private final EventLoopGroup loops =
      new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory());
  private final CompletableFuture<Void> thaw = new CompletableFuture<>();

  private int[] startThree() {
    resources.<AutoCloseable>add(() -> loops.shutdownGracefully(0, 1, SECONDS).sync());
    int[] ports = {
      resources.start(sleeper.server().eventLoops(loops)).port(),
      resources.start(new SimpleShop().server()).port(),
      resources.start(new SimpleShop().server()).port()
    };
    resources.<AutoCloseable>add(() -> thaw.complete(null));
    return ports;
  }

  private void freeze() {
    CompletableFuture<Void> frozen = new CompletableFuture<>();
    loops.execute(
        () -> {
          frozen.complete(null);
          thaw.join();
        });
    frozen.join();
  }

  private ShopClient connect(Transport transport, Duration timeout, int... ports) {
    return new ShopClient(
        resources.add(
            RpcChannel.builder()
                .timeout(timeout)
                .connect(IntStream.of(ports).mapToObj(transport::uri).toArray(String[]::new))));
  }

  private static long failures(ShopClient client, int calls) {
    return IntStream.range(0, calls)
        .filter(i -> client.async().add(i, 1).handle((sum, error) -> error != null).join())
        .count();
  }

  @ParameterizedTest
  @EnumSource(names = {"TCP", "SPLAT", "WEBSOCKET", "HTTP", "XML_RPC"})
  void itCostsOneCallAndIsTakenBackWhenItThaws(Transport transport) {
    int[] ports = startThree();
    ShopClient client = connect(transport, Duration.ofSeconds(1), ports);
    Await.until(() -> failures(client, 3) == 0 && sleeper.calls.get() > 0);
    freeze();
    assertThat(failures(client, 100)).isEqualTo(1);

    for (int i = 0; i < 10; i++) {
      assertThat(failures(connect(transport, Duration.ofSeconds(1), ports), 3))
          .as("on a new channel")
          .isZero();
    }

    thaw.complete(null);
    int before = sleeper.calls.get();
    Await.until(() -> failures(client, 3) == 0 && sleeper.calls.get() > before + 5);
  }

  @Test
  void aServerThatAnswers503IsEjected() throws IOException {
    AtomicInteger calls = new AtomicInteger();
    AtomicBoolean well = new AtomicBoolean(true);
    HttpServer proxy =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    proxy.createContext(
        "/",
        exchange -> {
          JsonObject call =
              JsonParser.parseString(new String(exchange.getRequestBody().readAllBytes(), UTF_8))
                  .getAsJsonObject();
          calls.addAndGet(call.get("method").getAsString().equals("add") ? 1 : 0);
          byte[] body =
              (well.get()
                      ? "{\"id\":" + call.get("id") + ",\"result\":0}"
                      : "No server is available")
                  .getBytes(UTF_8);
          exchange.sendResponseHeaders(well.get() ? 200 : 503, body.length);
          exchange.getResponseBody().write(body);
          exchange.close();
        });
    proxy.start();
    resources.<AutoCloseable>add(() -> proxy.stop(0));
    ShopClient client =
        connect(
            Transport.HTTP, Duration.ofSeconds(20), proxy.getAddress().getPort(), startThree()[1]);
    Await.until(() -> failures(client, 2) == 0 && calls.get() > 0);
    well.set(false);
    assertThat(failures(client, 100)).isEqualTo(1);
    well.set(true);
    int before = calls.get();
    Await.until(() -> failures(client, 2) == 0 && calls.get() > before);
  }

  @Test
  void slowCallsThatEjectEveryServerDoNotStopTheChannel() {
    ShopClient client = connect(Transport.SPLAT, Duration.ofSeconds(20), startThree());
    for (int round = 0; round < 3; round++) {
      String gate = "gate" + round;
      IntStream.range(0, 9)
          .mapToObj(i -> client.withTimeout(Duration.ofMillis(30)).later(gate + i))
          .toList()
          .forEach(Await::failure);
    }
    assertThat(failures(client, 50)).isZero();
  }
}
