package dev.splatrpc.benchmarks;

import dev.splatrpc.ChannelBuilder;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import dev.splatrpc.RpcStreams;
import dev.splatrpc.ServerBuilder;
import dev.splatrpc.internal.bind.MethodSignature;
import dev.splatrpc.internal.message.Format;
import dev.splatrpc.internal.msgpack.CompactFormat;
import dev.splatrpc.internal.value.AbstractWriter;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.Meter;
import java.util.Arrays;
import java.util.List;

/** Splat RPC with its default settings; or, if {@code direct}, with users' code on I/O threads. */
record Splat(String scheme, boolean direct) implements Contender {
  private static final Format FORMAT = new CompactFormat(Limits.DEFAULTS);
  private static final MethodSignature<List<Order>> ECHO =
      (MethodSignature<List<Order>>) ServiceWire.ECHO;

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
      public Call echoMixed(Shop shop) {
        return new Call(
            () -> client.async().echoMixed(shop).thenApply(shop::equals),
            () -> shop.equals(client.echoMixed(shop)));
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

  @Override
  public boolean hasMixedTypes() {
    return true;
  }

  /** It sizes its buffer as a server does for a result. */
  @Override
  public List<?> writeAndRead(List<Order> orders) {
    AbstractWriter out = FORMAT.newWriter(ECHO.resultSize.get());
    out.value(ECHO.result(), orders);
    ECHO.resultSize.learn(out.size());
    return out.finish().read(ECHO.result(), Meter.NONE);
  }
}
