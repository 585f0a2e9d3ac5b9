package dev.splatrpc.promises;

import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.Authenticator;
import dev.splatrpc.CallObserver;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.Transport;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Logger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class AccessLogTest extends Fixture {
  private static final String TRACE = "4bf92f3577b34da6a3ce929d0e0e4736";

  private final List<String> lines = new CopyOnWriteArrayList<>();
  private final Logger logger = Logger.getLogger("dev.splatrpc.access");

  @BeforeEach
  void connectAndListen() {
    logger.setFilter(entry -> !lines.add(entry.getMessage()));
    resources.<AutoCloseable>add(() -> logger.setFilter(null));
    connect(
        Transport.HTTP,
        serving()
            .observe(CallObserver.accessLog())
            .authenticator(Authenticator.bearer(Map.of("s3cret", "ann"))),
        RpcChannel.builder().bearer("s3cret"));
  }

  @Test
  void aLineHasTheMethodCallerOutcomeTimeAndTrace() {
    new ShopClient(channel.withMetadata("traceparent", "00-" + TRACE + "-00f067aa0ba902b7-01"))
        .add(1, 2);
    assertThat(lines)
        .singleElement()
        .asString()
        .matches(
            "method=\"add\" caller=\"ann\" address=\"127.0.0.1\" outcome=OK time=\\d+\\.\\dms trace="
                + TRACE);
  }

  @Test
  void refusedCallsAreLoggedWithoutArgumentsOrCredentials() {
    Await.failure(() -> channel.call("add", List.of("private", 2), Map.of()));
    Await.failure(new ShopClient(channel.withMetadata("authorization", "Bearer wr0ng"))::ping);
    assertThat(String.join("\n", lines))
        .contains("outcome=-32602", "method=\"ping\" caller=- ", "outcome=-32052")
        .doesNotContain("private", "s3cret", "wr0ng");
  }

  @Test
  void aCallersTextCannotForgeAFieldOrALine() {
    Await.failure(
        () ->
            channel
                .withMetadata("b3", "x outcome=OK")
                .call("a\" outcome=OK\nmethod=\\", List.of(), Map.of()));
    assertThat(lines)
        .singleElement()
        .asString()
        .startsWith("method=\"a\\\" outcome=OK")
        .contains("method=\\\\\" caller=")
        .endsWith("trace=-")
        .doesNotContain("\n");
  }

  @Test
  void aStreamIsLoggedWhenItEnds() {
    Sink<String> sink = Sink.of(watch());
    source.emit("one");
    sink.awaitItems(1);
    assertThat(lines).isEmpty();
    source.awaitDemand().onError(new RpcException(7, "no"));
    Await.failure(sink.end);
    assertThat(lines).singleElement().asString().contains("method=\"watch\"", "outcome=7 ");
  }
}
