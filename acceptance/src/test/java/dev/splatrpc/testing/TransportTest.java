package dev.splatrpc.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.RpcChannel;
import dev.splatrpc.internal.socket.Preamble;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TransportTest {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  @RegisterExtension final Resources resources = new Resources();
  private final ServerSocket listener = resources.add(new ServerSocket(0, 1, LOOPBACK));

  TransportTest() throws IOException {
    listener.setSoTimeout(20_000);
  }

  @ParameterizedTest
  @CsvSource({"SPLAT_1, 1, 3", "SPLAT, 2, 1"})
  void bothEndsSpeakTheVersion(Transport transport, int version, int timesNamed) throws Exception {
    int port = resources.start(new SimpleShop().server()).port();
    RpcChannel channel =
        resources.add(transport.connect(listener.getLocalPort(), RpcChannel.builder()));
    Shop.Item item = new Shop.Item("pen", 3, Shop.Size.SMALL, List.of(), Optional.empty());
    List<Shop.Item> items = List.of(item, item, item);
    CompletableFuture<List<Shop.Item>> echoed = new ShopClient(channel).async().echo(items);
    Socket near = resources.add(listener.accept());
    Socket far = resources.add(new Socket(LOOPBACK, port));
    List<Future<String>> directions = List.of(record(near, far), record(far, near));
    assertThat(echoed.get(20, SECONDS)).isEqualTo(items);
    channel.close();
    for (Future<String> direction : directions) {
      String bytes = direction.get(20, SECONDS);
      assertThat(bytes).startsWith(Preamble.MARK + (char) version);
      assertThat(bytes.contains("jsonrpc")).isEqualTo(version == 1);
      assertThat(bytes.split("price", -1)).hasSize(timesNamed + 1);
    }
  }

  private static Future<String> record(Socket from, Socket to) {
    FutureTask<String> passed =
        new FutureTask<>(
            () -> {
              StringBuilder all = new StringBuilder();
              byte[] bytes = new byte[4096];
              for (int count; (count = from.getInputStream().read(bytes)) > 0; ) {
                all.append(new String(bytes, 0, count, ISO_8859_1));
                to.getOutputStream().write(bytes, 0, count);
              }
              to.shutdownOutput();
              return all.toString();
            });
    new Thread(passed).start();
    return passed;
  }

  @Test
  void theRelayPassesAHalfCloseOn() throws IOException {
    Version1Relay relay = resources.add(new Version1Relay(listener.getLocalPort()));
    try (Socket client = new Socket(LOOPBACK, relay.port())) {
      client.getOutputStream().write(new byte[] {2, 2, 2, 2, 2, 2});
      client.shutdownOutput();
      try (Socket server = listener.accept()) {
        assertThat(server.getInputStream().readAllBytes()).containsExactly(2, 2, 2, 2, 1, 2);
        server.getOutputStream().write(7);
      }
      assertThat(client.getInputStream().readAllBytes()).containsExactly(7);
    }
  }

  @Test
  void theRelayEndsWithItsChannel() {
    int port = resources.start(new SimpleShop().server()).port();
    try (RpcChannel channel = Transport.SPLAT_1.connect(port, RpcChannel.builder())) {
      new ShopClient(channel).ping();
      assertThat(isRelayed(port)).isTrue();
    }
    Await.until(() -> !isRelayed(port));
  }

  private static boolean isRelayed(int port) {
    return Thread.getAllStackTraces().keySet().stream()
        .anyMatch(thread -> thread.getName().equals(Version1Relay.threadName(port)));
  }
}
