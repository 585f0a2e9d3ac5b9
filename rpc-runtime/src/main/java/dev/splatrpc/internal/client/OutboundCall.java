package dev.splatrpc.internal.client;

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
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * One call, from the moment its arguments are encoded until it ends. Each attempt to deliver it is
 * a {@link CallFrame}.
 *
 * <p>An answer, the deadline, a cancel and a lost connection race to change its one atomic state,
 * and the winner decides what happens next. The answer is read off the I/O thread: by the caller if
 * it is waiting, or else by a callback thread.
 */
final class OutboundCall<R> extends PendingCall<R> implements Runnable {
  private static final Object ENDED = new Object();

  @SuppressWarnings("unchecked") // A class literal cannot have a type argument.
  private static final AtomicReferenceFieldUpdater<OutboundCall<?>, @Nullable Object> STATE =
      AtomicReferenceFieldUpdater.newUpdater(
          (Class<OutboundCall<?>>) (Class<?>) OutboundCall.class, Object.class, "state");

  final Long id;
  final int paramsBytes;
  private final Map<String, String> metadata;
  private final Map<String, String> forOurs;
  final @Nullable CallStreams streams;
  private final @Nullable InterceptedCall<R> whole;

  /** The thread that waits to read the answer, if the call is a blocking one. */
  private final @Nullable Thread waiter;

  /** The frame that the call is in, null between two attempts, or {@link #ENDED}. */
  private volatile @Nullable Object state;

  private @Nullable Payload params;

  /** The last frame that was joined, until its fate has gone into {@link #ranBefore}. */
  private volatile @Nullable CallFrame lastFrame;

  private volatile boolean ranBefore;
  private volatile boolean gaveUp;

  // Only the thread that makes an attempt writes these.
  private int attempts;
  private boolean triedBefore;

