package dev.splatrpc.benchmarks;

import dev.splatrpc.benchmarks.proto.BenchGrpc;
import dev.splatrpc.benchmarks.proto.Blob;
import dev.splatrpc.benchmarks.proto.Orders;
import dev.splatrpc.benchmarks.proto.Pair;
import dev.splatrpc.benchmarks.proto.Shipments;
import dev.splatrpc.benchmarks.proto.Sum;
import io.grpc.ManagedChannel;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** gRPC with protobuf and the native transport, and direct or default executors at both ends. */
record Grpc(boolean direct) implements Contender {
  /** The default is 4 MiB. */
  private static final int MESSAGE_BYTES = 16 << 20;

  private static final class Handlers extends BenchGrpc.BenchImplBase {
    @Override
    public void add(Pair pair, StreamObserver<Sum> out) {
      answer(Protos.sum(pair.getA() + pair.getB()), out);
    }

    @Override
    public void echo(Orders orders, StreamObserver<Orders> out) {
      answer(orders, out);
    }

    @Override
    public void echoVaried(Shipments shipments, StreamObserver<Shipments> out) {
      answer(shipments, out);
    }

    @Override
    public void echoBytes(Blob blob, StreamObserver<Blob> out) {
      answer(blob, out);
    }

    private static <T> void answer(T value, StreamObserver<T> out) {
      out.onNext(value);
      out.onCompleted();
    }

    @Override
    public void count(Sum to, StreamObserver<Sum> observer) {
      ServerCallStreamObserver<Sum> out = (ServerCallStreamObserver<Sum>) observer;
      PrimitiveIterator.OfInt numbers = IntStream.range(0, to.getValue()).iterator();
      out.setOnReadyHandler(
          () -> {
            while (numbers.hasNext() && out.isReady()) {
              out.onNext(Protos.sum(numbers.nextInt()));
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

  @Override
  public void serve(int port) throws IOException {
    NettyServerBuilder server =
        NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), port))
            .maxInboundMessageSize(MESSAGE_BYTES)
            .addService(new Handlers());
    (direct ? server.directExecutor() : server).build().start();
  }

  @Override
  public Client connect(int port) {
    NettyChannelBuilder builder =
        NettyChannelBuilder.forAddress(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), port))
            .usePlaintext()
            .maxInboundMessageSize(MESSAGE_BYTES)
            .disableRetry();
    ManagedChannel channel = (direct ? builder.directExecutor() : builder).build();
    BenchGrpc.BenchStub stub = BenchGrpc.newStub(channel);
    BenchGrpc.BenchBlockingStub blocking = BenchGrpc.newBlockingStub(channel);
    return new Client() {
      @Override
      public Call add(int a, int b) {
        return new Call(
            () -> {
              Outcome<Sum> outcome = new Outcome<>(sum -> sum.getValue() == a + b);
              stub.add(Protos.pair(a, b), outcome);
              return outcome;
            },
            () -> blocking.add(Protos.pair(a, b)).getValue() == a + b);
      }

      @Override
      public Call echo(List<Order> orders) {
        return echoOf(Protos.orders(orders), stub::echo, blocking::echo);
      }

      @Override
      public Call echoVaried(List<Consignment> consignments) {
        return echoOf(Protos.shipments(consignments), stub::echoVaried, blocking::echoVaried);
      }

      @Override
      public Call echoBytes(byte[] content) {
        return echoOf(Protos.blob(content), stub::echoBytes, blocking::echoBytes);
      }

      @Override
      public long sumOfStream(int count) {
        long[] sum = {0};
        Outcome<Sum> outcome = new Outcome<>(item -> (sum[0] += item.getValue()) >= 0);
        stub.count(Protos.sum(count), outcome);
        outcome.join();
        return sum[0];
      }
    };
  }

  private static <T> Call echoOf(
      T request, BiConsumer<T, StreamObserver<T>> async, UnaryOperator<T> blocking) {
    return new Call(
        () -> {
          Outcome<T> outcome = new Outcome<>(request::equals);
          async.accept(request, outcome);
          return outcome;
        },
        () -> request.equals(blocking.apply(request)));
  }
}
