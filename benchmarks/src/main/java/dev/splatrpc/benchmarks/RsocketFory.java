package dev.splatrpc.benchmarks;

import io.netty.buffer.ByteBufAllocator;
import io.rsocket.Payload;
import io.rsocket.RSocket;
import io.rsocket.util.ByteBufPayload;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.fory.Fory;
import org.apache.fory.logging.LoggerFactory;
import org.apache.fory.memory.MemoryBuffer;
import reactor.core.publisher.Mono;

/**
 * RSocket with Apache Fory, in compatible mode and with every class registered. Each thread has a
 * Fory and a buffer of its own. All code runs on the I/O threads.
 */
public final class RsocketFory implements Contender {
  /** The arguments of {@code add}. Any other request is echoed. */
  public record Pair(int a, int b) {}

  /** One thread's serializer. */
  private static final class Serializer {
    private final Fory fory =
        Fory.builder()
            .withXlang(false)
            .withCompatible(true)
            .withRefTracking(false)
            .requireClassRegistration(true)
            .build();
    private final MemoryBuffer buffer = MemoryBuffer.newHeapBuffer(64 << 10);

    Serializer() {
      Stream.of(Pair.class, Order.class, Consignment.class, Shop.class)
          .flatMap(type -> Stream.concat(Stream.of(type), Stream.of(type.getDeclaredClasses())))
          .sorted(Comparator.comparing(Class::getName))
          .forEach(fory::register);
    }

    MemoryBuffer write(Object value) {
      buffer.writerIndex(0);
      fory.serialize(buffer, value);
      return buffer;
    }

    Object read(int length) {
      return fory.deserialize(MemoryBuffer.fromByteArray(buffer.getHeapMemory(), 0, length));
    }
  }

  private static final ThreadLocal<Serializer> SERIALIZER =
      ThreadLocal.withInitial(Serializer::new);

  RsocketFory() {
    LoggerFactory.disableLogging();
  }

  private static Payload write(Object value) {
    MemoryBuffer written = SERIALIZER.get().write(value);
    return ByteBufPayload.create(
        ByteBufAllocator.DEFAULT
            .ioBuffer(written.writerIndex())
            .writeBytes(written.getHeapMemory(), 0, written.writerIndex()));
  }

  /** Reads a payload, and releases it. */
  private static Object read(Payload payload) {
    Serializer serializer = SERIALIZER.get();
    int length = payload.data().readableBytes();
    serializer.buffer.ensure(length);
    payload.data().readBytes(serializer.buffer.getHeapMemory(), 0, length);
    payload.release();
    return serializer.read(length);
  }

  @Override
  public void serve(int port) {
    Rsocket.serve(
        port,
        new RSocket() {
          @Override
          public Mono<Payload> requestResponse(Payload request) {
            Object value = read(request);
            return Mono.just(write(value instanceof Pair pair ? pair.a() + pair.b() : value));
          }
        });
  }

  @Override
  public Client connect(int port) {
    RSocket socket = Rsocket.open(port);
    return new Client() {
      @Override
      public Call add(int a, int b) {
        return call(new Pair(a, b), a + b);
      }

      @Override
      public Call echo(List<Order> orders) {
        return call(orders, orders);
      }

      @Override
      public Call echoVaried(List<Consignment> consignments) {
        return call(consignments, consignments);
      }

      @Override
      public Call echoMixed(Shop shop) {
        return call(shop, shop);
      }

      @Override
      public Call echoBytes(byte[] content) {
        return call(content, content);
      }

      private Call call(Object request, Object expected) {
        return Rsocket.call(
            () ->
                socket
                    .requestResponse(write(request))
                    .map(answer -> Objects.deepEquals(expected, read(answer))));
      }
    };
  }

  @Override
  public boolean hasMixedTypes() {
    return true;
  }

  @Override
  public List<?> writeAndRead(List<Order> orders) {
    Serializer serializer = SERIALIZER.get();
    return (List<?>) serializer.read(serializer.write(orders).writerIndex());
  }
}
