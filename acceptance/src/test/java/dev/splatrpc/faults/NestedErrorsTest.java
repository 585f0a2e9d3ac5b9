package dev.splatrpc.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.Authenticator;
import dev.splatrpc.Protocol;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import dev.splatrpc.ServerBuilder;
import dev.splatrpc.annotations.RpcMethod;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.FakeServer;
import dev.splatrpc.testing.Logs;
import dev.splatrpc.testing.Resources;
import dev.splatrpc.testing.Shop;
import dev.splatrpc.testing.Transport;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a caller is told when the handler's own call fails. */
class NestedErrorsTest {
  @RegisterExtension final Resources resources = new Resources();
  private final Logs logs = resources.add(new Logs("dev.splatrpc"));

  interface Front {
    @RpcMethod
    void plain();

    @RpcMethod(errors = Shop.SoldOut.class)
    CompletableFuture<Object> declaring();
  }

  private RpcChannel backend(String fault) throws IOException {
    ServerBuilder server = RpcServer.builder();
    switch (fault) {
      case "unreachable" -> {
        return resources.add(
            Transport.TCP.connect(FakeServer.freePort(), RpcChannel.builder().retries(0)));
      }
      case "credentials" -> server.authenticator(Authenticator.sharedSecret("shh"));
      case "http" -> server.disable(Protocol.HTTP);
      case "method" -> server.discovery(false);
      default ->
          server.fallback(
              (method, args, kwargs) -> {
                throw new RpcException(Integer.parseInt(fault), "from behind");
              });
    }
    return resources.add(Transport.HTTP.connect(resources.start(server), RpcChannel.builder()));
  }

  private RpcChannel front(RpcChannel backend) {
    Front handlers =
        new Front() {
          @Override
          public void plain() {
            backend.call("inner", List.of(), Map.of());
          }

          @Override
          public CompletableFuture<Object> declaring() {
            return backend.callAsync("inner", List.of(), Map.of()).thenApply(value -> value);
          }
        };
    RpcServer server =
        resources.start(
            RpcServer.builder()
                .add(new NestedErrorsTest_FrontDispatcher(handlers))
                .fallback(backend::callAsync));
    return resources.add(Transport.TCP.connect(server, RpcChannel.builder()));
  }

  private static RpcException failure(RpcChannel channel, String method) {
    return Await.failure(channel.callAsync(method, List.of(), Map.of()));
  }

  @ParameterizedTest
  @CsvSource({
    "credentials, -32052",
    "method, -32601",
    "http, -32053",
    "unreachable, -32055",
    "-32602, -32602",
    "-32050, -32050",
    "-32051, -32051",
    "-32800, -32800"
  })
  void ourCodesAreHiddenAndLoggedButAFallbackForwardsThem(String fault, int code)
      throws IOException {
    RpcChannel front = front(backend(fault));
    for (String method : List.of("plain", "declaring")) {
      RpcException error = failure(front, method);
      assertThat(Arrays.asList(error.code(), error.getMessage(), error.data()))
          .containsExactly(-32603, "Internal error", null);
      assertThat(logs.take()).contains("The handler of '" + method + "' failed", "(" + code + ")");
    }
    RpcException forwarded = failure(front, "other");
    assertThat(forwarded.code()).isEqualTo(code);
    assertThat(forwarded).hasMessageNotContaining("127.0.0.1");
  }

  @Test
  void anApplicationsCodePassesUnlessTheMethodDeclaresIt() throws IOException {
    RpcChannel front = front(backend("409"));
    assertThat(failure(front, "plain")).hasMessage("from behind");
    assertThat(failure(front, "declaring").code()).isEqualTo(-32603);
    assertThat(failure(front(backend("410")), "declaring").code()).isEqualTo(410);
  }
}
