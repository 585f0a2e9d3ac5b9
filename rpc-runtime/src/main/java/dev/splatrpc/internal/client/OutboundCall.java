package dev.splatrpc.internal.client;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.RpcException;
import dev.splatrpc.internal.bind.MethodSignature;
import dev.splatrpc.internal.call.AnswerReader;
import dev.splatrpc.internal.call.Context;
import dev.splatrpc.internal.call.Errors;
import dev.splatrpc.internal.call.Metadata;
import dev.splatrpc.internal.connection.Refusal;
import dev.splatrpc.internal.memory.Charge;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.message.Slice;
import dev.splatrpc.internal.stream.CallStreams;
import dev.splatrpc.internal.thread.Threads;
import dev.splatrpc.internal.thread.WorkerPool;
import dev.splatrpc.internal.value.Payload;
import dev.splatrpc.internal.value.StreamScope;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * One call, from the moment its arguments are encoded until it ends. Whoever takes it out of its
 * table ends it. The answer is read off the I/O thread: by the caller if it is waiting, or else by
 * a callback thread.
 */
final class OutboundCall<R> extends PendingCall<R> {
  /**
   * How a call ended: with an answer, with an error of this side's, or, if a notification, with
   * neither.
   */
  private record Outcome(
      @Nullable Message answer, @Nullable Charge charge, @Nullable RpcException error) {}

  final Long id;
  final int paramsBytes;
  private final @Nullable Payload params;
  private final Map<String, String> metadata;
  private final Map<String, String> forOurs;
  private final @Nullable CallStreams streams;
  private final @Nullable InterceptedCall<R> whole;

  /** Takes the outcome, when a thread is waiting to read it. */
  private final @Nullable CompletableFuture<Outcome> waiter;

  // Written under the lock of this.
  private volatile @Nullable CallFrame frame;
  private @Nullable Requester kept;
  private int attempts;
  private boolean moved;

  /** Whether it has left a frame, and has yet to learn if that was sent. */
  private boolean dropping;

  private boolean mayHaveRun;
  private volatile boolean gaveUp;
  private volatile boolean over;

  /** The HTTP status that its answer came with, unless that was a success. */
  private volatile @Nullable Refusal refusal;

  OutboundCall(
      ChannelView view,
      MethodSignature<R> signature,
      @Nullable Payload params,
      Map<String, String> metadata,
      @Nullable CallStreams streams,
      @Nullable InterceptedCall<R> whole,
      boolean blocking) {
    super(view, signature, whole == null ? Context.current() : null);
    this.params = params;
    this.metadata = Metadata.over(view.core().extras().forAll().get(), metadata);
    forOurs = view.core().extras().forOurs().apply(metadata);
    this.streams = streams;
    this.whole = whole;
    id = table.nextId();
    paramsBytes = Slice.footprintOf(params);
    waiter = blocking ? new CompletableFuture<>() : null;
  }

  @Override
  void begin(long now) {
    if (whole == null) {
      super.begin(now);
      return;
    }
    beginWithin(whole, now);
    whole.endIfGivenUp(this);
  }

  Message.Request request(Map<String, String> meta) {
    return new Message.Request(isNotification() ? null : id, signature.method(), params, meta);
  }

  boolean hasUsersMetadata() {
    return !metadata.isEmpty();
  }

  /** Returns the metadata that must be in the headers of the call's POST. */
  Map<String, String> headers() {
    return Metadata.filter(metadata, key -> !Metadata.describesCall(key));
  }

  /** Returns all that one of our servers is told. */
  Map<String, String> allMetadata() {
    long millis = millisToTell(attempts == 0 && !moved);
    Map<String, String> entries = Metadata.over(forOurs, metadata);
    return millis < 0 ? entries : Metadata.with(entries, Metadata.TIMEOUT, Long.toString(millis));
  }

  /** LSP and MCP forbid any request before {@code initialize}, and some servers exit on one. */
  boolean mayAskFirst() {
    return !signature.method().equals("initialize");
  }

  void setRefusal(@Nullable Refusal refusal) {
    this.refusal = refusal;
  }

  synchronized int attempts() {
    return attempts;
  }

  boolean hasGivenUp() {
    return gaveUp;
  }

  boolean isOver() {
    return over;
  }

  @Nullable CallFrame frame() {
    return frame;
  }

  boolean isIn(CallFrame other) {
    return other.equals(frame);
  }

  boolean isAt(Requester requester) {
    CallFrame current = frame;
    return current != null && current.requester.equals(requester);
  }

  synchronized boolean mayHaveRun() {
    return mayHaveRun || dropping || (frame != null && frame.wasSent());
  }

  /** Joins a frame that is about to be queued. */
  synchronized void join(CallFrame next) {
    if (!over) {
      if (streams != null) {
        streams.attach(next.requester.streams);
      }
      frame = next;
      attempts++;
      next.requester.callStarted(isNotification());
    }
  }

  /** Leaves a frame that was taken back unsent, which does not count as an attempt. */
  synchronized void leaveUnsent() {
    leaveFrame();
    attempts--;
    moved = true;
  }

  /** Leaves a frame that was lost, and returns whether the call may be tried again. */
  synchronized boolean leaveLost(boolean frameMayHaveRun) {
    mayHaveRun |= frameMayHaveRun;
    leaveFrame();
    return mayRetry(mayHaveRun);
  }

