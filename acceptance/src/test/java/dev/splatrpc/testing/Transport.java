package dev.splatrpc.testing;

import dev.splatrpc.ChannelBuilder;
import dev.splatrpc.Framing;
import dev.splatrpc.Internals;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;

/**
 * Each way to reach a server in this process. Add one here, and the contract suite runs over it.
 */
public enum Transport {
  IN_PROCESS(""),
  STDIO(""),
  TCP("tcp"),
  CONTENT_LENGTH("tcp"),
  SPLAT("splat"),
  /** Version 1, which no option chooses. Each channel has a {@link Version1Relay} of its own. */
  SPLAT_1("splat"),
  WEBSOCKET("ws"),
  HTTP("http"),
  XML_RPC("xmlrpc+http");

  private final String scheme;

  Transport(String scheme) {
    this.scheme = scheme;
  }

  public RpcChannel connect(RpcServer server, ChannelBuilder builder) {
    return switch (this) {
      case IN_PROCESS -> builder.inProcess(server);
      case STDIO -> Internals.overPipes(builder, server);
      default -> connect(server.port(), builder);
    };
  }

  public boolean hasSocket() {
    return !scheme.isEmpty();
  }

  public RpcChannel connect(int port, ChannelBuilder builder) {
    if (this == SPLAT_1) {
      return throughRelay(port, builder);
    }
    return builder
        .framing(this == CONTENT_LENGTH ? Framing.CONTENT_LENGTH : Framing.NEWLINE)
        .connect(uri(port));
  }

  private static RpcChannel throughRelay(int port, ChannelBuilder builder) {
    Version1Relay relay = new Version1Relay(port);
    try {
      RpcChannel channel = SPLAT.connect(relay.port(), builder);
      channel.closed().whenComplete((done, error) -> relay.close());
      return channel;
    } catch (RuntimeException e) {
      relay.close();
      throw e;
    }
  }

  public String uri(int port) {
    if (this == SPLAT_1) {
      throw new UnsupportedOperationException("no URI chooses version 1; use a Version1Relay");
    }
    return scheme + "://127.0.0.1:" + port;
  }

  public boolean isTwoWay() {
    return this != HTTP && this != XML_RPC;
  }
}
