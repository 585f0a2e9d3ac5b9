package dev.splatrpc.internal.net;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.splatrpc.internal.call.Link;
import dev.splatrpc.internal.call.Peer;
import dev.splatrpc.internal.call.Settings;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * Watches one socket for a message that never finishes, answers that are never read, a peer that
 * has died, and disuse. It counts ticks, so reading and writing only set flags.
 */
final class Liveness extends ChannelInboundHandlerAdapter {
  private static final int TICKS_PER_TIMEOUT = 4;

  private final Peer peer;
  private final Link link;
  private final Settings settings;
  private final long tick;
  private @Nullable Future<?> timer;

  private boolean midMessage;
  private boolean pinged;

  // How long each state has lasted, in nanoseconds.
  private long incomplete;
  private long stalled;
  private long silent;
  private long idle;

  Liveness(Peer peer, Link link) {
    this.peer = peer;
    this.link = link;
    settings = peer.host().settings();
    long shortest =
        Math.min(settings.readTimeout(), Math.min(settings.idleTimeout(), settings.keepAlive()));
    tick =
        Math.max(
            MILLISECONDS.toNanos(1), Math.min(shortest, MINUTES.toNanos(1)) / TICKS_PER_TIMEOUT);
  }

  @Override
  public void handlerAdded(ChannelHandlerContext context) {
    timer =
        context
            .executor()
            .scheduleWithFixedDelay(() -> check(context.channel()), tick, tick, NANOSECONDS);
  }

  @Override
  public void handlerRemoved(ChannelHandlerContext context) {
    requireNonNull(timer).cancel(false);
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object bytes) {
    silent = 0;
    idle = 0;
    pinged = false;
    midMessage = true;
    context.fireChannelRead(bytes);
  }

  void messageEnded() {
    midMessage = false;
    incomplete = 0;
  }

  void midMessage() {
    midMessage = true;
  }

  void wrote() {
    stalled = 0;
    idle = 0;
  }

  private void check(Channel channel) {
    boolean reading = channel.config().isAutoRead();
    boolean inUse = link.isTwoWay() && peer.isInUse();
    incomplete = midMessage && reading ? incomplete + tick : 0;
    stalled = peer.host().isServer() && link.backlog() > 0 ? stalled + tick : 0;
    silent = reading && (inUse || pinged) ? silent + tick : 0;
    idle = inUse || peer.isServing() ? 0 : idle + tick;
    if (incomplete > settings.readTimeout()) {
      link.abort("A message took longer than the readTimeout to arrive");
    } else if (stalled > settings.readTimeout()) {
      link.abort("The peer read nothing for longer than the readTimeout");
    } else if (silent > settings.keepAlive() && pinged) {
      link.abort("The peer did not answer a keep-alive ping");
    } else if (silent > settings.keepAlive()) {
      pinged = true;
      silent = 0;
      peer.ping();
    } else if (idle > settings.idleTimeout()) {
      peer.retire(true);
    }
  }
}
