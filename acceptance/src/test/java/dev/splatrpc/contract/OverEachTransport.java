package dev.splatrpc.contract;

import dev.splatrpc.ChannelBuilder;
import dev.splatrpc.Internals;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import dev.splatrpc.ServerBuilder;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.Resources;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.SimpleShop;
import dev.splatrpc.testing.Transport;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** The base of the contract suite: each test runs once over every transport. */
@ParameterizedClass
@EnumSource(Transport.class)
abstract class OverEachTransport {
  @RegisterExtension final Resources resources = new Resources();
  @Parameter Transport transport;
  final SimpleShop shop = new SimpleShop();
  RpcServer server;
  RpcChannel channel;

  ShopClient connect() {
    return connect(shop.server(), RpcChannel.builder());
  }

  ShopClient connect(ServerBuilder serverBuilder, ChannelBuilder channelBuilder) {
    server = resources.start(serverBuilder);
    channel = resources.add(transport.connect(server, channelBuilder));
    return new ShopClient(channel);
  }

  void assertNothingIsLeft() {
    Await.until(() -> Internals.isIdle(server) && Internals.isIdle(channel));
  }
}
