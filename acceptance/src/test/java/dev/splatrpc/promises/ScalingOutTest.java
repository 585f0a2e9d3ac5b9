package dev.splatrpc.promises;

import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import dev.splatrpc.Tls;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.FakeServer;
import dev.splatrpc.testing.Keys;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.ShopDispatcher;
import dev.splatrpc.testing.SimpleShop;
import dev.splatrpc.testing.Transport;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Several servers, and lists of them that change, in docs/scaling-out.md. */
class ScalingOutTest extends Fixture {
  private final SimpleShop other = new SimpleShop();
  private Directory directory;

  private ShopClient resolve(Transport transport, int... ports) {
    directory = new Directory(ports);
    channel = resources.add(RpcChannel.builder().connect(named(transport, "localhost"), directory));
    return new ShopClient(channel);
  }

  private static String named(Transport transport, String name) {
    return transport.uri(0).replace("127.0.0.1:0", name);
  }

  private void awaitBoth(ShopClient client) {
    Await.until(() -> client.add(1, 1) == 2 && shop.calls.get() > 0 && other.calls.get() > 0);
  }

  @ParameterizedTest
  @EnumSource(names = {"TCP", "SPLAT", "WEBSOCKET", "HTTP", "XML_RPC"})
  void aServerThatIsUnlistedFinishesItsCallsAndGetsNoMore(Transport transport) throws IOException {
    tap = resources.add(new Tap(resources.start(serving()).port()));
    int second = resources.start(other.server()).port();
    ShopClient client = resolve(transport, tap.port());
    CompletableFuture<String> call = client.later("gate");
    shop.awaitCall("gate");
    directory.list(second);
    IntStream.range(0, 10).forEach(i -> client.add(i, i));
    assertThat(other.calls).hasValue(10);
    shop.gate("gate").complete("done");
    assertThat(result(call)).isEqualTo("done");
    Await.until(() -> tap.ended.get() == tap.accepted.get());
    directory.list(second, tap.port());
    awaitBoth(client);
  }

  @ParameterizedTest
  @EnumSource(names = {"TCP", "WEBSOCKET", "HTTP"})
  void eachCallGoesToTheServerWithTheFewest(Transport transport) {
    ShopClient client =
        resolve(
            transport, resources.start(serving()).port(), resources.start(other.server()).port());
    awaitBoth(client);
    List<String> gates = IntStream.range(0, 10).mapToObj(Integer::toString).toList();
    gates.forEach(client::later);
    Await.until(() -> gates.stream().allMatch(gate -> shop.reached(gate) || other.reached(gate)));
    assertThat(gates.stream().filter(shop::reached)).hasSize(5);
  }

  @Test
  void aListThatIsRepeatedOrShuffledKeepsItsConnections() throws IOException {
    tap = resources.add(new Tap(resources.start(serving()).port()));
    int second = resources.start(other.server()).port();
    ShopClient client = resolve(Transport.SPLAT, tap.port(), second);
    awaitBoth(client);
    for (int i = 0; i < 5; i++) {
      directory.list(second, tap.port(), tap.port());
      client.ping();
      directory.list(tap.port(), second);
      client.ping();
    }
    assertThat(tap.accepted).hasValue(1);
  }

  @Test
  void anEmptyListFailsCallsOnlyUntilItFills() {
    int port = resources.start(serving()).port();
    ShopClient client = resolve(Transport.SPLAT);
    RpcException error = Await.failure(client::ping);
    assertThat(error.code()).isEqualTo(RpcException.UNAVAILABLE);
    assertThat(error.delivery()).isEqualTo(RpcException.Delivery.NOT_SENT);
    directory.list(port);
    assertThat(client.add(1, 2)).isEqualTo(3);
    channel.close();
    channel.close();
    assertThat(directory.closes).hasValue(1);
  }

