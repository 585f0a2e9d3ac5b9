package dev.splatrpc.protobuf.example;

import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class GreeterTest {
  @Test
  void aMessageIsTheWholeOfParams() {
    Greeter greeter =
        request -> HelloReply.newBuilder().setText("Hello, " + request.getUserName()).build();
    try (RpcServer server =
            RpcServer.builder().add(new GreeterDispatcher(greeter)).listen(0).start();
        RpcChannel channel = RpcChannel.connect("splat://127.0.0.1:" + server.port())) {
      HelloRequest request = HelloRequest.newBuilder().setUserName("world").build();
      assertThat(new GreeterClient(channel).sayHello(request).getText()).isEqualTo("Hello, world");
      assertThat(channel.call("sayHello", List.of(), Map.of("userName", "JSON")))
          .isEqualTo(Map.of("text", "Hello, JSON"));
    }
  }
}
