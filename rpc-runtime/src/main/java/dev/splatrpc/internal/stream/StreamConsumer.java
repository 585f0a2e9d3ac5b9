package dev.splatrpc.internal.stream;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.RpcException;
import dev.splatrpc.codec.Codec;
import dev.splatrpc.internal.bind.MethodSignature;
import dev.splatrpc.internal.call.AnswerReader;
import dev.splatrpc.internal.call.Errors;
import dev.splatrpc.internal.connection.Connection;
import dev.splatrpc.internal.connection.Controls;
import dev.splatrpc.internal.connection.Upstream;
import dev.splatrpc.internal.memory.Charge;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.value.StreamScope;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Flow;
import org.jspecify.annotations.Nullable;

/**
 * The consuming end of a stream. It holds one batch at a time. It pulls the next when its
 * subscriber asks for more, or earlier if the connection has room to read ahead.
 */
final class StreamConsumer<T> implements Flow.Publisher<T>, StreamTable.Entry, Discardable {

  private final StreamTable table;
  private final Connection connection;

  /** Null if the stream came whole. */
  private final @Nullable Upstream upstream;

  private final Codec<ItemBatch<T>> batches;
  private final MethodSignature<?> signature;
  private final StreamOwner owner;
  private final Emitter<T> emitter;

  // Guarded by this.
  private final Queue<T> ready;

  /** The memory of the items that are ready. */
  private @Nullable Charge held;

  private boolean pulling;

  /** Answers that have come, and are being read. */
  private int reading;

  private @Nullable Throwable failure;
  private boolean ended;

  StreamConsumer(
      StreamTable table,
      @Nullable Upstream upstream,
      List<T> first,
      Codec<T> item,
      MethodSignature<?> signature,
      StreamOwner owner) {
    this.table = table;
    this.upstream = upstream;
    this.signature = signature;
    this.owner = owner;
    connection = table.connection;
    batches = ItemBatch.codec(item);
    ready = new ArrayDeque<>(first);
    ended = upstream == null;
    emitter = new Emitter<>(new Supply(), table.shared.callbacks());
  }

  @Override
  public void subscribe(Flow.Subscriber<? super T> subscriber) {
    emitter.start(subscriber);
  }

  @Override
  public void discard() {
    if (!emitter.isTaken()) {
      abort();
    }
  }

  private final class Supply implements Emitter.Supply<T> {
    @Override
    public boolean isFinished() throws Throwable {
      synchronized (StreamConsumer.this) {
        if (!ready.isEmpty() || (pulling && !ended)) {
          return false;
        } else if (failure != null) {
          throw failure;
        } else if (ended) {
          return true;
        }
      }
      if (connection.account().mayReadAhead()) {
        pullIfEmpty();
      }
      return false;
    }

    @Override
    public @Nullable T poll() {
      synchronized (StreamConsumer.this) {
        if (ready.size() == 1) {
          hold(null);
        }
        if (!ready.isEmpty()) {
          owner.moved();
          return ready.remove();
        }
      }
      pullIfEmpty();
      return null;
    }

    @Override
    public int batchSize(int otherwise) {
      synchronized (StreamConsumer.this) {
        return Math.max(1, ready.size());
      }
    }

    @Override
    public void cancel() {
      abort();
    }
  }

  private void pullIfEmpty() {
    synchronized (this) {
      if (pulling || ended || !ready.isEmpty()) {
        return;
      }
      pulling = true;
    }
    requireNonNull(upstream)
        .pull(
            new Controls.Receiver() {
              @Override
              public void answered(Message answer, Charge charge) {
                charge.retain();
                countReading(1);
                connection.settings().background().execute(() -> pulled(answer, charge));
              }

              @Override
              public void lost() {
                end(cutShort(), false);
                emitter.wake();
              }
            });
  }

  private static RpcException cutShort() {
    return Errors.unavailable("The connection was lost in the middle of a stream", null, true);
  }

  private void pulled(Message answer, Charge charge) {
    try {
      long frameBytes = charge.bytes();
      ItemBatch<T> batch =
          new AnswerReader(signature, StreamScope.NONE, charge).read(answer, batches);

      synchronized (this) {
        if (!ended) {
          ready.addAll(batch.values());
          // The frame is let go, and only the values that were read from it are kept.
          long valueBytes = Math.max(charge.bytes() - frameBytes, frameBytes);
          hold(batch.values().isEmpty() ? null : new Charge(connection.account(), valueBytes));
        }
        pulling = batch.finished();
      }
      if (batch.finished()) {
        end(null, false);
      }
    } catch (Throwable error) {
      end(error, true);
    } finally {
      charge.release();
      countReading(-1);
      if (connection.ending() != null) {
        abort();
      }
      emitter.wake();
    }
  }

  private synchronized void countReading(int change) {
    reading += change;
  }

  private void hold(@Nullable Charge charge) {
    if (held != null) {
      held.release();
    }
    held = charge;
  }

  @Override
  public void abort() {
    boolean lost = connection.ending() != null;
    synchronized (this) {
      if (ended || (lost && reading > 0)) {
        // A batch that came before the connection was lost still counts, and may be the last.
        return;
      }
    }
    end(
        lost
            ? cutShort()
            : new RpcException(
                RpcException.CANCELLED, "The stream was closed because its call has ended"),
        !lost);
    emitter.wake();
  }

  private void end(@Nullable Throwable error, boolean tellPeer) {
    synchronized (this) {
      if (ended) {
        return;
      }
      ended = true;
      failure = error;

      // What is left is the subscriber's, which may never come for it.
      hold(null);
    }
    requireNonNull(upstream).close(tellPeer);
    owner.ending(error);
    table.remove(this);
    owner.ended();
  }
}
