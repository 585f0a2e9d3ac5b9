package dev.splatrpc.internal.net;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.internal.call.Connections;
import dev.splatrpc.internal.call.Host;
import dev.splatrpc.internal.call.Ingress;
import dev.splatrpc.internal.call.Parcel;
import dev.splatrpc.internal.call.Peer;
import dev.splatrpc.internal.message.FrameBuffer;
import dev.splatrpc.internal.thread.Threads;
import dev.splatrpc.internal.thread.WorkerPool;
import org.jspecify.annotations.Nullable;

/** One end of an in-process connection. It carries encoded frames, so that values pass by value. */
public final class MemoryLink extends QueuedLink {
  private final WorkerPool loop;
  private @Nullable MemoryLink other;

  private MemoryLink(WorkerPool loop) {
    super(loop, loop);
    this.loop = loop;
  }

  /** Connects a new peer of the client's to a server, and returns it. */
  public static Peer connect(
      Host client, Ingress clientIngress, Connections server, Ingress serverIngress) {
    WorkerPool loop = new WorkerPool("splat-in-process", 1, Threads::markIo);
    MemoryLink near = new MemoryLink(loop);
    MemoryLink far = new MemoryLink(loop);
    near.other = far;
    far.other = near;
    Peer peer = new Peer(client, near, clientIngress);
    near.open(peer, 0);
    server.serve(far, serverIngress);
    return peer;
  }

  @Override
  void start() {
    peer().connected();
  }

  @Override
  void drain() {
    Peer receiver = requireNonNull(other).peer();
    boolean sent = false;
    Parcel parcel;
    while (receiver.wantsInput() && (parcel = depart()) != null) {
      sent = true;
      byte[] frame = parcel.bytes().toArray();
      taken(frame.length);
      FrameBuffer buffer = other.inbound(() -> {});
      buffer.append(frame, 0, frame.length);
      buffer.end();
      parcel.written();
    }
    if (sent && other.hasWanted()) {
      // It may have been waiting for this end's answers to be taken.
      other.wake();
    }
    if (isClosing() && !hasWanted()) {
      end("The in-process connection was closed", null);
    }
  }

  @Override
  public void resumeInput() {
    requireNonNull(other).wake();
  }

  @Override
  void release() {
    requireNonNull(other).end("The in-process connection was closed", null);
    loop.close();
  }

  @Override
  public String toString() {
    return "in-process";
  }
}
