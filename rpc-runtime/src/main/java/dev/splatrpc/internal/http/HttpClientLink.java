package dev.splatrpc.internal.http;

import dev.splatrpc.Limit;
import dev.splatrpc.internal.connection.Outbox;
import dev.splatrpc.internal.connection.RequestFrame;
import dev.splatrpc.internal.connection.State;
import dev.splatrpc.internal.socket.LoopLink;
import dev.splatrpc.internal.socket.SocketSource;
import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import java.net.URI;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A pool of HTTP connections to one server, which behaves as one link: each frame is one POST. */
public final class HttpClientLink extends LoopLink {
  final URI uri;
  final boolean gzip;
  private final SocketSource source;
  private final Deque<PooledSocket> idle = new ArrayDeque<>();
  private final Set<PooledSocket> all = new HashSet<>();

  /** The sockets that are not being read, for want of memory. */
  private final Set<PooledSocket> paused = new HashSet<>();

  private int connecting;
  private boolean started;

  /** The socket of a notification that has not run yet. What was sent after it waits. */
  private @Nullable PooledSocket barrier;

  public HttpClientLink(EventLoop loop, SocketSource source, String name, URI uri, boolean gzip) {
    super(loop, name);
    this.source = source;
    this.uri = uri;
    this.gzip = gzip;
  }

  @Override
  protected void connect() {
    started = true;
    grow();
  }

  @Override
  protected void flush() {
    Outbox outbox = connection().outbox();
    while (started && barrier == null && outbox.hasNext()) {
      if (idle.isEmpty()) {
        if (connecting == 0 && all.size() < connection().settings().limits().get(Limit.HTTP_POOL)) {
          grow();
        }
        break;
      } else if (outbox.take() instanceof RequestFrame frame) {
        PooledSocket socket = idle.pop();
        barrier = frame.hasNotification() ? socket : null;
        try {
          socket.post(frame);
        } finally {
          outbox.done(frame);
        }
      }
    }
    paused.removeIf(PooledSocket::readOnIfRoom);
    if (connection().state() == State.CLOSING
        && !outbox.hasNext()
        && all.stream().noneMatch(PooledSocket::isWriting)) {
      connection().closed("The channel is closed", null);
    }
  }

  private void grow() {
    connecting++;
    source.open(this::added, this::refused);
  }

  private void added(Channel channel) {
    connecting--;
    if (connection().state() == State.CLOSED) {
      channel.close();
      return;
    }
    PooledSocket socket = new PooledSocket(this, channel);
    all.add(socket);
    socket.rest();
    if (connection().state() == State.CONNECTING) {
      connection().connected();
    }
    wake();
  }

  /**
   * Calls that are under way on other sockets may still be answered, so only those that wait are
   * lost.
   */
  private void refused(Throwable cause) {
    connecting--;
    connection().peerLeft();
    if (all.isEmpty()) {
      connection().closed(unreachable(cause), cause);
    }
    connection()
        .outbox()
        .clear()
        .forEach(frame -> ((RequestFrame) frame).lost(unreachable(cause), cause));
  }

  void rested(PooledSocket socket) {
    idle.push(socket);
  }

  void paused(PooledSocket socket) {
    paused.add(socket);
  }

  /** Notes that a socket's exchange is over, with or without a response. */
  void exchanged(PooledSocket socket) {
    barrier = socket.equals(barrier) ? null : barrier;
    wake();
  }

  void remove(PooledSocket socket) {
    all.remove(socket);
    idle.remove(socket);
    paused.remove(socket);
  }

  @Override
  public void abandon(RequestFrame frame) {
    execute(() -> List.copyOf(all).forEach(socket -> socket.abandon(frame)));
  }

  @Override
  protected void release() {
    List.copyOf(all).forEach(PooledSocket::close);
  }

  @Override
  public boolean isTwoWay() {
    return false;
  }
}
