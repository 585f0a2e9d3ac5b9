package dev.splatrpc.promises;

import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.Authenticator;
import dev.splatrpc.Limit;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.Line;
import dev.splatrpc.testing.Logs;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.Transport;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** "Logging", in docs/operating.md. */
class LoggingTest extends Fixture {
  private static final String SECRET = "hunter2";

  private final Queue<LogRecord> records = new ConcurrentLinkedQueue<>();
  private final Logger logger = Logger.getLogger("dev.splatrpc");

  /** {@link Logs} keeps neither levels nor causes. */
  @BeforeEach
  void listen() {
    Handler handler =
        new Handler() {
          @Override
          public void publish(LogRecord entry) {
            records.add(entry);
          }

          @Override
          public void flush() {}

          @Override
          public void close() {}
        };
    resources.add(new Logs("dev.splatrpc"));
    logger.addHandler(handler);
    resources.<AutoCloseable>add(() -> logger.removeHandler(handler));
  }

  private String logged(Level least) {
    StringWriter text = new StringWriter();
    for (LogRecord entry : records) {
      if (entry.getLevel().intValue() >= least.intValue()) {
        text.append(entry.getMessage()).append('\n');
        if (entry.getThrown() != null) {
          entry.getThrown().printStackTrace(new PrintWriter(text));
        }
      }
    }
    return text.toString();
  }

  @ParameterizedTest
  @EnumSource
  void noFailedCallLogsItsMetadataOrArguments(Transport transport) {
    ShopClient client =
        connect(
            transport,
            serving()
                .limit(Limit.MESSAGE_BYTES, 20_000)
                .authenticator(Authenticator.bearer(Map.of(SECRET, "root"))),
            RpcChannel.builder().bearer(SECRET).metadata("note", SECRET));
    Await.failure(client.fail(SECRET));
    Await.failure(() -> channel.call("nope", List.of(SECRET), Map.of()));
    Await.failure(() -> channel.call("add", List.of(SECRET, 1), Map.of()));
    Await.failure(() -> client.repeat(SECRET, 10_000));
    Await.failure(() -> client.repeat(SECRET.repeat(10_000), 1));
    Await.failure(
        () -> client.withMetadata("authorization", "Bearer not" + SECRET).repeat(SECRET, 1));
    result(channel.sendNotification("fail", List.of(SECRET), Map.of()));
    result(channel.sendNotification("nope", List.of(SECRET), Map.of()));
    CompletableFuture<String> cancelled = client.async().block(SECRET);
    shop.awaitCall(SECRET);
    cancelled.cancel(true);
    channel.close();
    server.close();
    assertThat(logged(Level.WARNING)).contains("'fail'");
    assertThat(logged(Level.ALL)).doesNotContain(SECRET);
  }

  @Test
  void aNestedCallThatDoesNotBindDoesNotLogItsArguments() {
    connect(Transport.SPLAT);
    RpcChannel backend = channel;
    connect(
        Transport.SPLAT,
        RpcServer.builder()
            .add(
                JOIN,
                args ->
                    backend.call(
                        "echo",
                        List.of(List.of(Map.of("name", "tea", "price", 1, "size", SECRET))),
                        Map.of())),
        RpcChannel.builder());
    assertThat(Await.failure(this::join).code()).isEqualTo(RpcException.INTERNAL_ERROR);
    assertThat(logged(Level.ALL)).contains("'join'").doesNotContain(SECRET);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'jsonrpc':'2.0','method':'add','params':[hunter2]}",
        "{'jsonrpc':'2.0','method':'add','params':['hunter2\\x']}",
        "{'jsonrpc':'2.0','method':'ping','meta':{'token':['hunter2']}}",
        "{'jsonrpc':'2.0','method':'ping','meta':{'splat-timeout-ms':'hunter2'}}",
        "{'jsonrpc':'2.0','method':'add','params':['hunter2'",
        "Content-Length: hunter2\r\n\r",
        "POST / HTTP/1.1\r\nHost: localhost\r\nAuthorization Bearer hunter2\r\n\r",
        "POST / HTTP/1.1\r\nHost: localhost\r\nAuthorization: hunter2\1\r\n\r",
        "POST / HTTP/1.1\r\nHost: localhost\r\nTransfer-Encoding: chunked\r\n\r\nhunter2\r",
        "GET / HTTP/1.1\r\nHost: localhost\r\nConnection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Version: 13\r\nCookie: hunter2\r\n\r"
      })
  void malformedInputIsNotQuoted(String input) throws IOException {
    Line line = line(serving());
    line.send(input);
    line.socket.shutdownOutput();
    line.socket.getInputStream().readAllBytes();
    server.close();
    assertThat(logged(Level.ALL)).isNotEmpty().doesNotContain(SECRET);
  }

  @ParameterizedTest
  @EnumSource(names = {"TCP", "SPLAT", "WEBSOCKET", "HTTP"})
  void aLostConnectionIsLoggedOnlyAtDebug(Transport transport) throws IOException {
    ShopClient client =
        connectByTap(transport, serving(), RpcChannel.builder().retries(0).basic("root", SECRET));
    CompletableFuture<String> call = client.later(SECRET);
    shop.awaitCall(SECRET);
    tap.close();
    Await.failure(call);
    Await.until(shop.gate(SECRET)::isCancelled);
    Await.failure(client::ping);
    Await.until(() -> logged(Level.FINE).contains(":" + tap.port()));
    assertThat(logged(Level.INFO)).isEmpty();
    assertThat(logged(Level.ALL)).doesNotContain(SECRET);
  }

  @Test
  void anErrorThatIsMeantIsNotWarnedOf() {
    ShopClient client = connect(Transport.SPLAT);
    Await.failure(client.fail("throw"));
    assertThat(client.fail("typed")).failsWithin(TIMEOUT);
    assertThat(logged(Level.INFO)).isEmpty();
  }
}
