package dev.splatrpc.internal.http;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.splatrpc.RpcException;
import dev.splatrpc.internal.connection.ExchangeLink;
import dev.splatrpc.internal.connection.Link;
import dev.splatrpc.internal.connection.OutboundFrame;
import dev.splatrpc.internal.connection.State;
import dev.splatrpc.internal.host.Peer;
import dev.splatrpc.internal.memory.Charge;
import dev.splatrpc.internal.message.Encoded;
import dev.splatrpc.internal.message.FrameBuffer;
import dev.splatrpc.internal.server.RequestSource;
import dev.splatrpc.internal.socket.Pipelines;
import dev.splatrpc.internal.socket.SocketLink;
import dev.splatrpc.internal.socket.SocketSource;
import dev.splatrpc.internal.socket.StagedClose;
import dev.splatrpc.internal.transport.Endpoints;
import dev.splatrpc.internal.websocket.ServerUpgrade;
import dev.splatrpc.internal.websocket.WebSocketLink;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelPipeline;
import io.netty.handler.codec.DateFormatter;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.DefaultLastHttpContent;
import io.netty.handler.codec.http.EmptyHttpHeaders;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseEncoder;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.ssl.SslHandler;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Date;
import java.util.Queue;
import java.util.concurrent.Future;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A server's end of one HTTP connection. It serves one request at a time, in order. */
final class HttpServerLink extends SocketLink implements ExchangeLink, FrameBuffer.Listener {
  /** A request may be on its way when we decide to close. It gets this long to come and be told. */
  private static final long GRACE_MILLIS = 100;

  private static final Encoded NOTHING = Encoded.of(new byte[0]);

  private final Channel socket;
  private final HttpGate gate;
  private final BiConsumer<Link, RequestSource> upgraded;
  private final RequestDecoder decoder = new RequestDecoder();
  private final HttpResponseEncoder encoder = new HttpResponseEncoder();
  private final Queue<Exchange> waiting = new ArrayDeque<>();
  private @Nullable FrameBuffer body;
  private @Nullable Peer peer;

  /** The head of the request whose body is arriving, until it is taken or refused. */
  private @Nullable HttpRequest head;

  /** Whether that request waits to be told to send its body. */
  private boolean owesContinue;

  /** The answer to a request that could not be read. It comes after all that wait. */
  private @Nullable Response rejection;

  /** The request that is being answered, or null if it could not be read. */
  private @Nullable HttpRequest answering;

  /** Whether the connection outlasts the response that is being written. */
  private boolean keepAlive;

  /** Whether that response is a stream of events. */
  private boolean streaming;

  private boolean inBody;
  private boolean busy;

  /** Whether no more requests will be read. */
  private boolean last;

  private boolean inputEnded;
  private @Nullable Future<?> grace;

  /** {@code upgraded} takes the link of a connection that has become a WebSocket. */
  HttpServerLink(Channel socket, HttpGate gate, BiConsumer<Link, RequestSource> upgraded) {
    super(socket.eventLoop(), new SocketSource.Accepted(socket), Pipelines.peerOf(socket));
    this.socket = socket;
    this.gate = gate;
    this.upgraded = upgraded;
  }

  /** Sets who serves the requests. It must be called before the first bytes are read. */
  void setPeer(Peer peer) {
    this.peer = peer;
  }

  @Override
  protected void addCodecs(ChannelPipeline pipeline) {
    // The first bytes have been read already, to tell the protocol.
    liveness().midMessage();
    pipeline.addLast(decoder, encoder);
  }

  @Override
  protected FrameBuffer buffer() {
    if (body == null) {
      body = connection().arrivals().newBuffer(this);
    }
    return body;
  }

  @Override
  protected void read(Channel channel, Object message) {
    if (message instanceof BadRequest bad) {
      reject(bad);
    } else if (message instanceof HttpRequest request) {
      begin(request);
    } else if (rejection == null) {
      buffer().append(((HttpContent) message).content());
      if (message instanceof LastHttpContent) {
        inBody = false;
        liveness().messageEnded();
        buffer().end();
      }
    }
  }

