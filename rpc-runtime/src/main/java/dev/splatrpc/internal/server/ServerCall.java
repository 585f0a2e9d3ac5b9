package dev.splatrpc.internal.server;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.splatrpc.Limit;
import dev.splatrpc.RpcException;
import dev.splatrpc.internal.bind.BoundArguments;
import dev.splatrpc.internal.bind.WireBinder;
import dev.splatrpc.internal.call.AnswerWriter;
import dev.splatrpc.internal.call.Context;
import dev.splatrpc.internal.call.Errors;
import dev.splatrpc.internal.call.Interception;
import dev.splatrpc.internal.call.Metadata;
import dev.splatrpc.internal.connection.Connection;
import dev.splatrpc.internal.connection.FlowControl;
import dev.splatrpc.internal.connection.Settings;
import dev.splatrpc.internal.memory.Charge;
import dev.splatrpc.internal.message.MalformedException;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.stream.CallStreams;
import dev.splatrpc.internal.stream.Discardable;
import dev.splatrpc.internal.thread.LentThread;
import dev.splatrpc.internal.thread.Log;
import dev.splatrpc.internal.thread.Threads;
import dev.splatrpc.internal.value.Payload;
import dev.splatrpc.internal.value.StreamScope;
import dev.splatrpc.internal.value.Texts;
import dev.splatrpc.spi.Routes;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * One call that is being served. It arrives on the connection's loop, and may wait behind a
 * notification, for a worker, and for room in the connection's output. Then a worker runs its
 * guards, its interceptors and its handler.
 *
 * <p>Its result, its deadline, a cancel and a refusal all race to {@link #end} it, on any thread.
 * The first one decides what the caller is told.
 */
final class ServerCall extends CallState implements Runnable, FlowControl.Waiter {
  final @Nullable Object id;

  /** What the call counts for against {@link Limit#QUEUED_BYTES}. */
  final long bytes;

  /** Whether the calls behind it must wait until it has finished. */
  final boolean keepsOrder;

  final Context context;
  private final Responder responder;
  private final Connection connection;
  private final Workers workers;
  private final Endpoint endpoint;
  private final Route route;
  private final Reply reply;
  private final Charge charge;
  private final long arrivedAt;
  private final int startsBefore;
  private final @Nullable Observers observers;
  private @Nullable Payload params;
  private @Nullable Object waitingResult;
  private volatile @Nullable CallStreams streams;

  /** Takes over one hold on the charge. */
  ServerCall(
      Responder responder,
      Message.Request request,
      long bytes,
      Charge charge,
      Reply reply,
      long now) {
    this.responder = responder;
    this.bytes = bytes;
    this.charge = charge;
    this.reply = reply;
    connection = responder.connection;
    workers = responder.shared.workers();
    endpoint = reply.origin().source().endpoint();
    route = endpoint.find(request.method());
    id = request.id();
    params = request.params();
    keepsOrder = id == null || reply.format().isSequential();
    arrivedAt = now;
    startsBefore = workers.starts();
    context =
        new Context(reply.origin(), route.signature(), reply.origin().metadata(request.metadata()));
    if (id != null) {
      setTimeout(Metadata.timeout(context.metadata()));
    }
    observers = Observers.arrived(endpoint, context, connection.settings().loader());
  }

  /** Sets the nanoseconds that the caller will wait, or -1 if it has not said. */
  void setTimeout(long asked) {
    context.setDeadline(
        arrivedAt + connection.settings().timeoutFor(route.signature().timeoutMillis(), asked),
        asked >= 0);
  }

  /** Takes the call's turn in the order. Returns false if it ended while it was held back. */
  boolean start(boolean onLoop) {
    if (!set(IN_TURN)) {
      return false;
    }
    // Any thread may run the loop of a link that has a lent one. A password may be slow to check.
    if (isInline()
        && onLoop
        && reply.origin().lentThread() == null
        && endpoint.challenge() == null) {
      connection.settings().loader().run(() -> serve(false));
    } else {
      submit(id == null);
    }
    return true;
  }

  private boolean isInline() {
    return route.inline() || connection.settings().direct();
  }

  /** Returns whether the call has neither started nor ended. */
  boolean isWaiting() {
    return !is(STARTED | ENDED);
  }

  private void submit(boolean force) {
    LentThread lent = reply.origin().lentThread();
    if (!workers.takePlace(force)) {
      refuse(connection.settings().limits().exceeded(Limit.QUEUED_CALLS));
    } else if (!set(HAS_PLACE)) {
      workers.leavePlace();
    } else if (lent != null && lent.offer(() -> serve(false))) {
      return;
    } else if (id == null) {
      workers.threads.execute(this);
    } else if (!workers.threads.offer(this)) {
      leavePlace();
      refuse(
          new RpcException(
              RpcException.OVERLOADED, "The server's executor has no room for the call"));
    }
  }

  private void refuse(RpcException error) {
    Runnable refusal = () -> end(reply.format().failure(requireNonNull(id), error), 0);
    if (keepsOrder) {
      // Not on this stack, which would grow with each call of a sequential batch that is refused.
      connection.settings().background().execute(refusal);
    } else {
      refusal.run();
    }
  }

  private void leavePlace() {
    if (has(clear(HAS_PLACE), HAS_PLACE)) {
      workers.leavePlace();
    }
  }

  /** Runs on a worker. */
  @Override
  public void run() {
    workers.started();
    serve(true);
  }

  @Override
  public void resume() {
    if (!is(HAS_RESULT)) {
      submit(true);
    } else if (set(HOLD)) {
      Context.run(context, () -> answerAndDropHold(waitingResult, null, true));
    }
  }

  private void serve(boolean onWorker) {
    if (id == null) {
      // Nobody waits for a notification, so its time runs from when it starts.
      Settings settings = connection.settings();
      context.setDeadline(
          settings.clock().now() + settings.timeoutFor(route.signature().timeoutMillis(), -1),
          false);
      responder.watch(this);
    } else if (isWanted() && !connection.flow().mayStart()) {
      leavePlace();
      connection.flow().waitToStart(this);
      forgetIfEnded();
      return;
    }
    if (!set(HOLD | STARTED | (onWorker ? ON_WORKER : 0))) {
      leavePlace();
      connection.account().wake();
      return;
    }
    Context outer = Context.enter(context);
    try {
      runUsersCode(onWorker);
    } finally {
      Context.enter(outer);
    }
  }

  private void runUsersCode(boolean onWorker) {
    boolean intercepted = !endpoint.policy().interceptors().isEmpty();
    Object result = null;
    Throwable failure = null;
    try {
      authorize();
      openStreams();
      result = intercepted ? intercept() : invoke(null);
      if (result instanceof CompletionStage<?> stage) {
        result = intercepted ? stage : follow(stage);
      }
    } catch (Throwable e) {
      context.keepInterrupt(e);
      failure = e;
    }
    // Before the answer leaves, so that the caller's next call finds the place free.
    int was = clear(ON_WORKER | HAS_PLACE);
    if (has(was, HAS_PLACE)) {
      workers.leavePlace();
    }
    if (onWorker && has(was, ENDED)) {
      workers.addOverdue(-1);
    }
    if (failure == null && result instanceof CompletableFuture<?> future) {
      dropHold();
      await(future);
    } else {
      answerAndDropHold(result, failure, true);
    }
  }

  private void authorize() {
    try {
      endpoint.admit(route, context);
    } catch (RpcException refusal) {
      if (refusal.code() == RpcException.UNAUTHENTICATED) {
        reply.origin().unauthenticated();
      } else if (params != null && refusal.code() == RpcException.METHOD_NOT_FOUND) {
        params.check(charge);
      }
      throw refusal;
    }
    if ((endpoint.isGuarded(route) && !isWanted()) || !reply.origin().confirmRun()) {
      // The call ended while its guards ran, and its caller has been told so.
      throw new CancellationException();
    }
  }

  /** Ends a request whose time is up, and returns whether the call should still be started. */
  private boolean isWanted() {
    if (id != null && isLate()) {
      expire();
    }
    return id == null || !is(ENDED);
  }

  private boolean isLate() {
    return context.deadline() <= connection.settings().clock().now();
  }

  private void openStreams() {
    if (route.signature().hasStreams()) {
      CallStreams opened =
          CallStreams.serving(
              route.signature(),
              endpoint.policy().errors(),
              reply.origin().streams(route.signature()),
              requireNonNullElse(id, Message.NULL_ID),
              context);
      if (bytes > 2 * Admission.CALL_BYTES) {
        opened.keepCharged(charge);
      }
      streams = opened;
      if (is(ENDED)) {
        opened.close();
      }
    }
  }

  private StreamScope streamScope() {
    return requireNonNullElse(streams, StreamScope.NONE);
  }

  private CompletableFuture<?> intercept() {
    // An interceptor may ask for the arguments after the call has let go of them.
    Payload sent = params;
    return Interception.run(
        route.signature(),
        endpoint.policy().interceptors(),
        () ->
            (BoundArguments)
                requireNonNull(bind(sent, in -> BoundArguments.read(route.signature(), in))),
        context.metadata(),
        new Interception.Serving(context),
        (arguments, metadata) -> proceed(arguments));
  }

  /** Runs the handler for the last interceptor, which may be on any thread. */
  private CompletableFuture<?> proceed(@Nullable BoundArguments arguments) throws Throwable {
    if (!isWanted() || !set(HOLD)) {
      throw new CancellationException();
    }
    Context outer = Context.enter(context);
    try {
      Object result = invoke(arguments);
      return result instanceof CompletionStage<?> stage
          ? follow(stage)
          : CompletableFuture.completedFuture(result);
    } finally {
      Context.enter(outer);
      dropHold();
    }
  }

  /**
   * Calls the handler, with the arguments that an interceptor has read, or else with those on the
   * wire.
   */
  private @Nullable Object invoke(@Nullable BoundArguments arguments) throws Throwable {
    Object result =
        arguments == null
            ? bind(params, route.invoker())
            : route.invoker().invoke(arguments.replay());
    if (id == null && result instanceof CompletionStage<?> stage) {
      // A notification keeps its turn until its future ends, even past its deadline.
      addHold();
      stage.whenComplete((value, failure) -> dropHold());
    }
    return result;
  }

  private @Nullable Object bind(@Nullable Payload sent, Routes.Invoker invoker) {
    WireBinder binder =
        new WireBinder(
            route.signature(), sent, reply.format().isPositional(), streamScope(), charge);
    try {
      return invoker.invoke(binder);
    } catch (Throwable e) {
      throw Errors.<RuntimeException>rethrow(binder.explain(e));
    }
  }

  /**
   * Returns a future that ends as the handler's does. Cancelling it lets go of the call, and leaves
   * the handler's future to whoever else has it.
   */
  private static CompletableFuture<?> follow(CompletionStage<?> stage) {
    CompletableFuture<@Nullable Object> own = new CompletableFuture<>();
    stage.whenComplete(
        (result, failure) -> {
          if (failure != null) {
            own.completeExceptionally(failure);
          } else if (!own.complete(result)) {
            Discardable.discard(result);
          }
        });
    return own;
  }

  private void await(CompletableFuture<?> own) {
    Thread handlers = Thread.currentThread();
    if (!own.isDone()) {
      context.onCancel(() -> own.cancel(false));
    }
    own.whenComplete(
        (result, failure) -> {
          // A thread that is not the handler's is the user's, and is never made to wait for room.
          boolean mayBlock = Thread.currentThread().equals(handlers);
          Runnable ending = () -> Context.run(context, () -> settle(result, failure, mayBlock));
          if (Threads.isIo() && !isInline()) {
            connection.settings().background().execute(ending);
          } else {
            connection.settings().loader().run(ending);
          }
        });
  }

  private void settle(@Nullable Object result, @Nullable Throwable failure, boolean mayBlock) {
    if (set(HOLD)) {
      answerAndDropHold(result, failure, mayBlock);
    } else {
      discard(result);
    }
  }

  private void answerAndDropHold(
      @Nullable Object result, @Nullable Throwable failure, boolean mayBlock) {
    try {
      if (is(ENDED)) {
        discard(result);
      } else if (failure != null) {
        fail(failure);
      } else if (id == null) {
        Discardable.discard(result);
        end(null, 0);
      } else if (result == null || is(HAS_RESULT) || connection.flow().mayEncode()) {
        try (FlowControl.Encoding meter = connection.flow().startEncoding(charge, mayBlock)) {
          end(writer().result(id, result, streamScope(), meter), 0);
        }
      } else {
        waitingResult = result;
        set(HAS_RESULT);
        connection.flow().waitToEncode(this);
        forgetIfEnded();
      }
    } finally {
      dropHold();
    }
  }

  private void forgetIfEnded() {
    if (is(ENDED)) {
      connection.flow().forget(this);
    }
  }

  private void fail(Throwable failure) {
    if (id == null) {
      Message.Failure error = writer().failure(Message.NULL_ID, failure);
      endpoint.notificationFailed(context.method(), error.code(), error.message());
      end(error, 0);
    } else if (isLate() && Errors.isTimeout(failure)) {
      // The deadline that the handler's own call inherited is the caller's too.
      expire();
    } else {
      // Text that does not parse has no id to speak of, even if the envelope seemed to give one.
      end(
          writer().failure(failure instanceof MalformedException ? Message.NULL_ID : id, failure),
          0);
    }
  }

  private AnswerWriter writer() {
    return new AnswerWriter(
        route.signature(), reply.format(), route.forwards(), endpoint.policy().errors());
  }

  private void discard(@Nullable Object result) {
    Discardable.discard(result);
    Log.debug(
        "The handler of " + Texts.quote(context.method()) + " ended after its call did", null);
  }

  /** Ends the call because its time is up, unless its result only waits for the peer to read. */
  void expire() {
    if (!is(HAS_RESULT)) {
      cancel(
          RpcException.DEADLINE_EXCEEDED,
          "The deadline passed before " + Texts.quote(context.method()) + " had finished");
    }
  }

  void cancel(int code, String message) {
    end(new Message.Failure(requireNonNullElse(id, Message.NULL_ID), code, message, null), code);
  }

  /**
   * Gives the call its outcome, unless it has one.
   *
   * @param cancelCode zero, or the code with which the handler is told to stop
   */
  private void end(@Nullable Message answer, int cancelCode) {
    int was = update(ENDED | HOLD);
    if (was < 0) {
      return;
    }
    try {
      tellWorkers(was);
      CallStreams open = streams;
      boolean streaming = open != null && answer instanceof Message.Result && open.hasResult();
      if (streaming) {
        endWithStream(requireNonNull(open), context, observers);
      } else {
        context.end(cancelCode);
      }
      connection.flow().forget(this);
      if (open != null) {
        open.answered(answer instanceof Message.Result);
      }
      if (cancelCode != 0 && has(was, HAS_RESULT)) {
        Discardable.discard(waitingResult);
      }
      if (id != null) {
        responder.answering();
        reply.send(answer, streaming ? null : observers, false);
      } else if (observers != null) {
        observers.answered(answer);
      }
    } finally {
      responder.ended(this, !has(was, IN_TURN));
      dropHold();
    }
  }

  /** The context and the observers last as long as the stream that the call has returned. */
  private static void endWithStream(
      CallStreams streams, Context context, @Nullable Observers observers) {
    context.startStream();
    streams
        .resultEnd()
        .whenComplete(
            (none, failure) -> {
              RpcException error = (RpcException) failure;
              context.end(
                  error != null && error.code() == RpcException.CANCELLED ? error.code() : 0);
              if (observers != null) {
                observers.ended(error);
              }
            });
  }

  private void tellWorkers(int was) {
    if (has(was, ON_WORKER)) {
      workers.addOverdue(1);
    } else if (has(was, HAS_PLACE) && reply.origin().lentThread() != null) {
      // That a thread which is not ours is held up says nothing about the workers.
      leavePlace();
    } else if (has(was, HAS_PLACE)) {
      workers.endedInQueue(startsBefore, connection.settings().clock().now() - arrivedAt);
      if (workers.areUsers()) {
        // The user's executor may have dropped the task, and has its own bound.
        leavePlace();
      }
    }
  }

  @Override
  void release(int last) {
    params = null;
    waitingResult = null;
    charge.release();
    if (id == null) {
      reply.origin().notificationEnded();
    }
    if (keepsOrder && has(last, IN_TURN)) {
      responder.advance();
    }
  }
}
