package dev.splatrpc;

import dev.splatrpc.internal.call.ChannelView;
import dev.splatrpc.internal.call.Link;
import dev.splatrpc.internal.call.Peer;
import dev.splatrpc.internal.net.PipeLink;
import dev.splatrpc.internal.thread.Clock;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;

/** What tests need and users do not. */
public final class Internals {
  private Internals() {}

  public static ServerBuilder withClock(ServerBuilder builder, Clock clock) {
    builder.tuning.clock = clock;
    return builder;
  }

  public static ChannelBuilder withClock(ChannelBuilder builder, Clock clock) {
    builder.tuning.clock = clock;
    return builder;
  }

  public static boolean isIdle(RpcServer server) {
    return server.connections.host().isIdle();
  }

  public static boolean isIdle(RpcChannel channel) {
    return ((ChannelView) channel).core().host().isIdle();
  }

  /** Connects two of the links that carry stdio, through the system's pipes. */
  public static RpcChannel overPipes(ChannelBuilder builder, RpcServer server) {
    try {
      Pipe up = Pipe.open();
      Pipe down = Pipe.open();
      closeWith(server.connections.serve(link(up, down), server.ingress()), down);
      return builder.single(
          (host, ingress) -> {
            Link link = link(down, up);
            Peer peer = new Peer(host, link, ingress);
            link.open(peer, 0);
            closeWith(peer, up);
            return peer;
          });
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Link link(Pipe in, Pipe out) {
    return new PipeLink(
        Channels.newInputStream(in.source()),
        Channels.newOutputStream(out.sink()),
        Framing.NEWLINE);
  }

  /** A process closes its output by ending. */
  private static void closeWith(Peer peer, Pipe out) {
    peer.ended()
        .thenRun(
            () -> {
              try {
                out.sink().close();
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            });
  }
}
