package dev.splatrpc.benchmarks;

import dev.splatrpc.benchmarks.thrift.Bench;
import dev.splatrpc.benchmarks.thrift.Item;
import dev.splatrpc.benchmarks.thrift.Shipment;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.List;
import org.apache.thrift.TException;
import org.apache.thrift.protocol.TBinaryProtocol;
import org.apache.thrift.server.TThreadPoolServer;
import org.apache.thrift.transport.TServerSocket;
import org.apache.thrift.transport.TSocket;
import org.apache.thrift.transport.TTransport;
import org.apache.thrift.transport.TTransportException;
import org.apache.thrift.transport.layered.TFastFramedTransport;

/**
 * Thrift's binary protocol, in frames whose buffers are reused. Each socket has a thread at each
 * end.
 */
final class Thrift implements Contender {
  /** Makes a call, and says whether its result was right. */
  private interface Attempt {
    boolean make() throws TException;
  }

  private static final class Handlers implements Bench.Iface {
    @Override
    public int add(int a, int b) {
      return a + b;
    }

    @Override
    public List<Item> echo(List<Item> orders) {
      return orders;
    }

    @Override
    public List<Shipment> echoVaried(List<Shipment> shipments) {
      return shipments;
    }

    @Override
    public ByteBuffer echoBytes(ByteBuffer content) {
      return content;
    }
  }

  @Override
  public boolean onlyBlocks() {
    return true;
  }

  @Override
  public void serve(int port) throws IOException {
    try {
      TServerSocket listener =
          new TServerSocket(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
      TThreadPoolServer server =
          new TThreadPoolServer(
              new TThreadPoolServer.Args(listener)
                  .processor(new Bench.Processor<>(new Handlers()))
                  .transportFactory(new TFastFramedTransport.Factory())
                  .protocolFactory(new TBinaryProtocol.Factory()));
      new Thread(server::serve).start();
    } catch (TTransportException e) {
      throw new IOException(e);
    }
  }

  @Override
  public Client connect(int port) throws IOException {
    Bench.Client client = new Bench.Client(new TBinaryProtocol(open(port)));
    return new Client() {
      @Override
      public Call add(int a, int b) {
        return call(() -> client.add(a, b) == a + b);
      }

      @Override
      public Call echo(List<Order> orders) {
        List<Item> request = Structs.items(orders);
        return call(() -> request.equals(client.echo(request)));
      }

      @Override
      public Call echoVaried(List<Consignment> consignments) {
        List<Shipment> request = Structs.shipments(consignments);
        return call(() -> request.equals(client.echoVaried(request)));
      }

      @Override
      public Call echoBytes(byte[] content) {
        ByteBuffer request = ByteBuffer.wrap(content);
        return call(() -> request.equals(client.echoBytes(request)));
      }
    };
  }

  private static TTransport open(int port) throws IOException {
    try {
      TTransport transport = new TFastFramedTransport(new TSocket("127.0.0.1", port));
      transport.open();
      return transport;
    } catch (TTransportException e) {
      throw new IOException(e);
    }
  }

  private static Call call(Attempt attempt) {
    return Call.onlyBlocking(
        () -> {
          try {
            return attempt.make();
          } catch (TException e) {
            throw new IllegalStateException(e);
          }
        });
  }
}
