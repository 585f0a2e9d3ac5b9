package dev.splatrpc.internal.http;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.HostedEndpoint;
import dev.splatrpc.HostedRequest;
import dev.splatrpc.HostedResponse;
import dev.splatrpc.internal.call.Credentials;
import dev.splatrpc.internal.connection.Link;
import dev.splatrpc.internal.host.Host;
import dev.splatrpc.internal.server.RequestSource;
import dev.splatrpc.internal.socket.EventLoops;
import dev.splatrpc.internal.thread.ContextLoader;
import dev.splatrpc.internal.thread.LentThread;
import dev.splatrpc.internal.thread.Threads;
import dev.splatrpc.internal.transport.Endpoints;
import dev.splatrpc.internal.value.Texts;
import dev.splatrpc.spi.HostedSocket;
import io.netty.channel.EventLoop;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** An endpoint that another HTTP server hands its requests to. */
public final class HostedPath implements HostedEndpoint, HostedSocket.Acceptor {
  private final Host host;
  private final HttpGate gate;
  private final String path;
  private final EventLoops loops;

  public HostedPath(Host host, Endpoints endpoints, String path, @Nullable EventLoops loops) {
    if (!endpoints.byPath().containsKey(path)) {
      throw new IllegalArgumentException(
          "No endpoint was added with hosted(" + Texts.quote(path) + ", ...)");
    }
    this.host = host;
    this.path = path;
    this.loops = requireNonNull(loops);
    gate = new HttpGate(endpoints, host);
  }

  @Override
  public HostedResponse handle(HostedRequest request) throws IOException {
    return handle(request, false);
  }

  @Override
  public HostedResponse handle(HostedRequest request, boolean mayUpgrade) throws IOException {
    Threads.checkMayBlock();
    ContextLoader own = ContextLoader.current();
    host.settings().loader().adopt();
    try {
      return serve(request, mayUpgrade);
    } finally {
      own.adopt();
    }
  }

  private HostedResponse serve(HostedRequest request, boolean mayUpgrade) throws IOException {
    HttpRequest head = HostedMessages.headOf(request, path);
    if (head == null) {
      return HostedMessages.of(
          HttpGate.text(
              HttpResponseStatus.BAD_REQUEST,
              "The request's method, query or headers are malformed, or its headers are too long"));
    }
    FullHttpResponse refusal = gate.screen(head, request.isSecure(), false);
    if (refusal == null && HttpGate.isUpgrade(head) && !mayUpgrade) {
      refusal =
          HttpGate.text(
              HttpResponseStatus.NOT_IMPLEMENTED,
              "The HTTP server that hosts this endpoint does not pass WebSockets on to it");
    }
    if (refusal != null) {
      gate.addCors(head, refusal.headers());
      return HostedMessages.of(refusal);
    }
    Link.Remote remote =
        new Link.Remote(request.peerAddress().orElse(null), request.identity().orElse(null));
    HostedResponse response =
        new HostedLink(new LentThread(host.settings().background()), gate, head, remote)
            .serve(host, request.body());
    return response.status() == HttpResponseStatus.SWITCHING_PROTOCOLS.code()
        ? openSocket(head, remote, response.headers())
        : response;
  }

  private HostedSocket openSocket(
      HttpRequest head, Link.Remote remote, Map<String, String> headers) {
    Endpoints.Entry entry = requireNonNull(gate.endpointOf(head));
    RequestSource source = HttpGate.sourceOf(head, entry.endpoint(), entry.json());
    String checked =
        remote.certified() == null
            ? null
            : source.headers().getOrDefault(Credentials.AUTHORIZATION, "");
    EventLoop loop = loops.next();
    HostedSocketLink link =
        new HostedSocketLink(
            loop, new Link.Remote(remote.address(), remote.certified(), checked), headers);
    CompletableFuture.runAsync(() -> host.accept(link, source), loop).join();
    return link;
  }
}
