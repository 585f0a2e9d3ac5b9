package dev.splatrpc.internal.http;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.splatrpc.RpcException;
import dev.splatrpc.internal.connection.Link;
import dev.splatrpc.internal.connection.OutboundFrame;
import dev.splatrpc.internal.connection.State;
import dev.splatrpc.internal.host.Peer;
import dev.splatrpc.internal.memory.Charge;
import dev.splatrpc.internal.message.Encoded;
import dev.splatrpc.internal.message.FrameBuffer;
import dev.splatrpc.internal.server.RequestSource;
import dev.splatrpc.internal.socket.SocketLink;
import dev.splatrpc.internal.socket.SocketSource;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.websocket.WebSocketLink;
import dev.splatrpc.internal.websocket.WebSocketUpgrade;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelPipeline;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.DefaultLastHttpContent;
import io.netty.handler.codec.http.EmptyHttpHeaders;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.codec.http.websocketx.WebSocketHandshakeException;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Future;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A server's end of one HTTP connection. It serves one request at a time, in order. */
public final class HttpServerLink extends SocketLink implements FrameBuffer.Listener {
  /** A request may be on its way when we decide to close. It gets this long to come and be told. */
  private static final long GRACE_MILLIS = 100;

  /** A head of many short headers takes this many times its bytes, once it is parsed. */
  private static final int HEAD_GROWTH = 24;

  private final Channel socket;
  private final HttpGate gate;
  private final BiConsumer<Link, RequestSource> upgraded;
  private final Queue<Exchange> waiting = new ArrayDeque<>();
  private @Nullable FrameBuffer body;
  private @Nullable Peer peer;

  /** The head of the request whose body is arriving. */
  private @Nullable HttpRequest head;

  private long headBytes;
  private boolean requestEnded;
  private boolean busy;

  /** Whether no more requests will be read. */
  private boolean last;

  private @Nullable Future<?> grace;

  /** {@code upgraded} takes the link of a connection that has become a WebSocket. */
  public HttpServerLink(Channel socket, HttpGate gate, BiConsumer<Link, RequestSource> upgraded) {
    super(
        socket.eventLoop(),
        new SocketSource.Accepted(socket),
        String.valueOf(socket.remoteAddress()));
    this.socket = socket;
    this.gate = gate;
    this.upgraded = upgraded;
  }

  /** Sets who serves the requests. It must be called before the first bytes are read. */
  public void setPeer(Peer peer) {
    this.peer = peer;
  }

  @Override
  protected void addCodecs(ChannelPipeline pipeline) {
    // The first bytes have been read already, to tell the protocol.
    liveness().midMessage();
    pipeline.addLast(HttpMessages.serverCodec());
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
    HttpObject part = (HttpObject) message;
    if (part.decoderResult().isFailure()) {
      FullHttpResponse response =
          HttpGate.text(
              HttpResponseStatus.BAD_REQUEST,
              "The request is not HTTP, or its headers are too long");
      socket.writeAndFlush(response).addListener(ChannelFutureListener.CLOSE);
      return;
    }
    if (part instanceof HttpRequest request) {
      begin(request);
    }
    if (part instanceof HttpContent content) {
      buffer().append(content.content());
      if (content instanceof LastHttpContent) {
        buffer().end();
        liveness().messageEnded();
        requestEnded = true;
        head = null;
      }
    }
  }

  private void begin(HttpRequest request) {
    head = request;
    headBytes = 0;
    buffer().expect(HttpUtil.getContentLength(request, 0L));
    if (buffer().isDoomed()) {
      last |= HttpUtil.is100ContinueExpected(request);
      buffer().append(Unpooled.EMPTY_BUFFER);
    } else if (HttpUtil.is100ContinueExpected(request) && !busy) {
      socket.writeAndFlush(
          new DefaultFullHttpResponse(
              HttpVersion.HTTP_1_1, HttpResponseStatus.CONTINUE, Unpooled.EMPTY_BUFFER));
    }
  }

  @Override
  protected void afterBytes(int count) {
    headBytes = head == null && !requestEnded ? headBytes + count : 0;
    requestEnded = false;
  }

