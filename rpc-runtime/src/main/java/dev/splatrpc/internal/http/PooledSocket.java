package dev.splatrpc.internal.http;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.splatrpc.RpcException;
import dev.splatrpc.internal.call.Errors;
import dev.splatrpc.internal.connection.Connection;
import dev.splatrpc.internal.connection.RequestFrame;
import dev.splatrpc.internal.connection.State;
import dev.splatrpc.internal.memory.Charge;
import dev.splatrpc.internal.message.FrameBuffer;
import dev.splatrpc.internal.socket.EventLoops;
import dev.splatrpc.internal.socket.Pipelines;
import dev.splatrpc.internal.thread.Clock;
import dev.splatrpc.internal.thread.Log;
import dev.splatrpc.internal.thread.WakeUps;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.LastHttpContent;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Future;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One connection of an {@link HttpClientLink}, with one exchange at a time. */
final class PooledSocket extends SimpleChannelInboundHandler<HttpObject>
    implements FrameBuffer.Listener {
  private static final Pattern KEEP_ALIVE = Pattern.compile("(?i)\\btimeout\\s*=\\s*\"?(\\d{1,9})");

  /** Which posts it may carry; see {@link Post#route}. */
  final String route;

  private final HttpClientLink pool;
  private final Connection connection;
  private final Channel channel;
  private final FrameBuffer body;
  private @Nullable Post asked;
  private @Nullable HttpResponse head;

  /** Reads the response, if that is a stream. */
  private @Nullable EventReader events;

  private boolean writing;
  private boolean fresh = true;
  private @Nullable Future<?> timer;
  private long timerDue;

  /** When the socket is closed unless something has happened: by {@link System#nanoTime}. */
  private long expires;

  private boolean timed;

  PooledSocket(HttpClientLink pool, Channel channel, String route) {
    this.route = route;
    this.pool = pool;
    this.channel = channel;
    connection = pool.connection();
    body = connection.arrivals().newBuffer(this);
    channel.pipeline().addLast(new FirstBytes(), HttpMessages.clientCodec(), this);
  }

  boolean isWriting() {
    return writing;
  }

  boolean isStreaming() {
    return events != null;
  }

  /** The news that it has closed, or the timer that closes it, may be late. */
  boolean isUsable() {
    return channel.isActive() && (fresh || expires - System.nanoTime() > 0);
  }

  void post(Post post) {
    RequestFrame frame = post.frame();
    asked = post;
    fresh = false;
    writing = true;
    timed = false;
    if (frame.hasNotification()) {
      // No deadline ends the wait for a notification to run.
      closeAfter(connection.settings().readTimeout());
    }
    channel
        .writeAndFlush(post.request(Proxies.forwarding(channel)))
        .addListener(
            write -> {
              writing = false;
              if (write.isSuccess()) {
                frame.written();
              }
              if (connection.state() == State.CLOSING) {
                pool.wake();
              }
            });
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, HttpObject part) throws IOException {
    if (part.decoderResult().isFailure() || asked == null) {
      throw new IOException("the answer is cut short, or is not HTTP");
    }
    WakeUps.defer(context.executor(), tasks -> {});
    if (part instanceof HttpResponse response && response.status().code() >= 200) {
      head = response;
      Post post = asked;
      events = post.startEvents(response, () -> pool.abandon(post.frame()));
      if (events == null) {
        body.expect(HttpUtil.getContentLength(response, 0L));
      } else {
        pool.wake();
      }
    } else if (part instanceof HttpResponse) {
      // An interim response: the real one has yet to start.
      timed = asked.frame().hasNotification();
    }
    if (events != null) {
      readEvents(events, part);
    } else if (part instanceof HttpContent content && head != null) {
      body.append(content.content());
      if (content instanceof LastHttpContent) {
        body.end();
      } else if (!connection.arrivals().mayRead(body)) {
        channel.config().setAutoRead(false);
        pool.paused(this);
      }
    }
  }

  private void readEvents(EventReader reader, HttpObject part) {
    if (part instanceof HttpContent content) {
      reader.read(content.content());
    }
    if (part instanceof LastHttpContent) {
      HttpResponse response = requireNonNull(head);
      endExchange();
      channel.config().setAutoRead(true);
      restOrClose(response);
    } else if (!readOnIfRoom()) {
      pool.paused(this);
    }
  }

  boolean readOnIfRoom() {
    boolean room =
        events == null
            ? connection.arrivals().mayRead(body)
            : events.items.wantsMore() && connection.arrivals().mayRead(events.data);
    channel.config().setAutoRead(room);
    if (events != null) {
      // Our servers send a heartbeat, so a stream that is being read and stays silent is dead.
      long keepAlive = Math.min(connection.settings().keepAlive(), Clock.NEVER / 2);
      closeAfter(room ? Math.max(2 * keepAlive, 3 * EventWriter.HEARTBEAT_NANOS) : Clock.NEVER);
    }
    return room;
  }

  private void restOrClose(HttpResponse response) {
    if (HttpUtil.isKeepAlive(response) && !writing && channel.isActive()) {
      rest(keptFor(response));
    } else {
      channel.close();
    }
  }

  @Override
  public void frame(byte[] bytes, Charge charge) {
    HttpResponse response = requireNonNull(head);
    Post post = requireNonNull(endExchange());
    try {
      restOrClose(response);
      post.answered(response, bytes, charge);
    } catch (RuntimeException | Error e) {
      // No socket has the calls any more, so nothing else would end them.
      connection.failed(e);
    } finally {
      charge.release();
    }
  }

  @Override
  public void refused(byte[] prefix, RpcException error) {
    RpcException unread = Errors.unreadable(error);
    requireNonNull(endExchange())
        .frame()
        .replied(
            new RequestFrame.Reply(
                List.of(), new Charge(connection.account()), () -> unread, null));
    channel.close();
  }

  private @Nullable Post endExchange() {
    if (events != null) {
      // Unless its last event has come, the stream was cut short.
      events.items.end(null);
      connection.arrivals().discard(events.data);
      events = null;
    }
    Post taken = asked;
    asked = null;
    head = null;
    pool.exchanged(taken == null ? null : taken.frame());
    return taken;
  }

  /** Returns a little less than the time that a server says it keeps an idle socket for. */
  private static long keptFor(HttpResponse response) {
    String said = response.headers().get("keep-alive");
    Matcher timeout = said == null ? null : KEEP_ALIVE.matcher(said);
    if (timeout == null || !timeout.find()) {
      return Long.MAX_VALUE;
    }
    long nanos = SECONDS.toNanos(Long.parseLong(timeout.group(1)));
    return nanos - Math.min(nanos / 2, SECONDS.toNanos(1));
  }

  /**
   * Waits for the next request; for at most half the time-out, so that a server with the same one
   * does not close first, under a request.
   */
  void rest(long maxNanos) {
    pool.rested(this);
    closeAfter(Math.min(maxNanos, connection.settings().idleTimeout() / 2));
  }

  /** A timer that would ring in time is left alone, so that a busy socket seldom sets one. */
  private void closeAfter(long nanos) {
    long bounded = Math.min(nanos, Clock.NEVER / 4);
    timed = true;
    expires = System.nanoTime() + bounded;
    if (timer == null || expires - timerDue < 0) {
      stopTimer();
      timerDue = expires;
      timer = channel.eventLoop().schedule(this::ring, bounded, NANOSECONDS);
    }
  }

  private void ring() {
    timer = null;
    long left = expires - System.nanoTime();
    if (timed && left > 0) {
      closeAfter(left);
    } else if (timed) {
      lose("An answer from " + pool + " took longer than the readTimeout to arrive", null);
    }
  }

  private void stopTimer() {
    if (timer != null) {
      timer.cancel(false);
      timer = null;
    }
  }

  void abandon(RequestFrame frame) {
    if (asked != null && frame.equals(asked.frame())) {
      close();
    }
  }

  /**
   * A plain close could be a half-close, which would not cancel a call; a notification should run
   * on.
   */
  void close() {
    if (asked != null && !asked.frame().hasNotification() && channel.isOpen()) {
      channel.config().setOption(ChannelOption.SO_LINGER, 0);
    }
    EventLoops.close(channel);
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    lose("The connection to " + pool + " was closed", null);
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    lose("The connection to " + pool + " was lost: " + Pipelines.describe(cause), cause);
  }

  private void lose(String reason, @Nullable Throwable cause) {
    pool.remove(this);
    stopTimer();
    connection.arrivals().discard(body);
    Post post = endExchange();
    channel.close();
    if (post != null) {
      Log.debug(reason, null);
      post.frame().lost(reason, cause);
    }
  }

  /** Starts the time that a response may take to arrive. */
  private final class FirstBytes extends ChannelInboundHandlerAdapter {
    @Override
    public void channelRead(ChannelHandlerContext context, Object bytes) {
      if (!timed) {
        closeAfter(connection.settings().readTimeout());
      }
      context.fireChannelRead(bytes);
    }
  }
}
