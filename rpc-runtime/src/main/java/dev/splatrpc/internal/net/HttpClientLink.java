package dev.splatrpc.internal.net;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.splatrpc.Limit;
import dev.splatrpc.RpcException;
import dev.splatrpc.internal.call.CallParcel;
import dev.splatrpc.internal.call.Parcel;
import dev.splatrpc.internal.message.FrameBuffer;
import dev.splatrpc.internal.thread.Turn;
import dev.splatrpc.internal.value.Texts;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.HttpClientCodec;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.LastHttpContent;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** A pool of HTTP connections to one server, which behaves as one link: each parcel is one POST. */
final class HttpClientLink extends QueuedLink {
  private final EventLoop loop;
  private final Connector connector;
  private final Deque<Socket> idle = new ArrayDeque<>();
  private final Set<Socket> all = new HashSet<>();
  private int connecting;
  private boolean started;

  /** The socket of a notification that has not run yet. What was sent after it waits. */
  private @Nullable Socket barrier;

  HttpClientLink(EventLoop loop, Connector connector) {
    super(loop, loop);
    this.loop = loop;
    this.connector = connector;
  }

  @Override
  void start() {
    started = true;
    grow();
  }

  @Override
  void drain() {
    while (started && barrier == null && hasWanted()) {
      if (idle.isEmpty()) {
        if (connecting == 0 && all.size() < limits().get(Limit.HTTP_POOL)) {
          grow();
        }
        break;
      } else if (depart() instanceof CallParcel parcel) {
        taken(parcel.bytes().length());
        idle.pop().post(parcel);
      }
    }
    if (isClosing() && !hasWanted() && all.stream().noneMatch(socket -> socket.writing)) {
      end("The channel is closed", null);
    }
  }

  private void grow() {
    connecting++;
    connector.connect(loop, this::added, this::unreachable);
  }

  private void added(Channel channel) {
    connecting--;
    if (hasEnded()) {
      channel.close();
      return;
    }
    Socket socket = new Socket(channel);
    channel
        .pipeline()
        .addLast(new HttpClientCodec(HttpMessages.decoderConfig(), false, false), socket);
    all.add(socket);
    socket.rest();
    peer().connected();
    drain();
  }

  /**
   * Calls that are under way on other sockets may still be answered, so only those that wait are
   * lost.
   */
  private void unreachable(Throwable cause) {
    connecting--;
    String reason = "Could not connect to " + connector + ": " + Texts.describe(cause);
    peer().retire(false);
    if (all.isEmpty()) {
      end(reason, cause);
    }
    for (Parcel parcel = withdraw(); parcel != null; parcel = withdraw()) {
      ((CallParcel) parcel).lost(reason, cause);
    }
  }

  @Override
  public void abandon(CallParcel parcel) {
    execute(
        () ->
            List.copyOf(all).stream()
                .filter(socket -> socket.parcel == parcel)
                .forEach(Socket::reset));
  }

  @Override
  void release() {
    for (Socket socket : List.copyOf(all)) {
      if (socket.parcel != null && !socket.parcel.awaitsWrite()) {
        socket.reset();
      } else {
        socket.channel.close();
      }
    }
  }

  @Override
  public boolean isTwoWay() {
    return false;
  }

  @Override
  public String toString() {
    return connector.toString();
  }

  /** One connection, with one exchange at a time. */
  private final class Socket extends SimpleChannelInboundHandler<HttpObject>
      implements FrameBuffer.Listener {
    private final Channel channel;
    private final FrameBuffer body = new FrameBuffer(limits(), this);
    private @Nullable CallParcel parcel;
    private @Nullable HttpResponse head;
    private @Nullable Future<?> timer;
    private boolean writing;
    private long restedAt;

    Socket(Channel channel) {
      this.channel = channel;
    }

    void post(CallParcel next) {
      parcel = next;
      writing = true;
      if (next.awaitsWrite()) {
        barrier = this;
        closeAfter(peer().host().settings().readTimeout());
      }
      channel
          .writeAndFlush(HttpPosts.request(connector, next, peer().format().contentType()))
          .addListener(
              write -> {
                writing = false;
                if (write.isSuccess()) {
                  next.written();
                }
                if (isClosing()) {
                  wake();
                }
              });
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, HttpObject part) throws IOException {
      if (part.decoderResult().isFailure() || parcel == null) {
        throw new IOException("the answer is cut short, or is not HTTP");
      }
      Turn.join(context.executor());
      if (part instanceof HttpResponse response) {
        head = response;
        body.expect(HttpUtil.getContentLength(response, 0L));
      }
      if (part instanceof HttpContent content && requireNonNull(head).status().code() >= 200) {
        body.append(content.content());
        if (content instanceof LastHttpContent) {
          body.end();
        }
      }
    }

    @Override
    public void frame(byte[] bytes) {
      HttpResponse response = requireNonNull(head);
      CallParcel asked = requireNonNull(takeParcel());
      if (HttpUtil.isKeepAlive(response) && !writing && channel.isActive()) {
        rest();
      } else {
        channel.close();
      }
      HttpPosts.deliver(connector, asked, response, bytes);
      drain();
    }

    @Override
    public void refused(byte[] prefix, RpcException error) {
      requireNonNull(takeParcel()).replied(new byte[0], () -> error);
      channel.close();
    }

    private @Nullable CallParcel takeParcel() {
      CallParcel taken = parcel;
      parcel = null;
      if (barrier == this) {
        barrier = null;
        stopTimer();
      }
      return taken;
    }

    void rest() {
      idle.push(this);
      restedAt = System.nanoTime();
      if (timer == null) {
        closeAfter(idleNanos());
      }
    }

    /**
     * Half the time-out, so that a server with the same one does not close first, under a request.
     */
    private long idleNanos() {
      return peer().host().settings().idleTimeout() / 2;
    }

    private void closeAfter(long nanos) {
      stopTimer();
      timer = loop.schedule(this::timeUp, nanos, NANOSECONDS);
    }

    private void timeUp() {
      timer = null;
      long left = idleNanos() - (System.nanoTime() - restedAt);
      if (parcel == null ? left <= 0 : barrier == this) {
        idle.remove(this);
        channel.close();
      } else if (parcel == null) {
        closeAfter(left);
      }
    }

    private void stopTimer() {
      if (timer != null) {
        timer.cancel(false);
        timer = null;
      }
    }

    /** A plain close could be a half-close, which would not cancel the call. */
    void reset() {
      if (channel.isOpen()) {
        channel.config().setOption(ChannelOption.SO_LINGER, 0);
        channel.close();
      }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
      lose("The connection to " + connector + " was closed", null);
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      lose("The connection to " + connector + " was lost: " + Texts.describe(cause), cause);
      channel.close();
    }

    private void lose(String reason, @Nullable Throwable cause) {
      all.remove(this);
      idle.remove(this);
      stopTimer();
      CallParcel asked = takeParcel();
      if (asked != null) {
        asked.lost(reason, cause);
      }
      wake();
    }
  }
}
