package dev.splatrpc.internal.net;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.splatrpc.Framing;
import dev.splatrpc.Limit;
import dev.splatrpc.Protocol;
import dev.splatrpc.internal.connection.Linger;
import dev.splatrpc.internal.connection.Link;
import dev.splatrpc.internal.host.Host;
import dev.splatrpc.internal.host.Peer;
import dev.splatrpc.internal.http.Endpoints;
import dev.splatrpc.internal.http.HttpGate;
import dev.splatrpc.internal.http.HttpServerLink;
import dev.splatrpc.internal.json.JsonFormat;
import dev.splatrpc.internal.message.Framer;
import dev.splatrpc.internal.msgpack.CompactFormat;
import dev.splatrpc.internal.server.RequestSource;
import dev.splatrpc.internal.socket.CloseNotify;
import dev.splatrpc.internal.socket.EventLoops;
import dev.splatrpc.internal.socket.Pipelines;
import dev.splatrpc.internal.socket.Preamble;
import dev.splatrpc.internal.socket.SocketSource;
import dev.splatrpc.internal.socket.SplatLink;
import dev.splatrpc.internal.socket.StreamLink;
import dev.splatrpc.internal.socket.TlsContext;
import dev.splatrpc.internal.value.Limits;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Gives each connection that a server accepts the link that its protocol needs. */
public final class Acceptor {
  /**
   * Past the limit, this many connections are still taken in, briefly, to be told why they are
   * refused.
   */
  private static final int MOST_BEING_REFUSED = 128;

  private final Host host;
  private final Endpoints endpoints;
  private final @Nullable Supplier<TlsContext> tls;
  private final Limits limits;
  private final HttpGate gate;
  private final Set<Channel> sockets = ConcurrentHashMap.newKeySet();

  public Acceptor(Host host, Endpoints endpoints, @Nullable Supplier<TlsContext> tls) {
    this.host = host;
    this.endpoints = endpoints;
    this.tls = tls;
    limits = host.settings().limits();
    gate = new HttpGate(endpoints, host);
  }

  /** Takes a new socket, on its loop. */
  public void accept(Channel socket) {
    sockets.add(socket);
    Runnable stopWatching =
        EventLoops.watch(
            socket.eventLoop(),
            () -> {
              sockets.remove(socket);
              EventLoops.close(socket);
            });
    socket
        .closeFuture()
        .addListener(
            closed -> {
              sockets.remove(socket);
              stopWatching.run();
            });
    long excess = sockets.size() - limits.get(Limit.CONNECTIONS);
    if (excess > MOST_BEING_REFUSED) {
      socket.close();
      return;
    } else if (excess > 0) {
      socket.eventLoop().schedule(() -> socket.close(), 1, SECONDS);
    }
    if (tls != null) {
      socket.pipeline().addLast(tls.get().forAccepted(socket), new CloseNotify());
    }
    socket
        .pipeline()
        .addLast(
            new Detector(
                host.settings(),
                (detected, kind, bytes) -> install(detected, kind, bytes, excess > 0)));
  }

  /** Waits briefly for the first bytes of each new socket, which may hold notifications. */
  public void awaitFirstBytes() throws InterruptedException {
    long start = System.nanoTime();
    while (System.nanoTime() - start < Linger.BRIEF_NANOS
        && sockets.stream().anyMatch(socket -> socket.pipeline().get(Detector.class) != null)) {
      Thread.sleep(2);
    }
  }

  /** Closes what is still open. */
  public void close() {
    sockets.forEach(EventLoops::close);
  }

  private boolean install(Channel socket, Detector.Kind kind, ByteBuf firstBytes, boolean refused) {
    RequestSource json = endpoints.rootSource();
    if (kind == Detector.Kind.HTTP) {
      HttpServerLink link =
          new HttpServerLink(socket, gate, (upgraded, source) -> serve(upgraded, source, refused));
      link.setPeer(serve(link, json, refused));
    } else if (kind == Detector.Kind.SPLAT && endpoints.protocols().contains(Protocol.SPLAT)) {
      if (!Preamble.answer(
          socket, firstBytes.skipBytes(Preamble.MARK.length()).readUnsignedByte())) {
        return false;
      }
      // Each client has a table of its own, so that it learns no name from another's answers.
      serve(
          new SplatLink(
              socket.eventLoop(), new SocketSource.Accepted(socket), Pipelines.peerOf(socket)),
          new RequestSource(json.endpoint(), new CompactFormat(limits), Map.of()),
          refused);
    } else if ((kind == Detector.Kind.JSON || kind == Detector.Kind.CONTENT_LENGTH)
        && endpoints.protocols().contains(Protocol.TCP)) {
      serve(
          stream(
              socket,
              JsonFormat.framer(
                  kind == Detector.Kind.JSON ? Framing.NEWLINE : Framing.CONTENT_LENGTH)),
          json,
          refused);
    } else {
      return false;
    }
    return true;
  }

  private static Link stream(Channel socket, Framer.Factory framing) {
    return new StreamLink(
        socket.eventLoop(), new SocketSource.Accepted(socket), Pipelines.peerOf(socket), framing);
  }

  private Peer serve(Link link, RequestSource source, boolean refused) {
    Peer peer = host.accept(link, source);
    if (refused) {
      peer.refuseAll(limits.exceeded(Limit.CONNECTIONS));
    }
    return peer;
  }
}
