package dev.splatrpc.benchmarks;

import dev.splatrpc.ChannelBuilder;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import dev.splatrpc.RpcStreams;
import dev.splatrpc.ServerBuilder;
import java.util.Arrays;
import java.util.List;

/** Splat RPC with its default settings; or, if {@code direct}, with users' code on I/O threads. */
record Splat(String scheme, boolean direct) implements Contender {
  private ServerBuilder server() {
    ServerBuilder builder = RpcServer.builder().add(new ServiceDispatcher(new Service() {}));
    return direct ? builder.direct() : builder;
  }

  private ChannelBuilder channel() {
    return direct ? RpcChannel.builder().direct() : RpcChannel.builder();
  }

  @Override
  public void serve(int port) {
    server().listen(port).start();
  }

  @Override
  public Client connect(int port) {
    ServiceClient client = new ServiceClient(channel().connect(scheme + "://127.0.0.1:" + port));
    return new Client() {
      @Override
      public Call add(int a, int b) {
        return new Call(
            () -> client.async().add(a, b).thenApply(sum -> sum == a + b),
            () -> client.add(a, b) == a + b);
      }

      @Override
      public Call echo(List<Order> orders) {
        return new Call(
            () -> client.async().echo(orders).thenApply(orders::equals),
            () -> orders.equals(client.echo(orders)));
      }

      @Override
      public Call echoVaried(List<Consignment> consignments) {
        return new Call(
            () -> client.async().echoVaried(consignments).thenApply(consignments::equals),
            () -> consignments.equals(client.echoVaried(consignments)));
      }

      @Override
      public Call echoBytes(byte[] content) {
        return Call.onlyBlocking(() -> Arrays.equals(content, client.echoBytes(content)));
      }

      @Override
      public long sumOfStream(int count) {
        long sum = 0;
        for (int item : RpcStreams.blocking(client.count(count))) {
          sum += item;
        }
        return sum;
      }
    };
  }
}
