package dev.splatrpc.internal.stream;

import dev.splatrpc.RpcException;
import dev.splatrpc.internal.connection.Connection;
import dev.splatrpc.internal.connection.Controls;
import dev.splatrpc.internal.connection.Upstream;
import dev.splatrpc.internal.memory.Charge;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.message.Slice;
import dev.splatrpc.internal.value.Payload;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A stream whose items arrive unasked, as the rest of a call's reply. It holds them until they are
 * pulled, and its link reads on only while it {@link #wantsMore}. Any thread may use it.
 */
public final class PushedItems implements Upstream {
  private final Connection connection;
  private final Runnable hangUp;

  // Guarded by this.
  private final ItemBuffer ready;
  private Controls.@Nullable Receiver waiting;
  private boolean ended;

  /** The answer that ended the stream, or null if it was cut short. */
  private @Nullable Message outcome;

  /** {@code hangUp} stops the reply from arriving, on any thread. */
  public PushedItems(Connection connection, Runnable hangUp) {
    this.connection = connection;
    this.hangUp = hangUp;
    ready = new ItemBuffer(connection.account(), connection.settings().limits());
  }

  /** Returns whether the link should read on. If not, it is woken when it should ask again. */
  public synchronized boolean wantsMore() {
    return ended || waiting != null || (!ready.isFull() && connection.account().mayReadAhead());
  }

  /** Keeps an item. It reaches a pull that is waiting at the next {@link #deliver}. */
  public synchronized void add(Payload item) {
    if (!ended) {
      ready.add(item);
    }
  }

  /** Ends the stream after its items: with the producer's answer, or with null if it was cut. */
  public void end(@Nullable Message answer) {
    synchronized (this) {
      outcome = ended ? outcome : answer;
      ended = true;
    }
    deliver();
  }

  @Override
  public void pull(Controls.Receiver receiver) {
    synchronized (this) {
      waiting = receiver;
    }
    deliver();
    connection.link().wake();
  }

  /** Answers the pull that is waiting, if there is anything to tell it. */
  public void deliver() {
    Controls.Receiver receiver;
    Message answer;
    synchronized (this) {
      receiver = waiting;
      if (receiver == null || (ready.isEmpty() && !ended)) {
        return;
      }
      waiting = null;
      answer = nextAnswer();
    }
    if (answer == null) {
      receiver.lost();
    } else {
      Charge charge = new Charge(connection.account(), Slice.footprintOf(answer.payload()));
      receiver.answered(answer, charge);
      charge.release();
    }
  }

  private @Nullable Message nextAnswer() {
    List<Payload> batch = ready.takeBatch();
    boolean last = ready.isEmpty() && outcome instanceof Message.Result;
    try {
      return batch.isEmpty() && !last
          ? outcome
          : new Message.Result(Message.NULL_ID, ItemBatch.write(connection.format(), batch, last));
    } catch (RpcException tooLarge) {
      return new Message.Invalid(Message.NULL_ID, tooLarge, true);
    }
  }

  @Override
  public void close(boolean tellProducer) {
    synchronized (this) {
      ended = true;
      waiting = null;
      ready.clear();
    }
    if (tellProducer) {
      hangUp.run();
    }
  }
}