  private void begin(HttpRequest request) {
    head = request;
    inBody = true;
    owesContinue = HttpUtil.is100ContinueExpected(request);
    buffer().expect(HttpUtil.getContentLength(request, 0L));
    if (buffer().isDoomed()) {
      last |= owesContinue;
      buffer().append(Unpooled.EMPTY_BUFFER);
    } else {
      serveNext();
    }
  }

  /** A request whose body was refused as too large has its one response already. */
  private void reject(BadRequest bad) {
    if (head != null || !inBody) {
      rejection = refusal(head, bad.response());
    }
    buffer().discard();
    owesContinue = false;
    last = true;
    serveNext();
  }

  @Override
  protected void afterBytes(int count) {
    if (decoder.isMidRequest()) {
      liveness().midMessage();
    } else {
      liveness().messageEnded();
    }
  }

  @Override
  public void frame(byte[] bytes, Charge charge) {
    enqueue(new Exchange(requireNonNull(head), bytes, charge, null));
  }

  @Override
  public void refused(byte[] prefix, RpcException error) {
    enqueue(new Exchange(requireNonNull(head), prefix, new Charge(connection().account()), error));
  }

  private void enqueue(Exchange exchange) {
    head = null;
    owesContinue = false;
    exchange.charge().add(HttpMessages.footprint(exchange.head()));
    waiting.add(exchange);
    serveNext();
  }

  private void serveNext() {
    if (busy) {
      return;
    } else if (waiting.isEmpty()) {
      afterLastResponse();
    } else if (connection().arrivals().mayRead(null)) {
      busy = true;
      Exchange exchange = waiting.remove();
      try {
        serve(exchange);
      } finally {
        exchange.charge().release();
      }
    }
  }

  /** Does what had to wait until every earlier request was answered. */
  private void afterLastResponse() {
    if (rejection != null) {
      busy = true;
      answering = null;
      connection().outbox().send(rejection);
    } else if (last && !isReceivingNotification()) {
      socket.close();
    } else if (owesContinue) {
      owesContinue = false;
      socket.writeAndFlush(
          new DefaultFullHttpResponse(
              HttpVersion.HTTP_1_1, HttpResponseStatus.CONTINUE, Unpooled.EMPTY_BUFFER));
    }
  }

  /** Our client reports a notification as sent once it is written, so the rest must be read. */
  private boolean isReceivingNotification() {
    return head != null
        && head.headers().contains(HttpMessages.WAIT)
        && !owesContinue
        && !inputEnded;
  }

  @Override
  protected boolean wantsInput() {
    return waiting.isEmpty() && super.wantsInput();
  }

  @Override
  protected void flush() {
    serveNext();
    super.flush();
    if (streaming && inputEnded) {
      connection().closed("The client has left its stream", null);
    }
  }

  private void serve(Exchange exchange) {
    HttpRequest request = exchange.head();
    answering = request;
    boolean secure = socket.pipeline().get(SslHandler.class) != null;
    FullHttpResponse refusal = gate.screen(request, secure, requireNonNull(peer).isRefused());
    Endpoints.Entry entry = gate.endpointOf(request);
    if (refusal != null || entry == null) {
      connection().outbox().send(refusal(request, requireNonNull(refusal)));
    } else if (!HttpGate.isUpgrade(request)) {
      exchange.call(requireNonNull(peer), gate, entry, null);
    } else if (entry.endpoint().challenge() == null) {
      upgrade(request, entry);
    } else {
      Runnable upgrade = () -> execute(() -> upgrade(request, entry));
      exchange.authenticateUpgrade(requireNonNull(peer), entry, upgrade);
    }
  }

  private static Response refusal(@Nullable HttpRequest request, FullHttpResponse whole) {
    Response response = Response.of(whole);
    boolean isHead = request != null && request.method().equals(HttpMethod.HEAD);
    return isHead ? new Response(response.head, NOTHING, true) : response;
  }