  // How the call ended: with an answer, with an error of this side's, or, if a notification, with
  // neither. Setting hasOutcome publishes them.
  private @Nullable Message answer;
  private @Nullable Charge charge;
  private @Nullable Refusal refusal;
  private @Nullable RpcException error;
  private @Nullable Requester keptOpen;
  private volatile boolean hasOutcome;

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
    waiter = blocking ? Thread.currentThread() : null;
    if (streams != null) {
      streams.onArgumentMoved(this::argumentMoved);
    }
  }

  private void argumentMoved() {
    dropDefaultDeadline();
    if (whole != null) {
      whole.dropDefaultDeadline();
    }
  }

  @Override
  void begin(long now) {
    if (whole == null) {
      super.begin(now);
    } else {
      beginWithin(whole, now);
      whole.endIfGivenUp(this);
    }
  }

  Message.Request request(Map<String, String> meta) {
    return new Message.Request(isNotification() ? null : id, signature.method(), params, meta);
  }

  /** Returns the metadata that the user has added. */
  Map<String, String> usersMetadata() {
    return metadata;
  }

  /** Returns all that one of our servers is told. */
  Map<String, String> allMetadata() {
    long millis = millisToTell();
    Map<String, String> entries = Metadata.over(forOurs, metadata);
    return millis < 0 ? entries : Metadata.with(entries, Metadata.TIMEOUT, Long.toString(millis));
  }

  long millisToTell() {
    return millisToTell(!triedBefore);
  }

  int attempts() {
    return attempts;
  }

  boolean isOver() {
    return ENDED.equals(state);
  }

  boolean hasGivenUp() {
    return gaveUp;
  }

  /** Returns the frame that the call is waiting on, if any. */
  @Nullable CallFrame frame() {
    return state instanceof CallFrame frame ? frame : null;
  }

  boolean isIn(CallFrame frame) {
    return frame.equals(state);
  }

  /** Returns whether a server has had the call, or may yet get it. */
  boolean mayHaveRun() {
    CallFrame last = lastFrame;
    return (last != null && !last.wasWithdrawn()) || ranBefore;
  }

  boolean mayRetry(boolean afterRunning) {
    // A stream argument that has been read from cannot be replayed.
    boolean safe =
        !afterRunning || (signature.isIdempotent() && (streams == null || !streams.hasExports()));
    return safe && attempts < view.router().attempts();
  }

  /** Joins a frame that is about to be queued. Returns false if the call has ended. */
  boolean join(CallFrame frame) {
    attempts++;
    frame.requester.callStarted(isNotification());
    if (!STATE.compareAndSet(this, null, frame)) {
      frame.requester.callEnded();
      return false;
    }
    if (streams != null) {
      streams.attach(frame.requester.streams(signature));
    }
    return true;
  }

  /** Notes that the frame it has joined may be sent from now on. */
  void queuedIn(CallFrame frame) {
    lastFrame = frame;
  }

  /**
   * Leaves a frame that will bring no answer. Returns true if this thread is now to try the call
   * again or to fail it, and false if another has come first.
   */
  boolean leave(CallFrame frame, boolean frameMayHaveRun) {
    if (frameMayHaveRun && isIn(frame)) {
      ranBefore = true;
    }
    if (!STATE.compareAndSet(this, frame, null)) {
      return false;
    }
    lastFrame = null;
    triedBefore = true;
    frame.requester.callEnded();
    return true;
  }

  /**
   * As {@link #leave}, for a frame that was taken back unsent, which does not count as an attempt.
   */
  boolean leaveUnsent(CallFrame frame) {
    boolean left = leave(frame, false);
    attempts -= left ? 1 : 0;
    return left;
  }

  /** Ends the call, and returns its last state: {@link #ENDED} if another thread has come first. */
  private @Nullable Object end() {
    Object last = STATE.getAndSet(this, ENDED);
    if (!ENDED.equals(last)) {
      table.remove(this);
    }
    return last;
  }

  /**
   * Ends the call with its answer.
   *
   * @param transports what the transport said beside the answer, unless that all is well
   */
  void answered(Message received, Charge memory, @Nullable Refusal transports) {
    Object last = end();
    if (!ENDED.equals(last)) {
      answer = received;
      charge = memory.retain();
      refusal = transports;
      if (streams != null && last instanceof CallFrame frame) {
        streams.answered(received instanceof Message.Result);
        // A stream is open only once the answer has been read, and until then its connection must
        // not look quiet.
        keptOpen = frame.requester;
        keptOpen.callStarted(false);
      }
      finish(last, null);
    }
  }

  /** Ends a notification that has been written. */
  void written() {
    endWith(null);
  }

  void fail(RpcException failure) {
    endWith(failure);
  }

  /** Ends a call whose next attempt cannot be sent. */
  void failUnsent(RpcException why) {
    fail(Errors.local(why.code(), why.getMessage(), why.data(), why.getCause(), mayHaveRun()));
  }

  private void endWith(@Nullable RpcException failure) {
    Object last = end();
    if (!ENDED.equals(last)) {
      finish(last, failure);
    }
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
    if (code == RpcException.DEADLINE_EXCEEDED && !isOver()) {
      // The deadline that was inherited has passed too, whichever alarm rang first.
      expire();
    }
    super.stopFor(code);
    closeStreams();
  }

  @Override
  void giveUp(int code, String message) {
    Object last = end();
    if (!ENDED.equals(last)) {
      gaveUp = true;
      if (last instanceof CallFrame frame && frame.drop(this)) {
        ranBefore = true;
      }
      finish(last, Errors.local(code, message, null, null, ranBefore));
    }
  }

  private void finish(@Nullable Object last, @Nullable RpcException failure) {
    if (failure == null || failure.delivery() != RpcException.Delivery.NOT_SENT) {
      ranBefore = true;
    }
    lastFrame = null;
    error = failure;
    if (last instanceof CallFrame frame) {
      frame.requester.callEnded();
    }
    untie(answer instanceof Message.Result);
    if (failure != null) {
      closeStreams();
    }
    boolean inline = answer != null && table.settings.direct() && Threads.isIo();
    hasOutcome = true;
    if (waiter != null) {
      LockSupport.unpark(waiter);
    } else if (inline) {
      table.settings.loader().run(this);
    } else {
      table.callbacks.execute(this);
    }
  }

  private void closeStreams() {
    if (streams != null) {
      streams.close();
    }
  }

  /** Completes the future, on a callback thread. */
  @Override
  public void run() {
    try {
      if (!complete(read())) {
        closeStreams();
      }
    } catch (Throwable failure) {
      completeExceptionally(failure);
    }
  }

  /** Waits for the call to end, on the thread that made it. An interrupt cancels it. */
  R await() {
    WorkerPool.beforeWaiting();
    table.stayAwakeIfAlone(() -> hasOutcome);
    boolean interrupted = false;
    while (!hasOutcome) {
      if (Thread.interrupted()) {
        interrupted = true;
        giveUp(RpcException.CANCELLED, "Interrupted");
      } else {
        LockSupport.park(this);
      }
    }
    RpcException failure = error;
    if (interrupted) {
      closeStreams();
      releaseAnswer();
      Thread.currentThread().interrupt();
      throw Errors.local(RpcException.CANCELLED, "Interrupted", null, null, ranBefore);
    } else if (failure != null) {
      // Made again here, so that its trace shows the caller and not an I/O thread.
      throw new RpcException(
          failure.code(),
          failure.getMessage(),
          failure.data(),
          failure.delivery(),
          failure.getCause());
    }
    return read();
  }

  @SuppressWarnings("NullAway") // A notification's R is Void, and an answer always has its charge.
  private R read() {
    try {
      if (error != null) {
        throw error;
      }
      return answer == null
          ? null
          : new AnswerReader(signature, streams == null ? StreamScope.NONE : streams, charge)
              .read(answer, signature.result(), refusal);
    } catch (Throwable e) {
      closeStreams();
      throw e;
    } finally {
      releaseAnswer();
    }
  }

  /** The caller may keep this future for long, so it lets go of the bytes of both messages. */
  private void releaseAnswer() {
    params = null;
    answer = null;
    if (charge != null) {
      charge.release();
    }
    if (keptOpen != null) {
      keptOpen.callEnded();
    }
  }
}
