package dev.splatrpc.internal.connection;

import dev.splatrpc.RpcException;
import dev.splatrpc.internal.memory.Account;
import dev.splatrpc.internal.memory.Budget;
import dev.splatrpc.internal.memory.Charge;
import dev.splatrpc.internal.message.Frame;
import dev.splatrpc.internal.message.FrameBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The frames that are still arriving on one connection. A link gathers each in a {@link
 * FrameBuffer} from here, and asks {@link #mayRead} before it reads on. Used on the connection's
 * loop.
 */
public final class Arrivals {
  private final Connection connection;
  private final Account account;

  /** One buffer, or one for each socket of a pool, with a watch on its progress. */
  private final Map<FrameBuffer, StallWatch> buffers = new HashMap<>(2);

  private long decoderBytes;

  /** The buffers that are not being filled because this end has paused. */
  private final Set<FrameBuffer> paused = new HashSet<>(2);

  Arrivals(Connection connection, Account account) {
    this.connection = connection;
    this.account = account;
  }

  /** Returns a buffer that decodes each whole frame, and hands it to the connection's listener. */
  public FrameBuffer newBuffer(Runnable beforeEach) {
    return newBuffer(
        new FrameBuffer.Listener() {
          @Override
          public void frame(byte[] bytes, Charge charge) {
            try {
              beforeEach.run();
              Frame frame = connection.format().decode(bytes, charge);
              connection.spokenTo(frame.spokenIn());
              connection.listener().received(frame, bytes.length, charge);
            } finally {
              charge.release();
            }
          }

          @Override
          public void refused(byte[] prefix, RpcException error) {
            connection
                .listener()
                .received(connection.format().reject(prefix, error), 0, new Charge(account));
          }
        });
  }

  public FrameBuffer newBuffer(FrameBuffer.Listener listener) {
    FrameBuffer buffer = new FrameBuffer(connection.settings().limits(), account, listener);
    buffers.put(buffer, new StallWatch());
    return buffer;
  }

  /**
   * Returns whether the link may read on. If not, it is woken when it should ask again.
   *
   * @param buffer where the bytes would go, or null between frames
   */
  public boolean mayRead(@Nullable FrameBuffer buffer) {
    if (mustPause(buffer)) {
      account.resumeWhenRoom();
      if (mustPause(buffer)) {
        if (buffer != null) {
          paused.add(buffer);
        }
        return false;
      }
    }
    paused.remove(buffer);
    return true;
  }

  private boolean mustPause(@Nullable FrameBuffer buffer) {
    Budget budget = account.budget();
    boolean large = buffer != null && buffer.size() > Budget.SMALL_BYTES;
    if (awaitsPeersReading() || connection.listener().mustPause(isOverShare(), large)) {
      if (buffer != null) {
        budget.endTurn(buffer);
      }
      return true;
    }
    return buffer != null && large && budget.isTight() && !budget.takeReadingTurn(buffer);
  }

  /**
   * Errors are sent without waiting for room, so a peer that draws many and reads few is not read
   * once it holds more than its share of a tight budget. Only a server waits in this way. If both
   * ends did, they could wait for ever.
   */
  private boolean awaitsPeersReading() {
    Outbox outbox = connection.outbox();
    return connection.isServer()
        && (outbox.controlBytes() > Budget.SMALL_BYTES
            || (account.budget().isTight() && account.outgoing() > account.share()));
  }

  /** Frames that are not whole yet are left out, because only reading on can free them. */
  boolean isOverShare() {
    long over = account.incoming() - decoderBytes - account.share();
    return over > 0 && over > buffers.keySet().stream().mapToLong(FrameBuffer::size).sum();
  }

  /** Sets how much the link's decoders hold, outside any buffer. */
  public void setDecoderBytes(long bytes) {
    long held = connection.state() == State.CLOSED ? 0 : bytes;
    if (held != decoderBytes) {
      account.add(held - decoderBytes);
      decoderBytes = held;
    }
  }

  /** Refuses each frame that takes much room and has stopped arriving. Returns whether any was. */
  boolean shedStopped(long now, RpcException error) {
    Budget budget = account.budget();
    boolean shed = false;
    for (FrameBuffer buffer : List.copyOf(buffers.keySet())) {
      StallWatch watch = buffers.get(buffer);
      boolean heavy = buffer.size() > budget.evenShare() || budget.hasReadingTurn(buffer);
      boolean awaited = heavy && !paused.contains(buffer);
      if (watch != null
          && watch.stalledFor(now, buffer.received(), awaited)
              >= StallWatch.STOPPED_SENDING_NANOS) {
        buffer.refuse(error);
        shed = true;
      }
    }
    return shed;
  }

  public void discard(FrameBuffer buffer) {
    buffers.remove(buffer);
    paused.remove(buffer);
    buffer.discard();
  }

  void discardAll() {
    List.copyOf(buffers.keySet()).forEach(this::discard);
    setDecoderBytes(0);
  }
}
