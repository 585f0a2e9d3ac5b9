package dev.splatrpc.benchmarks;

import dev.splatrpc.benchmarks.proto.BenchGrpc;
import dev.splatrpc.benchmarks.proto.Item;
import dev.splatrpc.benchmarks.proto.Orders;
import dev.splatrpc.benchmarks.proto.Pair;
import dev.splatrpc.benchmarks.proto.Sum;
import io.grpc.ManagedChannel;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.OptionalLong;
import java.util.PrimitiveIterator;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** gRPC with protobuf and the native transport, and a direct executor at both ends. */
final class Grpc implements Contender {
  private static final class Handlers extends BenchGrpc.BenchImplBase {
    @Override
    public void add(Pair pair, StreamObserver<Sum> out) {
      out.onNext(Sum.newBuilder().setValue(pair.getA() + pair.getB()).build());
      out.onCompleted();
    }

    @Override
    public void echo(Orders orders, StreamObserver<Orders> out) {
      out.onNext(orders);
      out.onCompleted();
    }

    @Override
    public void count(Sum to, StreamObserver<Sum> observer) {
      ServerCallStreamObserver<Sum> out = (ServerCallStreamObserver<Sum>) observer;
      PrimitiveIterator.OfInt numbers = IntStream.range(0, to.getValue()).iterator();
      out.setOnReadyHandler(
          () -> {
            while (numbers.hasNext() && out.isReady()) {
              out.onNext(Sum.newBuilder().setValue(numbers.nextInt()).build());
              if (!numbers.hasNext()) {
                out.onCompleted();
              }
            }
          });
    }
  }

  /** Gives a result once the call has completed. */
  private static final class Outcome<T> extends CompletableFuture<Boolean>
      implements StreamObserver<T> {
    private final Predicate<T> check;
    private boolean right;

    Outcome(Predicate<T> check) {
      this.check = check;
    }

    @Override
    public void onNext(T value) {
      right = check.test(value);
    }

    @Override
    public void onError(Throwable error) {
      completeExceptionally(error);
    }

    @Override
    public void onCompleted() {
      complete(right);
    }
  }

  private static final class Sample {
    static final Orders ORDERS =
        Orders.newBuilder()
            .addAllItems(
                Order.HUNDRED.stream()
                    .map(
                        order ->
                            Item.newBuilder()
                                .setId(order.id())
                                .setCustomer(order.customer())
                                .setProduct(order.product())
                                .setQuantity(order.quantity())
                                .setPrice(order.price())
                                .setPaid(order.paid())
                                .addAllTags(order.tags())
                                .build())
                    .toList())
            .build();
  }

  @Override
  public void serve(int port) throws IOException {
    NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), port))
        .directExecutor()
        .addService(new Handlers())
        .build()
        .start();
  }

  @Override
  public Client connect(int port) {
    ManagedChannel channel =
        NettyChannelBuilder.forAddress(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), port))
            .usePlaintext()
            .directExecutor()
            .disableRetry()
            .build();
    BenchGrpc.BenchStub stub = BenchGrpc.newStub(channel);
    BenchGrpc.BenchBlockingStub blocking = BenchGrpc.newBlockingStub(channel);
    return new Client() {
      @Override
      public CompletableFuture<Boolean> add(int a, int b) {
        Outcome<Sum> outcome = new Outcome<>(sum -> sum.getValue() == a + b);
        stub.add(Pair.newBuilder().setA(a).setB(b).build(), outcome);
        return outcome;
      }

      @Override
      public CompletableFuture<Boolean> echo() {
        Outcome<Orders> outcome = new Outcome<>(Sample.ORDERS::equals);
        stub.echo(Sample.ORDERS, outcome);
        return outcome;
      }

      @Override
      public boolean addAndWait(int a, int b) {
        return blocking.add(Pair.newBuilder().setA(a).setB(b).build()).getValue() == a + b;
      }

      @Override
      public OptionalLong sumOfStream(int count) {
        long[] sum = {0};
        Outcome<Sum> outcome = new Outcome<>(item -> (sum[0] += item.getValue()) >= 0);
        stub.count(Sum.newBuilder().setValue(count).build(), outcome);
        outcome.join();
        return OptionalLong.of(sum[0]);
      }
    };
  }
}
