package dev.splatrpc.internal.stream;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElseGet;

import dev.splatrpc.Limit;
import dev.splatrpc.RpcException;
import dev.splatrpc.codec.Codec;
import dev.splatrpc.internal.call.AnswerWriter;
import dev.splatrpc.internal.connection.Connection;
import dev.splatrpc.internal.connection.Controls;
import dev.splatrpc.internal.connection.FlowControl;
import dev.splatrpc.internal.memory.Charge;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.message.Slice;
import dev.splatrpc.internal.thread.Threads;
import dev.splatrpc.internal.value.AbstractWriter;
import dev.splatrpc.internal.value.Payload;
import java.util.List;
import java.util.concurrent.Flow;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/**
 * The producing end of a stream. It draws one item at a time and encodes it, so it knows in bytes
 * how far ahead it is. A pull is answered with what is there as soon as anything is.
 */
final class StreamProducer<T>
    implements Flow.Subscriber<T>, StreamTable.Entry, Downstream, FlowControl.Waiter {
  private record Pull(Object id, Receiver receiver) {}

  /** Where the drawing of the next item stands. */
  private enum Draw {
    IDLE,
    /** A thread is about to request it, or flow control holds it back. */
    STARTING,
    REQUESTED,
    /** The item has come, and is not encoded yet. */
    RECEIVED,
    /** The publisher has ended. */
    FINISHED
  }

  private static final String CLOSED = "The stream was closed";

  final Long token;
  private final StreamTable table;
  private final Connection connection;
  private final Flow.Publisher<? extends T> publisher;
  private final Codec<T> item;
  private final AnswerWriter answers;
  private final StreamOwner owner;

  /** Whether the items come from an iterator, which runs on our own threads. */
  private final boolean isIterator;

  /** Only the thread that encodes an item uses it. */
  private int lastItemBytes;

  // Guarded by this.
  private final ItemBuffer ready;
  private Draw draw = Draw.IDLE;
  private @Nullable Object callId;
  private Flow.@Nullable Subscription subscription;
  private @Nullable Pull pull;
  private @Nullable Throwable failure;
  private boolean subscribed;

  /** An item that has been drawn, and waits for room or for a pull before it is encoded. */
  private @Nullable T waitingItem;

  /** Whether a thread is inside {@code request}. It will draw again, so that none recurses. */
  private boolean requesting;

  private boolean encoding;
  private boolean answering;
  private boolean ended;

  StreamProducer(
      StreamTable table,
      long token,
      @Nullable Object callId,
      Flow.Publisher<? extends T> publisher,
      Codec<T> item,
      AnswerWriter answers,
      StreamOwner owner) {
    this.table = table;
    this.token = token;
    this.callId = callId;
    this.publisher = publisher;
    this.item = item;
    this.owner = owner;
    isIterator = publisher instanceof IterablePublisher;
    connection = table.connection;
    this.answers = answers;

    ready = new ItemBuffer(connection.account(), connection.settings().limits());
  }

  synchronized boolean answers(Object id) {
    return id.equals(callId) || (pull != null && id.equals(pull.id));
  }

  @Override
  public synchronized void pull(Object id, Receiver receiver) {
    if (pull != null || ended) {
      throw new RpcException(
          RpcException.INVALID_REQUEST,
          "A stream takes one " + Controls.NEXT + " at a time, until it ends");
    }
    pull = new Pull(id, receiver);
    owner.moved();
    callId = null;
    if (!subscribed) {
      subscribed = true;
      inBackground(() -> publisher.subscribe(this));
    }
    if (waitingItem != null) {
      connection.flow().waitToEncode(this);
    }
    answerSoon();
    drawSoon();
  }

  /** Runs a step of the publisher's, which may block, on a thread of its own. */
  private void inBackground(Runnable step) {
    Semaphore threads = table.shared.threads();
    connection
        .settings()
        .background()
        .execute(
            () -> {
              if (threads.tryAcquire()) {
                guarded(() -> owner.runSource(step));
                threads.release();
              } else {
                fail(connection.settings().limits().exceeded(Limit.STREAM_THREADS));
              }
            });
  }

  private void guarded(Runnable step) {
    try {
      step.run();
    } catch (Throwable e) {
      fail(e);
    }
  }

  /**
   * Claims the drawing of one more item, if the other end waits for it or there is room to read
   * ahead.
   */
  private boolean claimDraw() {
    if (draw != Draw.IDLE || requesting || subscription == null || ended) {
      return false;
    }
    boolean wanted =
        (ready.isEmpty() && pull != null)
            || (!ready.isFull() && connection.account().mayReadAhead());
    draw = wanted ? Draw.STARTING : draw;
    return wanted;
  }

  private void drawSoon() {
    if (claimDraw()) {
      inBackground(this::draw);
    }
  }

  /**
   * Draws the item that has been claimed, and more for as long as they come inside {@code request}.
   */
  private void draw() {
    for (boolean more = true; more; ) {
      if (!connection.flow().mayStart()) {
        connection.flow().waitToStart(this);
        forgetIfEnded();
        return;
      }
      Flow.Subscription upstream;
      synchronized (this) {
        if (draw != Draw.STARTING || ended) {
          return;
        }
        draw = Draw.REQUESTED;
        requesting = !isIterator;
        upstream = requireNonNull(subscription);
      }
      upstream.request(1);
      if (isIterator) {
        // Its items come in a loop of its own, so each may ask for the next without recursion.
        return;
      }
      synchronized (this) {
        requesting = false;
        more = claimDraw();
      }
    }
  }

  private synchronized void forgetIfEnded() {
    if (ended) {
      connection.flow().forget(this);
    }
  }

  @Override
  public void resume() {
    T value;
    synchronized (this) {
      value = waitingItem;
      if (value == null || encoding) {
        if (draw == Draw.STARTING) {
          inBackground(this::draw);
        }
        return;
      }
      encoding = true;
    }
    guarded(
        () -> {
          if (encodeAndKeep(value, true)) {
            inBackground(this::draw);
          }
        });
  }

  @Override
  public synchronized void onSubscribe(Flow.Subscription offered) {
    requireNonNull(offered, "subscription");
    if (subscription != null || ended) {
      connection.settings().background().execute(offered::cancel);
    } else {
      subscription = offered;
      drawSoon();
    }
  }

  @Override
  public void onNext(T value) {
    if (value == null) {
      NullPointerException refusal = new NullPointerException("a stream cannot carry null");
      fail(refusal);
      throw refusal;
    }
    // The thread may be serving another caller, whose context this stream must not see.
    connection.settings().loader().run(() -> guarded(() -> owner.runSource(() -> take(value))));
  }

  private void take(T value) {
    if (!accept(value) || !encodeAndKeep(value, isIterator)) {
      return;
    } else if (Threads.isIo()) {
      inBackground(this::draw);
    } else {
      draw();
    }
  }

  /** Takes an item from the publisher, and returns whether there is room to encode it now. */
  private synchronized boolean accept(T value) {
    if (ended || draw == Draw.FINISHED) {
      return false;
    } else if (draw != Draw.REQUESTED) {
      throw new IllegalStateException("The publisher sent more items than were requested");
    }
    draw = Draw.RECEIVED;
    waitingItem = value;
    encoding = pull != null ? connection.flow().mayEncode() : connection.account().mayReadAhead();
    if (!encoding && pull != null) {
      connection.flow().waitToEncode(this);
    }
    return encoding;
  }

  /** Encodes the item that has come, and returns whether this thread is to draw the next. */
  private boolean encodeAndKeep(T value, boolean mayBlock) {
    Charge charge = new Charge(connection.account());
    boolean fillsBatch;
    boolean drawsNext;
    try (FlowControl.Encoding meter = connection.flow().startEncoding(charge, mayBlock)) {
      AbstractWriter out =
          connection.format().newWriter(Math.min(lastItemBytes + 8, 256)).chargedTo(meter);
      out.value(item, value);
      Payload encoded = out.finish();
      lastItemBytes = Slice.sizeOf(encoded);
      synchronized (this) {
        fillsBatch = keep(encoded);
        drawsNext = claimDraw();
      }
      if (fillsBatch) {
        // Here and now, so that the item is in the outbox before its meter is closed.
        answer();
      }
    } finally {
      charge.release();
    }
    return drawsNext;
  }

  /** Keeps an item, and returns whether it has filled a batch that this thread is to send. */
  private boolean keep(Payload encoded) {
    encoding = false;
    if (waitingItem == null) {
      return false;
    }
    waitingItem = null;
    draw = draw == Draw.RECEIVED ? Draw.IDLE : draw;
    ready.add(encoded);
    if (ready.isFull() && pull != null && !answering) {
      answering = true;
      return true;
    }
    answerSoon();
    return false;
  }

  @Override
  public synchronized void onError(Throwable error) {
    if (draw != Draw.FINISHED) {
      failure = requireNonNullElseGet(error, () -> new NullPointerException("onError(null)"));
      onComplete();
    }
  }

  @Override
  public synchronized void onComplete() {
    draw = Draw.FINISHED;
    answerSoon();
  }

  /** Ends the stream with an error that the publisher did not signal, after the items before it. */
  private synchronized void fail(Throwable error) {
    cancelUpstream();
    if (waitingItem != null && encoding) {
      // It was the item that failed, which counts even if the publisher has completed since.
      waitingItem = null;
      failure = error;
      onComplete();
    } else {
      onError(error);
    }
  }

  /** Returns whether the publisher has ended, and its last item has been encoded. */
  private boolean isExhausted() {
    return draw == Draw.FINISHED && waitingItem == null;
  }

  private void cancelUpstream() {
    if (subscription != null && draw != Draw.FINISHED) {
      Runnable cancel = subscription::cancel;
      connection.settings().background().execute(() -> owner.runSource(cancel));
    }
  }

  /** The publisher may block in {@code request}, so another thread answers. */
  private void answerSoon() {
    if (pull != null && !answering && (isExhausted() || !ready.isEmpty())) {
      answering = true;
      connection.settings().background().execute(this::answer);
    }
  }

  private void answer() {
    Pull asked;
    List<Payload> batch;
    Throwable error;
    boolean last;
    synchronized (this) {
      asked = pull;
      if (asked == null) {
        return;
      }
      batch = ready.takeBatch();
      error = batch.isEmpty() ? failure : null;
      last = isExhausted() && failure == null && ready.isEmpty();
      pull = null;
      answering = false;
      drawSoon();
    }
    if (error == null) {
      send(asked, batch, last);
    } else {
      sendFailure(asked, error);
    }
  }

  private void send(Pull asked, List<Payload> batch, boolean last) {
    Runnable sending;
    try {
      sending = asked.receiver.encode(batch, last);
    } catch (RuntimeException | Error e) {
      sendFailure(asked, e);
      return;
    }
    if (last) {
      end(null, sending);
    } else {
      sending.run();
    }
  }

  private void sendFailure(Pull asked, Throwable error) {

    Message.Failure answer = answers.failure(asked.id, error);
    end(new RpcException(answer.code(), answer.message()), () -> asked.receiver.failed(answer));
  }

  @Override
  public void abort() {
    end(new RpcException(RpcException.CANCELLED, CLOSED), () -> {});
  }

  /**
   * The last answer is queued before the stream leaves its table, which may close the connection.
   */
  private void end(@Nullable RpcException error, Runnable lastAnswer) {
    Pull asked;
    boolean first;
    synchronized (this) {
      first = !ended;
      ended = true;
      ready.clear();
      waitingItem = null;
      asked = pull;
      pull = null;
      cancelUpstream();
      draw = Draw.FINISHED;
    }
    if (first) {
      owner.ending(error);
    }
    lastAnswer.run();
    if (asked != null) {
      asked.receiver.failed(new Message.Failure(asked.id, RpcException.CANCELLED, CLOSED, null));
    }
    if (first) {
      connection.flow().forget(this);
      table.remove(this);
      owner.ended();
    }
  }
}
