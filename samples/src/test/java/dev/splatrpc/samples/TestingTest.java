package dev.splatrpc.samples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.splatrpc.Authenticator;
import dev.splatrpc.Fallback;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import dev.splatrpc.ServerBuilder;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The ways to test with Splat RPC that the manual shows. */
class TestingTest {
  @Test
  void aServiceThroughItsRealEncoding() {
    try (RpcServer server =
            RpcServer.builder().add(new CalculatorDispatcher(new SimpleCalculator())).start();
        RpcChannel channel = RpcChannel.inProcess(server)) {
      assertThat(new CalculatorClient(channel).add(1, 2)).isEqualTo(3);
      assertThat(channel.call("add", List.of(1), Map.of("b", 2))).isEqualTo(3L);
    }
  }

  @Test
  void aCallerOfAServerThatFails() {
    Fallback busy =
        (method, args, kwargs) -> {
          throw new RpcException(RpcException.OVERLOADED, "Try later");
        };
    try (RpcServer server = RpcServer.builder().fallback(busy).start();
        RpcChannel channel = RpcChannel.inProcess(server)) {
      assertThatThrownBy(() -> new CalculatorClient(channel).add(1, 2)).hasMessage("Try later");
    }
  }

  @Test
  void whatIsExposed() {
    ServerBuilder builder =
        RpcServer.builder()
            .endpoint(
                "/admin",
                endpoint ->
                    endpoint
                        .add(new CalculatorDispatcher(new SimpleCalculator()).only("add"))
                        .authenticator(Authenticator.sharedSecret("s3cret")));
    assertThat(builder.exposure())
        .filteredOn(endpoint -> !endpoint.methods().isEmpty())
        .singleElement()
        .matches(endpoint -> endpoint.authenticator().isPresent());
  }
}
