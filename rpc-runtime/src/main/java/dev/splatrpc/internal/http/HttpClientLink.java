package dev.splatrpc.internal.http;

import dev.splatrpc.Limit;
import dev.splatrpc.internal.connection.ExchangeLink;
import dev.splatrpc.internal.connection.Outbox;
import dev.splatrpc.internal.connection.RequestFrame;
import dev.splatrpc.internal.connection.State;
import dev.splatrpc.internal.socket.Location;
import dev.splatrpc.internal.socket.LoopLink;
import dev.splatrpc.internal.thread.Log;
import dev.splatrpc.internal.transport.Dialing;
import dev.splatrpc.internal.value.Texts;
import io.netty.channel.Channel;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A pool of HTTP connections to one server, and to those that it redirects to, which behaves as one
 * link: each frame is one POST.
 */
final class HttpClientLink extends LoopLink implements ExchangeLink {

  final UserAgent agent;
  private final Dialing dialing;
  private final Location home;
  private final String homeRoute;
  private final Deque<PooledSocket> idle = new ArrayDeque<>();
  private final Set<PooledSocket> all = new HashSet<>();

  /** The sockets that are not being read, for want of memory. */
  private final Set<PooledSocket> paused = new HashSet<>();

  /** The routes that a socket is being opened on. */
  private final Set<String> connecting = new HashSet<>();

  private final Deque<Post> redirected = new ArrayDeque<>();
  private boolean started;

  /** A notification that has not run yet. What was sent after it waits. */
  private @Nullable RequestFrame barrier;

  HttpClientLink(Dialing dialing) {
    super(dialing.loop(), dialing.name());
    this.dialing = dialing;
    home = dialing.home();
    agent = new UserAgent(dialing.options());
    homeRoute = home.origin();
  }

  @Override
  protected void connect() {
    started = true;
    grow(home, homeRoute);
  }

  @Override
  protected void flush() {
    for (int waiting = redirected.size(); waiting > 0 && !redirected.isEmpty(); waiting--) {
      Post post = redirected.remove();
      PooledSocket socket = idleTo(post.place(), post.route());
      if (socket == null) {
        redirected.add(post);
      } else {
        send(post, socket);
      }
    }
    Outbox outbox = connection().outbox();
    for (PooledSocket socket;
        started
            && barrier == null
            && outbox.hasNext()
            && (socket = idleTo(home, homeRoute)) != null; ) {
      if (outbox.take() instanceof RequestFrame frame) {
        barrier = frame.hasNotification() ? frame : null;
        try {
          send(new Post(this, frame, home, 0, false), socket);
        } finally {
          outbox.done(frame);
        }
      }
    }
    paused.removeIf(PooledSocket::readOnIfRoom);
    // Until its response has come, a notification may yet be sent elsewhere.
    if (connection().state() == State.CLOSING
        && !outbox.hasNext()
        && barrier == null
        && all.stream().noneMatch(PooledSocket::isWriting)) {
      connection().closed("The channel is closed", null);
    }
  }

  private void send(Post post, PooledSocket socket) {
    idle.remove(socket);
    socket.post(post);
  }

  /** Returns the socket that was last used, or else has one opened if the pool can make room. */
  private @Nullable PooledSocket idleTo(Location place, String route) {
    for (PooledSocket socket : idle) {
      if (socket.route.equals(route) && socket.isUsable()) {
        return socket;
      }
    }
    if (!connecting.contains(route)) {
      // A stream may last for hours, so its socket does not count against the pool.
      long pooled = all.stream().filter(socket -> !socket.isStreaming()).count();
      if (pooled + connecting.size() < connection().settings().limits().get(Limit.HTTP_POOL)) {
        grow(place, route);
      } else if (!idle.isEmpty()) {
        idle.removeLast().close();
      }
    }
    return null;
  }

  private void grow(Location place, String route) {
    connecting.add(route);
    dialing
        .aside(() -> dialing.routes().to(place, !route.equals(homeRoute)))
        .open(socket -> added(socket, route), cause -> refused(route, cause));
  }

  private void added(Channel channel, String route) {
    connecting.remove(route);
    if (connection().state() == State.CLOSED) {
      channel.close();
      return;
    }
    PooledSocket socket = new PooledSocket(this, channel, route);
    all.add(socket);
    socket.rest(Long.MAX_VALUE);
    if (connection().state() == State.CONNECTING) {
      connection().connected();
    }
    wake();
  }

  /**
   * Calls that are under way on other sockets may still be answered, so only those that wait are
   * lost.
   */
  private void refused(String route, Throwable cause) {
    connecting.remove(route);
    if (route.equals(homeRoute)) {
      connection().peerLeft();
      if (all.isEmpty()) {
        connection().closed(unreachable(cause), cause);
      }
      connection()
          .outbox()
          .clear()
          .forEach(frame -> ((RequestFrame) frame).lost(unreachable(cause), cause));
    }
    for (Iterator<Post> each = redirected.iterator(); each.hasNext(); ) {
      Post post = each.next();
      if (post.route().equals(route)) {
        each.remove();
        String reason = "Could not connect to " + post.server() + ": " + Texts.describe(cause);
        if (post.frame().hasNotification()) {
          Log.warn("A notification was lost. " + reason, null);
        }
        exchanged(post.frame());
        post.frame().lost(reason, cause);
      }
    }
  }

  void redirected(Post post) {
    barrier = post.frame().hasNotification() ? post.frame() : barrier;
    redirected.add(post);
  }

  void rested(PooledSocket socket) {
    idle.push(socket);
  }

  void paused(PooledSocket socket) {
    paused.add(socket);
  }

  /** Notes that a socket has room again, and that its frame, if any, has had its exchange. */
  void exchanged(@Nullable RequestFrame frame) {
    barrier = frame != null && frame.equals(barrier) ? null : barrier;
    wake();
  }

  void remove(PooledSocket socket) {
    all.remove(socket);
    idle.remove(socket);
    paused.remove(socket);
  }

  @Override
  public void abandon(RequestFrame frame) {
    execute(
        () -> {
          if (redirected.removeIf(post -> post.frame().equals(frame))) {
            exchanged(frame);
          }
          List.copyOf(all).forEach(socket -> socket.abandon(frame));
        });
  }

  @Override
  protected void release(@Nullable Throwable cause) {
    List.copyOf(all).forEach(PooledSocket::close);
  }
}
