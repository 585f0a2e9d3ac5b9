package dev.splatrpc.faults;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.CallContext;
import dev.splatrpc.Dispatcher;
import dev.splatrpc.Limit;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import dev.splatrpc.ServerBuilder;
import dev.splatrpc.Signature;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.Line;
import dev.splatrpc.testing.Logs;
import dev.splatrpc.testing.Resources;
import dev.splatrpc.testing.Transport;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whichever end closes, a notification that was reported as sent runs. */
class OrderlyCloseTest {
  private static final Signature<Void> NOTE =
      Signature.named("note").param("text", Codecs.STRING).notification();
  private static final String TEXT = "x".repeat(10_000);

  @RegisterExtension final Resources resources = new Resources();
  private final CompletableFuture<Void> gate = new CompletableFuture<>();
  private final AtomicInteger ran = new AtomicInteger();
  private final Dispatcher notes =
      Dispatcher.of(
          NOTE,
          args -> {
            gate.join();
            ran.incrementAndGet();
            return null;
          });

  /** With so little memory, an end stops reading after some 50 notifications. */
  private ServerBuilder server() {
    return RpcServer.builder()
        .add(notes)
        .limit(Limit.MEMORY_BYTES, 8 << 20)
        .keepAlive(Duration.ofMillis(400))
        .listen(0);
  }

  private static List<CompletableFuture<Void>> send(RpcChannel channel, int count) {
    List<CompletableFuture<Void>> sent = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      sent.add(channel.sendNotification("note", List.of(TEXT), Map.of()));
      if (i < 40) {
        sent.get(i).join();
      }
    }
    return sent;
  }

  /** Keeps the handler waiting for longer than any grace that a close has. */
  private void closeWhileHandlerIsSlow(Runnable close, List<CompletableFuture<Void>> sent) {
    gate.completeOnTimeout(null, 2, SECONDS);
    close.run();
    long reported =
        sent.stream().filter(each -> each.handle((done, error) -> error == null).join()).count();
    Await.until(() -> ran.get() >= reported);
  }

  @ParameterizedTest
  @EnumSource(names = {"TCP", "SPLAT", "WEBSOCKET", "STDIO"})
  void theServerCloses(Transport transport) {
    RpcServer server = resources.add(server().start());
    RpcChannel channel = resources.add(transport.connect(server, RpcChannel.builder().retries(0)));
    closeWhileHandlerIsSlow(server::close, send(channel, 600));
  }

  @ParameterizedTest
  @EnumSource(names = {"TCP", "WEBSOCKET"})
  void theClientCloses(Transport transport) {
    RpcChannel channel =
        resources.add(transport.connect(resources.add(server().start()), RpcChannel.builder()));
    closeWhileHandlerIsSlow(channel::close, send(channel, 600));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theServerIsTheSender(boolean serverCloses) {
    CompletableFuture<RpcChannel> caller = new CompletableFuture<>();
    RpcServer server =
        resources.add(
            server()
                .add(
                    Signature.named("hello").returning(Codecs.BOOLEAN),
                    args -> caller.complete(CallContext.current().caller()))
                .keepAlive(Duration.ofMinutes(1))
                .limit(Limit.MEMORY_BYTES, 64 << 20)
                .start());
    RpcChannel channel =
        resources.add(
            Transport.SPLAT.connect(
                server,
                RpcChannel.builder()
                    .add(notes)
                    .limit(Limit.MEMORY_BYTES, 8 << 20)
                    .keepAlive(Duration.ofMillis(400))));
    channel.call("hello", List.of(), Map.of());
    closeWhileHandlerIsSlow(
        serverCloses ? server::close : channel::close, send(caller.join(), 600));
  }

  @Test
  void aConnectionThatHasOnlyJustOpenedIsReadToo() throws IOException {
    gate.complete(null);
    for (int round = 1; round <= 20; round++) {
      RpcServer server = server().start();
      try (Line line = new Line(server.port())) {
        line.send("{'jsonrpc':'2.0','method':'note','params':['x']}");
        line.socket.shutdownOutput();
        server.close();
      }
      assertThat(ran).hasValue(round);
    }
  }

  @Test
  void whatTheShutdownTimeoutCutsOffIsLogged() {
    RpcServer server = resources.add(server().shutdownTimeout(Duration.ofMillis(200)).start());
    send(resources.add(Transport.TCP.connect(server, RpcChannel.builder().retries(0))), 100);
    try (Logs logs = new Logs("dev.splatrpc")) {
      server.close();
      assertThat(logs.take()).contains("Notifications that had not started are lost");
    } finally {
      gate.complete(null);
    }
  }
}
