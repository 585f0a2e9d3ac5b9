package dev.splatrpc.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.splatrpc.Authenticator;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import dev.splatrpc.ServerBuilder;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.FakeServer;
import dev.splatrpc.testing.Jvm;
import dev.splatrpc.testing.Line;
import dev.splatrpc.testing.Resources;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.ShopDispatcher;
import dev.splatrpc.testing.SimpleShop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@DisabledOnOs(OS.WINDOWS)
class UnixSocketTest {
  @RegisterExtension final Resources resources = new Resources();
  private Path file;

  @BeforeEach
  void chooseFile(@TempDir Path folder) {
    file = folder.resolve("rpc.sock");
  }

  private RpcServer start(ServerBuilder builder) {
    return resources.add(builder.listen(file).start());
  }

  private ShopClient client(String uri) {
    return new ShopClient(resources.add(RpcChannel.connect(uri)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"tcp", "splat", "http", "ws", "xmlrpc+http"})
  void everyProtocolTravelsAndSurvivesARestart(String scheme) {
    RpcServer server = start(new SimpleShop().server());
    ShopClient client = client(scheme + "+unix://" + file);
    assertThat(client.repeat("é".repeat(100_000), 2)).hasSize(200_000);
    assertThat(client.context()).doesNotContainKey("peer");
    assertThat(server.hasPort()).isFalse();
    server.close();
    assertThat(file).doesNotExist();
    assertThat(Await.failure(client::appended)).hasMessageContaining(file.toString());
    start(new SimpleShop().server());
    Await.until(() -> client.async().ping().handle((none, error) -> error == null).join());
  }

  @Test
  void aUriMayHaveALoginAndAPathAndTheServerAPortToo() {
    RpcServer server =
        start(
            RpcServer.builder()
                .listen(0)
                .authenticator(Authenticator.basic(Map.of("me", "p@ss")))
                .endpoint("/shop", shop -> shop.add(new ShopDispatcher(new SimpleShop()))));
    for (String place :
        List.of(
            "http+unix://me:p%40ss@" + file + ":/shop?a=1",
            "ws+unix://me:p%40ss@" + file.toString().replace("/", "%2F") + "/shop",
            "http://me:p%40ss@127.0.0.1:" + server.port() + "/shop")) {
      assertThat(client(place).context()).containsEntry("identity", "me");
    }
  }

  @Test
  void aClientThatHalfClosesIsAnswered() throws IOException {
    start(new SimpleShop().server());
    try (SocketChannel socket = SocketChannel.open(UnixDomainSocketAddress.of(file))) {
      socket.write(
          UTF_8.encode(Line.json("{'jsonrpc':'2.0','id':1,'method':'add','params':[1,2]}")));
      socket.shutdownOutput();
      assertThat(Channels.newInputStream(socket)).asString(UTF_8).contains("\"result\":3");
    }
  }

  @Test
  @SuppressWarnings("deprecation") // The only NIO group that Netty 4.1 has.
  void nioLoopsCarryItToo() throws IOException {
    EventLoopGroup loops = new NioEventLoopGroup(1);
    resources.<AutoCloseable>add(() -> loops.shutdownGracefully(0, 1, SECONDS));
    ServerBuilder builder = new SimpleShop().server().eventLoops(loops);
    start(builder);
    RpcChannel channel =
        resources.add(RpcChannel.builder().eventLoops(loops).connect("splat+unix://" + file));
    assertThat(new ShopClient(channel).add(1, 2)).isEqualTo(3);
  }

  @Test
  void aDeadServersSocketIsReplacedAndALiveOnesIsNot() throws IOException {
    try (ServerSocketChannel dead = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
      dead.bind(UnixDomainSocketAddress.of(file));
    }
    start(new SimpleShop().server());
    int port = FakeServer.freePort();
    assertThatThrownBy(() -> start(RpcServer.builder().listen(port)))
        .hasMessageContainingAll(file.toString(), "in use");
    assertThat(client("splat+unix://" + file).add(1, 2)).isEqualTo(3);
    assertThat(resources.add(RpcServer.builder().listen(port).start()).port()).isEqualTo(port);
  }

  @Test
  void anotherFileIsNeverReplaced() throws Exception {
    Jvm.run(new ProcessBuilder("mkfifo", file.toString()));
    assertThatThrownBy(() -> start(RpcServer.builder())).hasMessageContaining("not a socket");
    Files.delete(file);
    Files.writeString(file, "precious");
    assertThatThrownBy(() -> start(RpcServer.builder())).hasMessageContaining("not a socket");
    assertThat(file).hasContent("precious");
  }

  @Test
  void aPathThatCannotBeASocketsSaysWhy() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> RpcServer.builder().listen(file.resolve("x".repeat(100))))
        .withMessageContaining("103 bytes");
    assertThatThrownBy(() -> RpcServer.builder().listen(file.resolve("below")).start())
        .isInstanceOf(UncheckedIOException.class)
        .hasMessageContaining("Could not listen on " + file);
  }
}