  synchronized boolean mayRetry(boolean afterRunning) {
    // A stream argument that has been read from cannot be replayed.
    boolean safe =
        !afterRunning || (signature.isIdempotent() && (streams == null || !streams.hasExports()));
    return safe && attempts < view.router().attempts();
  }

  private void leaveFrame() {
    if (frame != null) {
      frame.requester.callEnded();
      frame = null;
    }
  }

  void answer(Message answer, Charge charge) {
    if (table.remove(this)) {
      if (streams != null) {
        streams.answered(answer instanceof Message.Result);
        keepConnection();
      }
      finish(new Outcome(answer, charge.retain(), null));
    }
  }

  /**
   * A stream is open only once the answer has been read, and its connection must not look quiet
   * until then.
   */
  private synchronized void keepConnection() {
    if (frame != null) {
      kept = frame.requester;
      kept.callStarted(false);
    }
  }

  private void release(Charge charge) {
    charge.release();
    if (kept != null) {
      kept.callEnded();
      kept = null;
    }
  }

  /** Ends a notification that has been written. */
  void written() {
    if (table.remove(this)) {
      finish(new Outcome(null, null, null));
    }
  }

  void fail(RpcException error) {
    if (table.remove(this)) {
      finish(new Outcome(null, null, error));
    }
  }

  /** Ends a call whose next attempt cannot be sent. */
  void failUnsent(RpcException why) {
    fail(Errors.local(why.code(), why.getMessage(), why.data(), why.getCause(), mayHaveRun()));
  }

  @Override
  void expire() {
    CallFrame last = frame();
    if (last != null) {
      last.requester.unwell();
    }
    giveUp(
        RpcException.DEADLINE_EXCEEDED,
        timeoutMessage() + (last == null ? "" : last.requester.hint()));
  }

  @Override
  void stopFor(int code) {
    if (code == RpcException.DEADLINE_EXCEEDED && !over) {
      // The deadline that was inherited has passed too, whichever alarm rang first.
      expire();
    }
    super.stopFor(code);
    closeStreams();
  }

  @Override
  void giveUp(int code, String message) {
    if (!table.remove(this)) {
      return;
    }
    CallFrame last;
    synchronized (this) {
      last = frame;
      over = true;
      gaveUp = true;
      dropping = last != null;
      frame = null;
    }
    if (last != null) {
      boolean left = last.drop(this);
      synchronized (this) {
        mayHaveRun |= left;
        dropping = false;
      }
      last.requester.callEnded();
    }
    finish(new Outcome(null, null, Errors.local(code, message, null, null, mayHaveRun())));
  }

  private void finish(Outcome outcome) {
    synchronized (this) {
      over = true;
      mayHaveRun |=
          outcome.error == null || outcome.error.delivery() != RpcException.Delivery.NOT_SENT;
      leaveFrame();
    }
    untie(outcome.answer instanceof Message.Result);
    if (outcome.error != null) {
      closeStreams();
    }
    if (waiter == null && outcome.answer != null && table.settings.direct() && Threads.isIo()) {
      table.settings.loader().run(() -> complete(outcome));
    } else if (waiter == null) {
      deliver(() -> complete(outcome));
    } else if (!waiter.complete(outcome)) {
      discard(outcome);
    }
  }

  private void closeStreams() {
    if (streams != null) {
      streams.close();
    }
  }

  private void discard(Outcome outcome) {
    closeStreams();
    if (outcome.charge != null) {
      release(outcome.charge);
    }
  }

  private void complete(Outcome outcome) {
    try {
      if (!future.complete(read(outcome))) {
        closeStreams();
      }
    } catch (Throwable failure) {
      future.completeExceptionally(failure);
    }
  }

  /** Waits for the call to end. An interrupt cancels it. */
  R await() {
    CompletableFuture<Outcome> ending = requireNonNull(waiter);
    WorkerPool.beforeWaiting();
    table.stayAwakeIfAlone(ending);
    Outcome outcome;
    try {
      outcome = ending.get();
    } catch (InterruptedException e) {
      giveUp(RpcException.CANCELLED, "Interrupted");
      discard(ending.join());
      Thread.currentThread().interrupt();
      throw Errors.local(RpcException.CANCELLED, "Interrupted", null, null, mayHaveRun());
    } catch (ExecutionException e) {
      throw new IllegalStateException("An outcome is never a failure", e);
    }
    RpcException error = outcome.error;
    if (error != null) {
      // Made again here, so that its trace shows the caller and not an I/O thread.
      throw new RpcException(
          error.code(), error.getMessage(), error.data(), error.delivery(), error.getCause());
    }
    return read(outcome);
  }

  @SuppressWarnings("NullAway") // A notification's R is Void.
  private R read(Outcome outcome) {
    if (outcome.error != null) {
      throw outcome.error;
    } else if (outcome.answer == null) {
      return null;
    }
    try {
      return new AnswerReader(
              signature, streams == null ? StreamScope.NONE : streams, outcome.charge)
          .read(outcome.answer, signature.result());
    } catch (Throwable e) {
      closeStreams();
      Remarks.addTo(e, outcome.answer, refusal, outcome.charge);
      throw e;
    } finally {
      release(outcome.charge);
    }
  }
}
