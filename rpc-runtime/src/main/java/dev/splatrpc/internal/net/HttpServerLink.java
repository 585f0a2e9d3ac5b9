package dev.splatrpc.internal.net;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.splatrpc.Protocol;
import dev.splatrpc.RpcException;
import dev.splatrpc.internal.call.Ingress;
import dev.splatrpc.internal.call.Link;
import dev.splatrpc.internal.call.Parcel;
import dev.splatrpc.internal.call.Peer;
import dev.splatrpc.internal.call.Replies;
import dev.splatrpc.internal.http.Bodies;
import dev.splatrpc.internal.message.Encoded;
import dev.splatrpc.internal.message.Format;
import dev.splatrpc.internal.message.Frame;
import dev.splatrpc.internal.message.FrameBuffer;
import dev.splatrpc.internal.thread.Log;
import dev.splatrpc.internal.thread.Turn;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.Meter;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.codec.http.websocketx.WebSocketHandshakeException;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.RejectedExecutionException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A server's end of one HTTP connection. It serves one request at a time, in order. */
final class HttpServerLink extends SimpleChannelInboundHandler<HttpObject>
    implements Link, FrameBuffer.Listener {
  /** A request may be on its way when we decide to close. It gets this long to come and be told. */
  private static final long LINGER_MILLIS = 100;

  private static final Pattern ACCEPTS_GZIP =
      Pattern.compile("(?i)\\bgzip\\b(?!\\s*;\\s*q=0(\\.0*)?\\s*(,|$))");

  /** A request whose body is whole, or is only a prefix because of an error. */
  @SuppressWarnings("ArrayRecordComponent") // It is handed on, and never compared.
  private record Exchange(HttpRequest head, byte[] body, @Nullable RpcException error) {}

  private final Channel channel;
  private final HttpGate gate;
  private final Limits limits;
  private final Acceptor.Connection connection;
  private final Remote remote;
  private final Queue<Exchange> waiting = new ArrayDeque<>();
  private @Nullable FrameBuffer body;
  private @Nullable Peer peer;
  private @Nullable Liveness liveness;
  private @Nullable HttpRequest head;
  private boolean busy;
  private boolean closing;
  private boolean inputEnded;
  private volatile long backlog;

  HttpServerLink(Channel channel, HttpGate gate, Limits limits, Acceptor.Connection connection) {
    this.channel = channel;
    this.gate = gate;
    this.limits = limits;
    this.connection = connection;
    remote = EventLoops.remoteOf(channel);
  }

  @Override
  public void open(Peer peer, long delayNanos) {
    this.peer = peer;
    body = new FrameBuffer(limits, this);
    liveness = new Liveness(peer, this);
    liveness.midMessage();
    Pipelines.addBelowCodecs(channel.pipeline(), liveness);
    channel.pipeline().addLast(new HttpServerCodec(HttpMessages.decoderConfig()), this);
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, HttpObject part) {
    Turn.join(context.executor());
    FrameBuffer buffer = requireNonNull(body);
    if (part.decoderResult().isFailure()) {
      FullHttpResponse response =
          HttpGate.text(
              HttpResponseStatus.BAD_REQUEST,
              "The request is not HTTP, or its headers are too long");
      channel.writeAndFlush(response).addListener(ChannelFutureListener.CLOSE);
      return;
    }
    if (part instanceof HttpRequest request) {
      head = request;
      buffer.expect(HttpUtil.getContentLength(request, 0L));
      if (buffer.isDoomed()) {
        closing |= HttpUtil.is100ContinueExpected(request);
        buffer.append(Unpooled.EMPTY_BUFFER);
      } else if (HttpUtil.is100ContinueExpected(request) && !busy) {
        channel.writeAndFlush(
            new DefaultFullHttpResponse(
                HttpVersion.HTTP_1_1, HttpResponseStatus.CONTINUE, Unpooled.EMPTY_BUFFER));
      }
    }
    if (part instanceof HttpContent content) {
      buffer.append(content.content());
      if (content instanceof LastHttpContent) {
        requireNonNull(liveness).messageEnded();
        buffer.end();
      }
    }
  }

  @Override
  public void frame(byte[] bytes) {
    enqueue(new Exchange(requireNonNull(head), bytes, null));
  }

  @Override
  public void refused(byte[] prefix, RpcException error) {
    enqueue(new Exchange(requireNonNull(head), prefix, error));
  }

  private void enqueue(Exchange exchange) {
    waiting.add(exchange);
    serveNext();
  }

  private void serveNext() {
    if (!busy && !waiting.isEmpty() && requireNonNull(peer).wantsInput()) {
      busy = true;
      serve(waiting.remove());
    } else if (!busy && waiting.isEmpty() && inputEnded) {
      channel.close();
    }
    if (waiting.isEmpty() != channel.config().isAutoRead()) {
      channel.config().setAutoRead(waiting.isEmpty());
    }
  }

  private void serve(Exchange exchange) {
    HttpRequest request = exchange.head;
    FullHttpResponse refusal = gate.screen(request);
    Site.Entry entry = gate.endpointOf(request);
    if (refusal != null || entry == null) {
      respond(request, requireNonNull(refusal));
      return;
    } else if (HttpGate.isUpgrade(request)) {
      upgrade(request, entry);
      return;
    }
    RpcException error = exchange.error;
    byte[] text = exchange.body;
    try {
      text = error == null ? HttpMessages.text(request, text, limits) : text;
    } catch (RpcException unreadable) {
      error = unreadable;
    }
    boolean xml = Bodies.isXml(text, request.headers().get(HttpHeaderNames.CONTENT_TYPE));
    refusal = gate.unlessEnabled(xml ? Protocol.XML_RPC : Protocol.HTTP);
    if (refusal != null) {
      respond(request, refusal);
      return;
    }
    Format format = xml ? entry.xml() : entry.json();
    Frame frame = error == null ? format.decode(text, Meter.NONE) : format.reject(text, error);
    requireNonNull(peer)
        .intake()
        .receive(
            frame,
            text.length,
            new Ingress(entry.endpoint(), format, HttpGate.metadataOf(request)),
            new Reply(request, format));
  }

  private final class Reply implements Replies.Sink {
    private final HttpRequest request;
    private final Format format;

    Reply(HttpRequest request, Format format) {
      this.request = request;
      this.format = format;
    }

    @Override
    public boolean awaitsNotifications() {
      return request.headers().contains(HttpMessages.WAIT);
    }

    @Override
    public void reply(@Nullable Encoded frame) {
      String accepted = request.headers().get(HttpHeaderNames.ACCEPT_ENCODING);
      FullHttpResponse response =
          frame == null
              ? new DefaultFullHttpResponse(
                  HttpVersion.HTTP_1_1, HttpResponseStatus.NO_CONTENT, Unpooled.EMPTY_BUFFER)
              : HttpGate.response(
                  HttpResponseStatus.OK,
                  frame.toArray(),
                  format.contentType(),
                  accepted != null && ACCEPTS_GZIP.matcher(accepted).find());
      execute(() -> respond(request, response));
    }
  }

  private void respond(HttpRequest request, FullHttpResponse response) {
    boolean keepAlive =
        HttpUtil.isKeepAlive(request) && !closing && !requireNonNull(peer).host().isDraining();
    HttpUtil.setKeepAlive(
        response.headers(),
        keepAlive ? request.protocolVersion() : HttpVersion.HTTP_1_1,
        keepAlive);
    gate.addCors(request, response.headers());
    backlog = response.content().readableBytes();
    channel
        .writeAndFlush(response)
        .addListener(
            write -> {
              backlog = 0;
              requireNonNull(liveness).wrote();
              if (!keepAlive || !write.isSuccess()) {
                channel.close();
                return;
              }
              busy = false;
              if (closing) {
                close();
              }
              if (!waiting.isEmpty() || inputEnded) {
                resumeInput();
              }
            });
  }

  private void upgrade(HttpRequest request, Site.Entry entry) {
    try {
      WebSocketUpgrade.accept(channel, request, limits);
    } catch (WebSocketHandshakeException e) {
      respond(
          request,
          HttpGate.text(
              HttpResponseStatus.BAD_REQUEST, "The WebSocket upgrade failed: " + e.getMessage()));
      return;
    }
    channel.pipeline().remove(requireNonNull(liveness)).remove(this);
    connection.serve(
        new WebSocketLink(
            channel.eventLoop(),
            (ready, failed) -> ready.accept(channel),
            String.valueOf(channel.remoteAddress())),
        new Ingress(entry.endpoint(), entry.json(), HttpGate.metadataOf(request)));
    requireNonNull(peer).closed("The connection became a WebSocket", null);
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof ChannelInputShutdownEvent) {
      inputEnded = true;
      serveNext();
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    requireNonNull(peer).closed("The connection was closed", null);
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    Pipelines.log(channel.remoteAddress(), cause);
    channel.close();
  }

  @Override
  public void send(Parcel parcel) {
    throw new IllegalStateException("An HTTP server sends only replies");
  }

  @Override
  public long backlog() {
    return backlog;
  }

  @Override
  public void execute(Runnable task) {
    try {
      channel.eventLoop().execute(task);
    } catch (RejectedExecutionException e) {
      Log.debug("The event loop has been shut down, and has closed its connections", null);
    }
  }

  @Override
  public void resumeInput() {
    execute(this::serveNext);
  }

  @Override
  public void close() {
    closing = true;
    channel
        .eventLoop()
        .schedule(
            () -> {
              if (!busy) {
                channel.close();
              }
            },
            LINGER_MILLIS,
            MILLISECONDS);
  }

  @Override
  public void abort(String reason) {
    Log.debug("Closing the connection with " + channel.remoteAddress() + ": " + reason, null);
    channel.close();
  }

  @Override
  public Remote remote() {
    return remote;
  }

  @Override
  public boolean isTwoWay() {
    return false;
  }
}
