package dev.splatrpc.internal.stream;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.RpcException;
import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.internal.bind.MethodSignature;
import dev.splatrpc.internal.call.AnswerReader;
import dev.splatrpc.internal.call.Errors;
import dev.splatrpc.internal.connection.Connection;
import dev.splatrpc.internal.connection.Controls;
import dev.splatrpc.internal.memory.Charge;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.value.StreamScope;
import dev.splatrpc.spi.MemberReader;
import dev.splatrpc.spi.MemberWriter;
import dev.splatrpc.spi.Members;
import dev.splatrpc.spi.StructCodec;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.Flow;
import org.jspecify.annotations.Nullable;

/**
 * The consuming end of a stream. It holds one batch at a time. It pulls the next when its
 * subscriber asks for more, or earlier if the connection has room to read ahead.
 */
final class StreamConsumer<T> implements Flow.Publisher<T>, StreamTable.Entry, Discardable {
  private record Batch<T>(List<T> values, boolean finished) {}

  private final StreamTable table;
  private final Connection connection;
  private final @Nullable Object token;
  private final Codec<Batch<T>> batches;
  private final MethodSignature<?> signature;
  private final Runnable onEnd;
  private final Emitter<T> emitter;

  // Guarded by this.
  private final Queue<T> ready;

  /** The memory of the items that are ready. */
  private @Nullable Charge held;

  private boolean pulling;

  /** Answers that have come, and are being read. */
  private int reading;

  private Runnable abandonPull = () -> {};
  private @Nullable Throwable failure;
  private boolean ended;

  StreamConsumer(
      StreamTable table,
      @Nullable Object token,
      List<T> first,
      Codec<T> item,
      MethodSignature<?> signature,
      Runnable onEnd) {
    this.table = table;
    this.token = token;
    this.signature = signature;
    this.onEnd = onEnd;
    connection = table.connection;
    batches = batches(item);
    ready = new ArrayDeque<>(first);
    ended = token == null;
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

  /** A pull has no deadline: a stream may be quiet for as long as it likes. */
  private void pullIfEmpty() {
    synchronized (this) {
      if (pulling || ended || !ready.isEmpty()) {
        return;
      }
      pulling = true;
    }
    Runnable abandon =
        connection
            .controls()
            .ask(
                Controls.NEXT,
                Map.of("token", requireNonNull(token)),
                (answer, charge) -> {
                  charge.retain();
                  countReading(1);
                  connection.settings().background().execute(() -> pulled(answer, charge));
                });
    synchronized (this) {
      abandonPull = abandon;
      if (!ended) {
        return;
      }
    }
    abandon.run();
  }

  private void pulled(Message answer, Charge charge) {
    try {
      long frameBytes = charge.bytes();
      Batch<T> batch = new AnswerReader(signature, StreamScope.NONE, charge).read(answer, batches);

      synchronized (this) {
        if (!ended) {
          ready.addAll(batch.values);
          // The frame is let go, and only the values that were read from it are kept.
          long valueBytes = Math.max(charge.bytes() - frameBytes, frameBytes);
          hold(batch.values.isEmpty() ? null : new Charge(connection.account(), valueBytes));
        }
        pulling = batch.finished;
      }
      if (batch.finished) {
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
            ? Errors.unavailable("The connection was lost in the middle of a stream", null, true)
            : new RpcException(
                RpcException.CANCELLED, "The stream was closed because its call has ended"),
        !lost);
    emitter.wake();
  }

  private void end(@Nullable Throwable error, boolean tellPeer) {
    Runnable abandon;
    synchronized (this) {
      if (ended) {
        return;
      }
      ended = true;
      failure = error;
      abandon = abandonPull;
      // What is left is the subscriber's, which may never come for it.
      hold(null);
    }
    abandon.run();
    if (tellPeer) {
      connection.controls().send(Controls.ABORT, Map.of("token", requireNonNull(token)));
    }
    table.remove(this);
    onEnd.run();
  }

  private static <T> Codec<Batch<T>> batches(Codec<T> item) {
    return new StructCodec<>(
        Members.read(Members.optional("values"), Members.optional("finished", "false"))) {
      @Override
      protected Batch<T> readMembers(MemberReader in) {
        List<T> values = null;
        boolean finished = false;
        while (in.next()) {
          if (in.index() == 0) {
            values = in.read(Codecs.nullable(Codecs.list(item)));
          } else {
            finished = in.readBoolean();
          }
        }
        return new Batch<>(values == null ? List.of() : List.copyOf(values), finished);
      }

      @Override
      protected void writeMembers(MemberWriter out, Batch<T> batch) {
        out.write(Codecs.list(item), batch.values);
        out.write(batch.finished);
      }
    };
  }
}
