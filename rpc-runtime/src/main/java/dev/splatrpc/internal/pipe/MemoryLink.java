package dev.splatrpc.internal.pipe;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.internal.connection.Link;
import dev.splatrpc.internal.connection.OutboundFrame;
import dev.splatrpc.internal.connection.Outbox;
import dev.splatrpc.internal.connection.State;
import dev.splatrpc.internal.host.Host;
import dev.splatrpc.internal.host.Peer;
import dev.splatrpc.internal.message.Encoded;
import dev.splatrpc.internal.message.FrameBuffer;
import dev.splatrpc.internal.server.RequestSource;
import dev.splatrpc.internal.thread.Threads;
import dev.splatrpc.internal.thread.WorkerPool;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One end of an in-process connection. It carries encoded frames, so that values pass by value. */
public final class MemoryLink extends Link {
  private static final String CLOSED = "The in-process connection was closed";

  private final WorkerPool loop;
  private @Nullable MemoryLink other;
  private @Nullable FrameBuffer inbound;

  private MemoryLink(WorkerPool loop) {
    super(loop, loop);
    this.loop = loop;
  }

  /** Connects a new peer of the client's to a server, and returns it. */
  public static Peer connect(
      Host client, RequestSource clientSource, Host server, RequestSource serverSource) {
    WorkerPool loop = new WorkerPool("splat-in-process", 1, Threads::markIo);
    MemoryLink near = new MemoryLink(loop);
    MemoryLink far = new MemoryLink(loop);
    near.other = far;
    far.other = near;
    // Neither end may run until both have their connections.
    CompletableFuture<Void> joined = new CompletableFuture<>();
    loop.execute(joined::join);
    try {
      server.open(far, serverSource);
      return client.open(near, clientSource);
    } finally {
      joined.complete(null);
    }
  }

  @Override
  protected void start() {
    connection().connected();
  }

  @Override
  protected void flush() {
    MemoryLink receiver = requireNonNull(other);
    Outbox outbox = connection().outbox();
    for (OutboundFrame frame; receiver.isReading() && (frame = outbox.take()) != null; ) {
      Encoded bytes = frame.bytes();
      outbox.done(frame);
      receiver.receive(bytes);
      frame.written();
    }
    if (isReading() && receiver.connection().outbox().hasNext()) {
      // It may have been waiting for this end to want input again.
      receiver.wake();
    }
    if (connection().state() == State.CLOSING && !outbox.hasNext()) {
      connection().closed(CLOSED, null);
    }
  }

  private boolean isReading() {
    return connection().state() != State.CLOSED && connection().arrivals().mayRead(null);
  }

  private void receive(Encoded bytes) {
    FrameBuffer buffer = inbound != null ? inbound : connection().arrivals().newBuffer(() -> {});
    inbound = buffer;
    buffer.expect(bytes.length());
    bytes.copy(
        0,
        bytes.length(),
        (array, offset, length) -> buffer.append(array, offset, offset + length));
    buffer.end();
  }

  @Override
  protected void release(@Nullable Throwable cause) {
    requireNonNull(other).connection().closed(CLOSED, null);
    loop.close();
  }

  @Override
  public String toString() {
    return "in-process";
  }
}