  @Test
  void aCallThatWaitsOnAnUnlistedServerMoves() throws IOException {
    FakeServer silent = resources.add(new FakeServer());
    int port = resources.start(serving()).port();
    CompletableFuture<Integer> call =
        resolve(Transport.SPLAT, silent.port())
            .withTimeout(Duration.ofSeconds(8))
            .async()
            .add(1, 2);
    resources.add(silent.accept());
    directory.list(port);
    assertThat(result(call)).isEqualTo(3);
  }

  @ParameterizedTest
  @EnumSource(names = {"TCP", "SPLAT", "WEBSOCKET", "HTTP"})
  void aListThatKeepsChangingLosesAndRepeatsNoCall(Transport transport) {
    int first = resources.start(serving()).port();
    int second = resources.start(other.server()).port();
    ShopClient client = resolve(transport, first);
    int[][] lists = {{second}, {first, second}, {first}};
    List<CompletableFuture<Integer>> calls = new ArrayList<>();
    for (int round = 0; round < 15; round++) {
      IntStream.range(0, 5).forEach(i -> calls.add(client.async().add(1, 2)));
      directory.list(lists[round % lists.length]);
      result(calls.get(calls.size() - 5));
    }
    assertThat(calls).map(Fixture::result).containsOnly(3);
    assertThat(shop.calls.get() + other.calls.get()).isEqualTo(calls.size());
  }

  @Test
  void aStreamStaysWithItsConnectionAndEndsWithIt() throws IOException {
    tap = resources.add(new Tap(resources.start(serving()).port()));
    int second = resources.start(other.server()).port();
    ShopClient client = resolve(Transport.SPLAT, tap.port());
    Sink<String> stream = Sink.of(watch());
    directory.list(second);
    client.ping();
    source.emit("one");
    stream.awaitItems(1);
    tap.cut();
    assertThat(Await.failure(stream.end).code()).isEqualTo(RpcException.UNAVAILABLE);
    source.awaitCancel();
  }

  @ParameterizedTest
  @EnumSource(names = {"HTTP", "WEBSOCKET", "XML_RPC"})
  void theUriGivesThePathAndTheName(Transport transport) {
    server =
        resources.start(
            RpcServer.builder()
                .allowHost("shop.localhost")
                .endpoint("/shop", at -> at.add(new ShopDispatcher(shop))));
    String uri = named(transport, "shop.localhost/shop");
    ShopClient client =
        new ShopClient(
            resources.add(RpcChannel.builder().connect(uri, new Directory(server.port()))));
    assertThat(client.context().get("host")).startsWith("shop.localhost");
  }

  @ParameterizedTest
  @EnumSource(names = {"TCP", "SPLAT", "WEBSOCKET", "HTTP"})
  void deadServersInTheListFailNoCall(Transport transport) throws IOException {
    int live = resources.start(serving()).port();
    int[] ports = new int[7];
    for (int i = 0; i < ports.length; i++) {
      // A port that is bound and does not listen refuses connections, and no one else can take it.
      Socket dead = resources.add(new Socket());
      dead.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
      ports[i] = i == 3 ? live : dead.getLocalPort();
    }
    ShopClient client = resolve(transport, ports);
    IntStream.range(0, 20).forEach(i -> assertThat(client.add(i, 1)).isEqualTo(i + 1));
  }

  @Test
  @Tag("extended")
  void theUriGivesTheNameThatCertificatesMustHave(@TempDir Path folder) throws Exception {
    KeyStore keys = Keys.generate(folder, "server");
    server =
        resources.start(
            serving().tls(Tls.defaults().withIdentity(keys, Keys.PASSWORD.toCharArray())));
    Function<String, ShopClient> client =
        name ->
            new ShopClient(
                resources.add(
                    RpcChannel.builder()
                        .tls(Tls.defaults().withTrust(keys))
                        .retries(0)
                        .connect("splat+tls://" + name, new Directory(server.port()))));
    assertThat(client.apply("localhost").add(1, 2)).isEqualTo(3);
    assertThat(Await.failure(client.apply("shop.localhost")::ping))
        .hasMessageContaining("matching shop.localhost");
  }
}
