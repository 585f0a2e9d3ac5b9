package dev.splatrpc.peers;

import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.SimpleShop;
import dev.splatrpc.testing.Transport;
import java.util.concurrent.Flow;
import org.reactivestreams.tck.TestEnvironment;
import org.reactivestreams.tck.flow.FlowPublisherVerification;
import org.testng.annotations.AfterClass;

/** The Reactive Streams TCK, over a stream that comes through a socket. */
public class StreamTckTest extends FlowPublisherVerification<Integer> {
  private final RpcServer server = new SimpleShop().server().listen(0).start();
  private final RpcChannel channel = Transport.SPLAT.connect(server, RpcChannel.builder());

  public StreamTckTest() {
    super(new TestEnvironment(1_000, 50, 20));
  }

  @AfterClass
  public void stop() {
    channel.close();
    server.close();
  }

  @Override
  public Flow.Publisher<Integer> createFlowPublisher(long items) {
    return new ShopClient(channel).count((int) items, -1);
  }

  @Override
  public Flow.Publisher<Integer> createFailedFlowPublisher() {
    return new ShopClient(channel).count(0, 0);
  }

  @Override
  public long maxElementsFromPublisher() {
    return Integer.MAX_VALUE;
  }
}
