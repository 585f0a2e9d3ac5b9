package dev.splatrpc.internal.http;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.HostedResponse;
import dev.splatrpc.RpcException;
import dev.splatrpc.internal.connection.ExchangeLink;
import dev.splatrpc.internal.connection.Link;
import dev.splatrpc.internal.connection.State;
import dev.splatrpc.internal.host.Host;
import dev.splatrpc.internal.host.Peer;
import dev.splatrpc.internal.memory.Charge;
import dev.splatrpc.internal.message.Encoded;
import dev.splatrpc.internal.message.FrameBuffer;
import dev.splatrpc.internal.server.RequestSource;
import dev.splatrpc.internal.socket.SocketLink;
import dev.splatrpc.internal.thread.LentThread;
import dev.splatrpc.internal.transport.Endpoints;
import dev.splatrpc.internal.websocket.ServerUpgrade;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A connection that lasts for one request, which another HTTP server has received, and for the
 * stream that it may be answered with.
 */
final class HostedLink extends Link implements ExchangeLink, FrameBuffer.Listener {
  private static final int CHUNK_BYTES = 8 << 10;

  private final LentThread thread;
  private final HttpGate gate;
  private final HttpRequest head;
  private final Endpoints.Entry entry;
  private final Remote remote;
  private @Nullable Peer peer;
  private volatile @Nullable FrameBuffer body;

  /** Of the declared length. There may be more, if a filter has inflated the body. */
  private long missingBytes;

  /** Whether the body has ended, or has been refused. */
  private volatile boolean taken;

  private volatile boolean hasRoom = true;
  private volatile @Nullable HostedResponse response;

  /** The rest of the response, if that is a stream. */
  private volatile @Nullable OutboxPublisher<byte[]> events;

  HostedLink(LentThread thread, HttpGate gate, HttpRequest head, Remote remote) {
    super(thread::onLoop, thread::onLoop);
    this.thread = thread;
    this.gate = gate;
    this.head = head;
    this.remote = remote;
    entry = requireNonNull(gate.endpointOf(head));
  }

  HostedResponse serve(Host host, InputStream in) throws IOException {
    peer = host.open(this, new RequestSource(entry.endpoint(), entry.json(), Map.of()));
    boolean served = false;
    try {
      read(in);
      thread.workUntil(this::isOver);
      served = connection().ending() == null;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("The wait for a call's answer was interrupted");
    } finally {
      end(served);
      thread.leave();
    }
    HostedResponse answer = response;
    return answer != null
        ? answer
        : HostedMessages.of(
            HttpGate.text(
                HttpResponseStatus.SERVICE_UNAVAILABLE,
                requireNonNull(connection().ending()).reason()));
  }

  /** A notification may be answered before it has started, and it needs this thread for that. */
  private boolean isOver() {
    return connection().ending() != null
        || (response != null && !requireNonNull(peer).hasWaitingCalls());
  }

  /** The futures of notifications run on, unless the request was cut short. */
  private void end(boolean served) {
    if (!served) {
      requireNonNull(peer).kill("The request was cut short");
    } else if (events == null) {
      connection().abort("The request has ended");
    }
  }

  /** The stream may block, so it is read off the loop, one chunk at a time. */
  private void read(InputStream in) throws IOException, InterruptedException {
    byte[] chunk = new byte[CHUNK_BYTES];
    thread.runLoop();
    while (!taken && !isOver()) {
      int count = in.read(chunk);
      execute(() -> take(chunk, count));
      thread.workUntil(() -> hasRoom || isOver());
    }
  }

  private void take(byte[] chunk, int count) {
    FrameBuffer buffer = body;
    if (buffer == null || connection().state() == State.CLOSED) {
      return;
    } else if (count < 0 && missingBytes > 0) {
      refuse("The body is shorter than its Content-Length");
    } else if (count < 0) {
      buffer.end();
    } else {
      missingBytes -= count;
      buffer.append(chunk, 0, count);
      hasRoom = connection().arrivals().mayRead(buffer);
    }
  }

  private void refuse(String reason) {
    taken = true;
    connection().outbox().send(Response.of(HttpGate.text(HttpResponseStatus.BAD_REQUEST, reason)));
  }

  @Override
  protected void start() {
    FrameBuffer buffer = connection().arrivals().newBuffer(this);
    missingBytes =
        HttpUtil.isTransferEncodingChunked(head) ? 0 : HttpUtil.getContentLength(head, 0L);
    buffer.expect(missingBytes);
    body = buffer;
    connection().connected();
  }

  @Override
  public void frame(byte[] bytes, Charge charge) {
    call(new Exchange(head, bytes, charge, null));
  }

  @Override
  public void refused(byte[] prefix, RpcException error) {
    call(new Exchange(head, prefix, new Charge(connection().account()), error));
  }

  private void call(Exchange exchange) {
    taken = true;
    try {
      exchange.charge().add(HttpMessages.footprint(head));
      if (!HttpGate.isUpgrade(head)) {
        exchange.call(requireNonNull(peer), gate, entry, thread);
      } else if (entry.endpoint().challenge() == null) {
        agreeToUpgrade();
      } else {
        exchange.authenticateUpgrade(requireNonNull(peer), entry, this::agreeToUpgrade);
      }
    } finally {
      exchange.charge().release();
    }
  }

  private void agreeToUpgrade() {
    connection()
        .outbox()
        .send(Response.of(ServerUpgrade.agreement(head, entry.web().subprotocols())));
  }

  /** A server that drains still answers the request, so only a stream is closed here. */
  @Override
  protected void flush() {
    OutboxPublisher<byte[]> stream = events;
    if (stream != null) {
      stream.flush();
    } else if (connection().outbox().take() instanceof Response frame) {
      respond(frame);
    } else if (!hasRoom && connection().arrivals().mayRead(requireNonNull(body))) {
      hasRoom = true;
      thread.wake();
    }
  }

  private void respond(Response frame) {
    HttpResponse start = requireNonNull(frame.head);
    gate.addCors(head, start.headers());
    byte[] content = frame.bytes().toArray();
    connection().outbox().done(frame);
    if (frame.last) {
      response = HostedMessages.of(start, content);
    } else {
      OutboxPublisher<byte[]> stream =
          new OutboxPublisher<>(connection(), SocketLink.PIECE_BYTES, bytes -> bytes);
      events = stream;
      // The stream's source starts only once this first part has been written.
      connection()
          .outbox()
          .sendFirst(new Response(null, Encoded.of(content), false).then(frame::written));
      response = HostedMessages.ofStream(start, stream, entry.json());
    }
    thread.wake();
  }

  @Override
  protected void release(@Nullable Throwable cause) {
    // The connection has its ending only after this returns.
    connection().ended().thenRun(thread::wake);
  }

  /** A body that is still arriving is no call, and nothing here can cut its reading short. */
  @Override
  public boolean holdsUpShutdown() {
    return taken;
  }

  @Override
  public Remote remote() {
    return remote;
  }

  @Override
  public String toString() {
    return remote.address() == null ? "a hosted request" : remote.address().toString();
  }
}
