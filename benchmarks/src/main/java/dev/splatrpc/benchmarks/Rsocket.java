package dev.splatrpc.benchmarks;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.MessageLite;
import com.google.protobuf.Parser;
import dev.splatrpc.benchmarks.proto.Blob;
import dev.splatrpc.benchmarks.proto.Orders;
import dev.splatrpc.benchmarks.proto.Pair;
import dev.splatrpc.benchmarks.proto.Shipments;
import dev.splatrpc.benchmarks.proto.Sum;
import io.rsocket.Payload;
import io.rsocket.RSocket;
import io.rsocket.SocketAcceptor;
import io.rsocket.core.RSocketConnector;
import io.rsocket.core.RSocketServer;
import io.rsocket.frame.decoder.PayloadDecoder;
import io.rsocket.transport.netty.client.TcpClientTransport;
import io.rsocket.transport.netty.server.TcpServerTransport;
import java.util.List;
import java.util.function.Supplier;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.netty.tcp.TcpClient;

/** RSocket on TCP, with protobuf and the zero-copy decoder. All code runs on the I/O threads. */
final class Rsocket implements Contender {
  private static final int ADD = 0;
  private static final int ECHO = 1;
  private static final int ECHO_VARIED = 2;
  private static final int ECHO_BYTES = 3;
  private static final int COUNT = 4;

  private static final class Handlers implements RSocket {
    @Override
    public Mono<Payload> requestResponse(Payload request) {
      int method = Payloads.method(request);
      MessageLite answer =
          switch (method) {
            case ADD -> {
              Pair pair = Payloads.read(request, Pair.parser());
              yield Protos.sum(pair.getA() + pair.getB());
            }
            case ECHO -> Payloads.read(request, Orders.parser());
            case ECHO_VARIED -> Payloads.read(request, Shipments.parser());
            case ECHO_BYTES -> Payloads.read(request, Blob.parser());
            default -> throw new IllegalArgumentException("no method " + method);
          };
      return Mono.just(Payloads.write(method, answer));
    }

    @Override
    public Flux<Payload> requestStream(Payload request) {
      return Flux.range(0, valueOf(request)).map(item -> Payloads.write(COUNT, Protos.sum(item)));
    }
  }

  @Override
  public void serve(int port) {
    serve(port, new Handlers());
  }

  static void serve(int port, RSocket handlers) {
    RSocketServer.create(SocketAcceptor.with(handlers))
        .payloadDecoder(PayloadDecoder.ZERO_COPY)
        .bindNow(TcpServerTransport.create("127.0.0.1", port));
  }

  static RSocket open(int port) {
    // The default client draws on a pool, which holds too few for the sweep.
    TcpClient tcp = TcpClient.newConnection().host("127.0.0.1").port(port);
    return requireNonNull(
        RSocketConnector.create()
            .payloadDecoder(PayloadDecoder.ZERO_COPY)
            .connect(TcpClientTransport.create(tcp))
            .block());
  }

  @Override
  public Client connect(int port) {
    RSocket socket = open(port);
    return new Client() {
      @Override
      public Call add(int a, int b) {
        return call(
            () ->
                socket
                    .requestResponse(Payloads.write(ADD, Protos.pair(a, b)))
                    .map(answer -> valueOf(answer) == a + b));
      }

      @Override
      public Call echo(List<Order> orders) {
        return echoOf(ECHO, Protos.orders(orders), Orders.parser());
      }

      @Override
      public Call echoVaried(List<Consignment> consignments) {
        return echoOf(ECHO_VARIED, Protos.shipments(consignments), Shipments.parser());
      }

      @Override
      public Call echoBytes(byte[] content) {
        return echoOf(ECHO_BYTES, Protos.blob(content), Blob.parser());
      }

      @Override
      public long sumOfStream(int count) {
        long[] sum = {0};
        socket
            .requestStream(Payloads.write(COUNT, Protos.sum(count)))
            .doOnNext(item -> sum[0] += valueOf(item))
            .then()
            .block();
        return sum[0];
      }

      private <T extends MessageLite> Call echoOf(int method, T request, Parser<T> parser) {
        return call(
            () ->
                socket
                    .requestResponse(Payloads.write(method, request))
                    .map(answer -> request.equals(Payloads.read(answer, parser))));
      }
    };
  }

  private static int valueOf(Payload sum) {
    return Payloads.read(sum, Sum.parser()).getValue();
  }

  static Call call(Supplier<Mono<Boolean>> call) {
    return new Call(() -> call.get().toFuture(), () -> requireNonNull(call.get().block()));
  }
}
