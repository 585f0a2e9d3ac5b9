package dev.splatrpc.wire;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.Limit;
import dev.splatrpc.Protocol;
import dev.splatrpc.Resolver;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import dev.splatrpc.Signature;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.Line;
import dev.splatrpc.testing.Resources;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.ShopDispatcher;
import dev.splatrpc.testing.SimpleShop;
import dev.splatrpc.testing.Transport;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What a server does about connections. */
class PortTest {
  @RegisterExtension final Resources resources = new Resources();
  private final SimpleShop shop = new SimpleShop();

  @ParameterizedTest
  @EnumSource(Protocol.class)
  void aProtocolCanBeSwitchedOffAlone(Protocol off) {
    RpcServer server = resources.start(shop.server().disable(off));
    for (Protocol protocol : Protocol.values()) {
      CompletableFuture<Void> call =
          new ShopClient(
                  resources.add(
                      Transport.valueOf(protocol.name())
                          .connect(server, RpcChannel.builder().retries(0))))
              .async()
              .ping();
      assertThat(call.handle((result, error) -> error != null).join())
          .as("%s fails", protocol)
          .isEqualTo(protocol == off);
    }
  }

  @Test
  void slowAndIdleConnectionsAreClosed() throws IOException {
    Line slow =
        resources.add(
            new Line(resources.start(shop.server().readTimeout(Duration.ofMillis(50))).port()));
    assertThat(slow.ask("{'jsonrpc':")).isNull();
    Line idle =
        resources.add(
            new Line(resources.start(shop.server().idleTimeout(Duration.ofMillis(300))).port()));
    idle.call("ping", "[]");
    assertThat(idle.read()).contains("$/closing");
    assertThat(idle.read()).isNull();
  }

  @Test
  void aConnectionPastTheLimitIsToldWhy() throws IOException {
    RpcServer server = resources.start(shop.server().limit(Limit.CONNECTIONS, 1));
    assertThat(resources.add(new Line(server.port())).call("ping", "[]").has("result")).isTrue();
    assertThat(resources.add(new Line(server.port())).call("ping", "[]").toString())
        .contains("-32050", "Limit.CONNECTIONS");
  }

  @Test
  void aChannelBalancesRoutesAroundADeadServerAndTakesItBack() {
    SimpleShop other = new SimpleShop();
    RpcServer first = resources.start(shop.server());
    RpcServer second = resources.start(other.server());
    ShopClient client =
        new ShopClient(
            resources.add(
                RpcChannel.connect(
                    Transport.SPLAT.uri(first.port()), Transport.SPLAT.uri(second.port()))));
    Await.until(() -> client.add(1, 1) == 2 && shop.calls.get() > 0 && other.calls.get() > 0);
    client.later("busy");
    Await.until(() -> shop.reached("busy") || other.reached("busy"));
    SimpleShop busy = shop.reached("busy") ? shop : other;
    int before = busy.calls.get();
    IntStream.range(0, 20).forEach(i -> client.add(i, i));
    assertThat(busy.calls).hasValue(before);
    busy.gate("busy").complete("");
    second.close();
    IntStream.range(0, 20).forEach(i -> assertThat(client.add(i, 1)).isEqualTo(i + 1));
    SimpleShop restarted = new SimpleShop();
    resources.add(restarted.server().listen(second.port()).start());
    Await.until(() -> client.add(1, 1) == 2 && restarted.calls.get() > 0);
  }

  @Test
  void dnsIsAskedAgainAndAgain() throws Exception {
    int port = resources.start(shop.server()).port();
    Resolver dns = Resolver.dns("localhost", port, Duration.ofMillis(10));
    assertThat(
            new ShopClient(resources.add(RpcChannel.builder().connect("tcp://localhost", dns)))
                .add(1, 2))
        .isEqualTo(3);
    AtomicInteger answers = new AtomicInteger();
    resources.add(dns.watch(addresses -> answers.incrementAndGet()));
    Await.until(() -> answers.get() > 2);
  }

  @Test
  @SuppressWarnings("deprecation") // This runs on Netty 4.1 too.
  void theUsersEventLoopsAreUsed() {
    EventLoopGroup loops = new NioEventLoopGroup(1, new DefaultThreadFactory("mine"));
    resources.<AutoCloseable>add(() -> loops.shutdownGracefully(0, 1, SECONDS).sync());
    RpcServer server =
        resources.start(
            RpcServer.builder().add(new ShopDispatcher(shop).nonBlocking()).eventLoops(loops));
    assertThat(
            new ShopClient(
                    resources.add(
                        Transport.TCP.connect(server, RpcChannel.builder().eventLoops(loops))))
                .context()
                .get("thread"))
        .startsWith("mine");
  }

  @Test
  void aFloodOfNotificationsDoesNotBlockTheAnswerThatOneAwaits() {
    AtomicInteger done = new AtomicInteger();
    RpcServer server =
        resources.start(
            RpcServer.builder()
                .add(
                    Signature.named("append").param("value", Codecs.INT).notification(),
                    args -> done.addAndGet(shop.askBack(0, 1))));
    ShopClient client =
        new ShopClient(
            resources.add(
                Transport.TCP.connect(server, RpcChannel.builder().add(new ShopDispatcher(shop)))));
    IntStream.range(0, 4_000).forEach(client.async()::append);
    Await.until(() -> done.get() == 4_000);
  }
}
