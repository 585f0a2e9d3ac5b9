package dev.splatrpc.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.splatrpc.Limit;
import dev.splatrpc.internal.connection.Connection;
import dev.splatrpc.internal.connection.Liveness;
import dev.splatrpc.internal.connection.Outbox;
import dev.splatrpc.internal.connection.State;
import dev.splatrpc.internal.message.FrameBuffer;
import dev.splatrpc.internal.socket.LoopLink;
import dev.splatrpc.internal.thread.WakeUps;
import dev.splatrpc.spi.HostedSocket;
import io.netty.channel.EventLoop;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** A WebSocket whose frames another HTTP server reads and writes. */
final class HostedSocketLink extends LoopLink implements HostedSocket {
  private final Remote remote;
  private final Map<String, String> headers;

  // Set as the connection starts, before anyone else has this link.
  private @Nullable OutboxPublisher<String> messages;
  private @Nullable FrameBuffer buffer;
  private @Nullable Liveness liveness;

  /** The wait of a server that has passed on a part, while there is no room for the next. */
  private @Nullable CompletableFuture<Void> paused;

  private long progress;

  HostedSocketLink(EventLoop loop, Remote remote, Map<String, String> headers) {
    super(loop, remote.address() == null ? "a hosted WebSocket" : remote.address().toString());
    this.remote = remote;
    this.headers = headers;
  }

  @Override
  protected void connect() {
    Connection connection = connection();
    messages =
        new OutboxPublisher<>(connection, Integer.MAX_VALUE, bytes -> new String(bytes, UTF_8));
    Liveness watch = new Liveness(connection, () -> {});
    liveness = watch;
    buffer = connection.arrivals().newBuffer(() -> {});
    Future<?> timer =
        loop.scheduleWithFixedDelay(
            () -> execute(() -> tick(watch)), watch.interval(), watch.interval(), NANOSECONDS);
    connection.ended().thenRun(() -> timer.cancel(false));
    connection.connected();
  }

  private void tick(Liveness watch) {
    Outbox outbox = connection().outbox();
    if (outbox.progress() != progress) {
      progress = outbox.progress();
      watch.wrote();
    }
    watch.tick(paused == null, outbox.backlog() > 0);
  }

  @Override
  public CompletableFuture<Void> receive(byte[] part, boolean last) {
    CompletableFuture<Void> room = new CompletableFuture<>();
    execute(() -> take(part, last, room));
    return loop.isShuttingDown() ? CompletableFuture.completedFuture(null) : room;
  }

  private void take(byte[] part, boolean last, CompletableFuture<Void> room) {
    paused = room;
    if (connection().state() != State.CLOSED) {
      WakeUps.defer(loop, tasks -> {});
      requireNonNull(liveness).heard();
      liveness.midMessage();
      requireNonNull(buffer).append(part, 0, part.length);
      if (last) {
        liveness.messageEnded();
        buffer.end();
      }
    }
    resumeIfRoom();
  }

  private void resumeIfRoom() {
    CompletableFuture<Void> room = paused;
    if (room != null
        && (connection().state() == State.CLOSED || connection().arrivals().mayRead(buffer))) {
      paused = null;
      room.complete(null);
    }
  }

  @Override
  protected void flush() {
    requireNonNull(messages).flush();
    resumeIfRoom();
  }

  @Override
  protected void release(@Nullable Throwable cause) {
    resumeIfRoom();
  }

  @Override
  public Flow.Publisher<String> messages() {
    return requireNonNull(messages);
  }

  @Override
  public void close() {
    connection().abort("The WebSocket to " + this + " was closed");
  }

  @Override
  public int maxMessageBytes() {
    return connection().settings().limits().getInt(Limit.MESSAGE_BYTES);
  }

  @Override
  public int status() {
    return HttpResponseStatus.SWITCHING_PROTOCOLS.code();
  }

  @Override
  public Map<String, String> headers() {
    return headers;
  }

  @Override
  public byte[] body() {
    return new byte[0];
  }

  @Override
  public Remote remote() {
    return remote;
  }
}
