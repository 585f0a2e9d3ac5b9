package dev.splatrpc.samples;

import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** A server, a generated client over TCP, and the frames that they exchange. */
public final class Demo {
  private Demo() {}

  public static void main(String[] args) throws IOException {
    try (RpcServer server =
            RpcServer.builder()
                .add(new CalculatorDispatcher(new SimpleCalculator()))
                .listen(0)
                .start();
        Wiretap tap = new Wiretap(server.address());
        RpcChannel channel = RpcChannel.connect("tcp://localhost:" + tap.port())) {
      CalculatorClient calc = new CalculatorClient(channel);
      System.out.println(calc.add(1, 2) + "\n");
      System.out.println(calc.async().total(1, 2, 3).join() + "\n");
      System.out.println(
          calc.named().search("netty").exact(true).kwarg("year", 2026).call() + "\n");
      try {
        channel.call("add", List.of(1), Map.of("bb", 2));
      } catch (RpcException e) {
        System.out.println(e.getMessage());
      }
    }
  }
}