  @Override
  protected long decoderBytes() {
    return head != null
        ? HttpMessages.footprint(head)
        : HEAD_GROWTH * Math.min(headBytes, Limits.METADATA_BYTES);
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
    exchange.charge().add(HttpMessages.footprint(exchange.head()));
    waiting.add(exchange);
    serveNext();
  }

  private void serveNext() {
    if (!busy && !waiting.isEmpty() && connection().wantsInput()) {
      busy = true;
      Exchange exchange = waiting.remove();
      try {
        serve(exchange);
      } finally {
        exchange.charge().release();
      }
    } else if (!busy && waiting.isEmpty() && last) {
      socket.close();
    }
  }

  @Override
  protected boolean wantsInput() {
    return waiting.isEmpty() && connection().arrivals().hasRoom(buffer());
  }

  @Override
  protected void flush() {
    serveNext();
    super.flush();
  }

  private void serve(Exchange exchange) {
    HttpRequest request = exchange.head();
    FullHttpResponse refusal = gate.screen(request, requireNonNull(peer).isRefused());
    Endpoints.Entry entry = gate.endpointOf(request);
    if (refusal != null || entry == null) {
      respond(request, requireNonNull(refusal));
    } else if (HttpGate.isUpgrade(request)) {
      upgrade(request, entry);
    } else {
      exchange.call(requireNonNull(peer), gate, entry, responsesTo(request));
    }
  }

  private final class Response extends OutboundFrame {
    final HttpRequest request;
    final HttpResponse response;
    boolean keepAlive;

    Response(HttpRequest request, HttpResponse response, Encoded content) {
      super(content);
      this.request = request;
      this.response = response;
    }

    @Override
    public boolean awaitsWrite() {
      return true;
    }

    @Override
    public void written() {
      if (!keepAlive) {
        socket.close();
        return;
      }
      busy = false;
      if (!waiting.isEmpty() || last || connection().state() != State.OPEN) {
        wake();
      }
    }
  }

  private void respond(HttpRequest request, FullHttpResponse response) {
    connection().outbox().send(responsesTo(request).frame(response));
  }

  private Exchange.Responses responsesTo(HttpRequest request) {
    return (start, content) -> new Response(request, start, content);
  }

  @Override
  protected void write(Channel channel, OutboundFrame frame, int offset, int length) {
    ByteBuf piece = socket.alloc().ioBuffer(length);
    frame.bytes().copy(offset, offset + length, piece::writeBytes);
    boolean ends = offset + length == frame.bytes().length();
    HttpResponse start = offset == 0 ? complete((Response) frame) : null;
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
  private HttpResponse complete(Response frame) {
    HttpRequest request = frame.request;
    frame.keepAlive =
        HttpUtil.isKeepAlive(request)
            && !(last && waiting.isEmpty())
            && connection().state() == State.OPEN;
    HttpUtil.setKeepAlive(
        frame.response.headers(),
        frame.keepAlive ? request.protocolVersion() : HttpVersion.HTTP_1_1,
        frame.keepAlive);
    gate.addCors(request, frame.response.headers());
    return frame.response;
  }

  private void upgrade(HttpRequest request, Endpoints.Entry entry) {
    try {
      WebSocketUpgrade.accept(socket, request);
    } catch (WebSocketHandshakeException e) {
      respond(
          request,
          HttpGate.text(
              HttpResponseStatus.BAD_REQUEST, "The WebSocket upgrade failed: " + e.getMessage()));
      return;
    }
    detach(socket);
    upgraded.accept(
        new WebSocketLink(loop, new SocketSource.Accepted(socket), toString()),
        new RequestSource(entry.endpoint(), entry.json(), HttpGate.metadataOf(request)));
    connection().closed("The connection became a WebSocket", null);
  }

  @Override
  protected boolean endOfInput() {
    last = true;
    serveNext();
    return true;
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
  protected void release() {
    waiting.forEach(exchange -> exchange.charge().release());
    waiting.clear();
    super.release();
  }

  @Override
  public boolean isTwoWay() {
    return false;
  }
}
