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

    return builder
        .framing(this == CONTENT_LENGTH ? Framing.CONTENT_LENGTH : Framing.NEWLINE)
        .connect(uri(port));
  }

  public String uri(int port) {

    return scheme + "://127.0.0.1:" + port;
  }

  public boolean isTwoWay() {
    return this != HTTP && this != XML_RPC;
  }

  /** Returns whether a method may return a stream. */
  public boolean hasStreams() {
    return this != XML_RPC;
  }
}