  private void responseEnded() {
    streaming = false;
    if (!keepAlive) {
      closeInStages();
      return;
    }
    busy = false;
    if (!waiting.isEmpty() || last || owesContinue || connection().state() != State.OPEN) {
      wake();
    }
  }

  private void closeInStages() {
    if (connection().state() != State.CLOSED && socket.isActive()) {
      detach(socket);
      StagedClose.start(socket, connection().settings().readTimeout());
      connection().closed("The last response has been sent", null);
    }
  }

  @Override
  protected void write(Channel channel, OutboundFrame frame, int offset, int length) {
    Response part = (Response) frame;
    ByteBuf piece = socket.alloc().ioBuffer(length);
    frame.bytes().copy(offset, offset + length, piece::writeBytes);
    boolean ends = part.last && offset + length == frame.bytes().length();
    if (ends) {
      part.then(this::responseEnded);
    }
    HttpResponse start = offset == 0 && part.head != null ? complete(part.head, !part.last) : null;
    if (start != null && ends) {
      socket.write(
          new DefaultFullHttpResponse(
              start.protocolVersion(),
              start.status(),
              piece,
              start.headers(),
              EmptyHttpHeaders.INSTANCE));
      return;
    } else if (start != null) {
      socket.write(start);
    }
    socket.write(ends ? new DefaultLastHttpContent(piece) : new DefaultHttpContent(piece));
  }

  /** Adds the headers that depend on how the connection stands when the response leaves. */
  private HttpResponse complete(HttpResponse response, boolean isStream) {
    HttpRequest request = answering;
    HttpHeaders headers =
        response
            .headers()
            .set(HttpHeaderNames.DATE, DateFormatter.format(Date.from(Instant.now())));
    // HTTP/1.0, which nginx speaks by default, has no chunks. A stream then ends with its
    // connection.
    boolean isOld = request != null && !request.protocolVersion().isKeepAliveDefault();
    streaming = isStream;
    // What follows an upgrade that is refused may not be HTTP.
    keepAlive =
        request != null
            && HttpUtil.isKeepAlive(request)
            && !HttpGate.isUpgrade(request)
            && !(isStream && isOld)
            && !(last && waiting.isEmpty() && rejection == null)
            && connection().state() == State.OPEN;
    if (request != null) {
      gate.addCors(request, headers);
    }
    if (isStream && !isOld) {
      headers.set(HttpHeaderNames.TRANSFER_ENCODING, HttpHeaderValues.CHUNKED);
    }
    if (!keepAlive) {
      headers.add(HttpHeaderNames.CONNECTION, HttpHeaderValues.CLOSE);
    } else if (isOld) {
      headers.add(HttpHeaderNames.CONNECTION, HttpHeaderValues.KEEP_ALIVE);
    }
    return response;
  }

  @Override
  protected boolean waitsForReader() {
    return streaming;
  }

  private void upgrade(HttpRequest request, Endpoints.Entry entry) {
    if (inputEnded || !socket.isActive()) {
      socket.close();
      return;
    }
    ServerUpgrade.accept(socket, encoder, request, entry.web().subprotocols());
    detach(socket);
    upgraded.accept(
        new WebSocketLink(loop, new SocketSource.Accepted(socket), toString(), gate::isDraining),
        HttpGate.sourceOf(request, entry.endpoint(), entry.json()));
    connection().closed("The connection became a WebSocket", null);
    // Last, because it hands on any frames that came early.
    socket.pipeline().remove(decoder);
  }

  @Override
  protected boolean endOfInput() {
    inputEnded = true;
    last = true;
    serveNext();
    // A stream may never end, so a client that closes its half has left.
    return !streaming;
  }

  @Override
  protected boolean mayFinish() {
    if (grace == null) {
      grace =
          loop.schedule(
              () -> {
                last = true;
                wake();
              },
              GRACE_MILLIS,
              MILLISECONDS);
    }
    return false;
  }

  @Override
  protected void release(@Nullable Throwable cause) {
    waiting.forEach(exchange -> exchange.charge().release());
    waiting.clear();
    super.release(cause);
  }
}
