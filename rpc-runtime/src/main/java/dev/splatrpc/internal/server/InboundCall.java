package dev.splatrpc.internal.server;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.splatrpc.Limit;
import dev.splatrpc.RpcException;
import dev.splatrpc.internal.bind.BoundArguments;
import dev.splatrpc.internal.call.AnswerWriter;
import dev.splatrpc.internal.call.Context;
import dev.splatrpc.internal.call.Errors;
import dev.splatrpc.internal.call.Metadata;
import dev.splatrpc.internal.connection.Connection;
import dev.splatrpc.internal.connection.FlowControl;
import dev.splatrpc.internal.connection.Settings;
import dev.splatrpc.internal.memory.Charge;
import dev.splatrpc.internal.message.MalformedException;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.stream.CallStreams;
import dev.splatrpc.internal.stream.Discardable;
import dev.splatrpc.internal.thread.Clock;
import dev.splatrpc.internal.thread.Log;
import dev.splatrpc.internal.thread.Threads;
import dev.splatrpc.internal.value.StreamScope;
import dev.splatrpc.internal.value.Texts;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * One call being served. It may wait for its place in the order, for a worker, and for flow
 * control; then it runs. Every ending passes through {@link #finish}, which succeeds once.
 */
final class InboundCall implements FlowControl.Work {
  private enum Phase {
    HELD,
    WAITING,
    STARTED
  }

  final @Nullable Object id;
  final long bytes;
  final boolean keepsOrder;
  final Context context;
  private final Responder responder;
  private final Connection connection;
  private final Route route;
  private final Handling handling;
  private final Charge charge;
  private final CallMemory memory;
  private final Replies.Slot reply;
  private final @Nullable CallStreams streams;
  private final long arrivedAt;

  /** A request's observers hear from its reply, which may still change the answer. */
  private final @Nullable Audience audience;

  // Guarded by this.
  private Phase phase = Phase.HELD;
  private volatile Workers.@Nullable Job job;

  /**
   * The pieces of users' code that are under way. Each keeps the charge, and the place in the
   * order.
   */
  private int running;

  private boolean holdsOrder;
  private volatile boolean over;

  InboundCall(
      Responder responder,
      RequestSource source,
      Message.Request request,
      long bytes,
      Charge charge,
      Replies.Slot reply) {
    this.responder = responder;
    this.bytes = bytes;
    this.charge = charge;
    this.reply = reply;
    connection = responder.connection;
    id = request.id();
    route = source.endpoint().find(request.method());
    keepsOrder = id == null || source.format().isSequential();

    memory = new CallMemory(connection, route, charge, bytes, id != null);
    arrivedAt = reply.arrivedAt();
    Map<String, String> metadata = source.metadata(request.metadata(), connection.link());
    long asked = id == null ? -1 : Metadata.timeout(metadata);
    context =
        new Context(
            connection,
            responder.caller,
            route.signature(),
            source.headers(),
            metadata,
            source.query(),
            asked >= 0);
    if (id != null) {
      context.setDeadline(arrivedAt + timeout(asked));
    }
    streams =
        route.signature().hasStreams()
            ? CallStreams.serving(
                route.signature(),
                source.endpoint().policy().errors().within(context),
                responder.shared.streamTokens(),
                responder.streams,
                requireNonNullElse(id, Message.NULL_ID))
            : null;
    if (streams != null && bytes > 2 * Admission.CALL_BYTES) {
      streams.keepCharged(charge);
    }
    handling =
        new Handling(
            source.endpoint(),
            route,
            context,
            request.params(),
            source.format().isPositional(),
            streams == null ? StreamScope.NONE : streams,
            charge);
    audience = Audience.gather(source.endpoint(), context, connection.settings().loader());
    reply.showTo(id == null ? null : audience);
  }

  /** The caller's timeout holds, unless the server's builder set a shorter one. */
  private long timeout(long asked) {
    long set = connection.settings().timeout();
    long own = MILLISECONDS.toNanos(route.signature().timeoutMillis());
    long chosen =
        asked >= 0 ? asked : set > 0 ? set : own > 0 ? own : Settings.DEFAULT_TIMEOUT.toNanos();
    return Math.min(chosen, set > 0 ? Math.min(set, Clock.NEVER / 2) : Clock.NEVER / 2);
  }

  /** Takes the call's place in the order. Returns false if it ended while it was held back. */
  boolean start(boolean onLoop) {
    synchronized (this) {
      if (over) {
        return false;
      }
      phase = Phase.WAITING;
      holdsOrder = keepsOrder;
    }
    // Any thread may run the loop of a link that has a lent one. A password may be slow to check.
    if (isInline()
        && onLoop
        && connection.link().lentThread() == null
        && handling.endpoint().challenge() == null) {
      connection.settings().loader().run(this::serveIfAdmitted);
    } else {
      submit(this::serveIfAdmitted, id == null);
    }
    return true;
  }

  private boolean isInline() {
    return route.inline() || connection.settings().direct();
  }

  synchronized boolean isWaiting() {
    return !over && phase != Phase.STARTED;
  }

  private void submit(Runnable work, boolean force) {
    Workers.Job reserved =
        responder.shared.workers().reserve(work, force, connection.link().lentThread());
    if (reserved == null) {
      // Not on this stack, which would grow with each call of a multicall that is refused.
      refuseSoon(connection.settings().limits().exceeded(Limit.QUEUED_CALLS));
      return;
    }
    job = reserved;
    reserved.submit(
        id == null
            ? null
            : () ->
                refuseUnlessStarted(
                    new RpcException(
                        RpcException.OVERLOADED,
                        "The server's executor has no room for the call")));
    if (over) {
      reserved.callEnded(arrivedAt);
    }
  }

  private void refuseSoon(RpcException error) {
    if (keepsOrder) {
      connection.settings().background().execute(() -> refuseUnlessStarted(error));
    } else {
      refuseUnlessStarted(error);
    }
  }

  private void serveIfAdmitted() {
    if (over || connection.flow().admit(this)) {
      serve();
    } else if (over) {
      connection.flow().forget(this);
    }
  }

  @Override
  public long need() {
    return memory.need();
  }

  @Override
  public boolean reserve(Runnable retry) {
    return memory.reserve(retry);
  }

  @Override
  public void resume() {
    submit(this::serve, true);
  }

  private void serve() {
    if (id == null) {
      // Nobody waits for a notification, so its time runs from when it starts.
      context.setDeadline(connection.settings().clock().now() + timeout(-1));
      responder.watch(this);
    }
    if (!isWanted() || !enter()) {
      return;
    }
    Object result = null;
    Throwable failure = null;
    Context outer = Context.enter(context);
    try {
      memory.handlerStarts();
      authorize();
      if (streams != null && !connection.link().isTwoWay()) {
        throw StreamScope.unsupported();
      }
      result =
          handling.isIntercepted()
              ? handling.intercept(this::proceed)
              : inOrder(handling.invoke(null));
    } catch (Throwable e) {
      context.keepInterrupt(e);
      failure = e;
    } finally {
      // Before the answer leaves, so that the caller's next call finds the place free.
      leaveJob();
    }
    try {
      memory.handlerReturned();
      if (result instanceof CompletionStage<?> stage) {
        leave();
        await(handling.isIntercepted() ? stage.toCompletableFuture() : follow(stage));
      } else {
        answerAndLeave(result, failure);
      }
    } catch (Throwable e) {
      settle(null, e);
    } finally {
      Context.enter(outer);
      memory.release();
    }
  }

  private void authorize() {
    try {
      handling.authorize();
    } catch (RpcException refusal) {
      if (refusal.code() == RpcException.UNAUTHENTICATED) {
        reply.note(Vetting::turnedAway);
      }
      throw refusal;
    }
    if (!isWanted() || !reply.letIn()) {
      // The call ended while its guards ran, and its caller has been told so.
      throw new CancellationException();
    }
  }

  /** Ends a request whose time is up, and returns whether the call should still be started. */
  private boolean isWanted() {
    if (id == null) {
      return true;
    } else if (context.deadline() <= connection.settings().clock().now()) {
      expire();
    }
    return !over;
  }

  /** Runs the handler for the last interceptor, which may be on any thread. */
  private CompletableFuture<?> proceed(
      @Nullable BoundArguments arguments, Map<String, String> metadata) throws Throwable {
    if (!isWanted() || !enter()) {
      throw new CancellationException();
    }
    Context outer = Context.enter(context);
    try {
      Object result = inOrder(handling.invoke(arguments));
      return result instanceof CompletionStage<?> stage
          ? follow(stage)
          : CompletableFuture.completedFuture(result);
    } finally {
      Context.enter(outer);
      leave();
    }
  }

  /** Keeps a notification's place in the order until its future ends, even past its deadline. */
  private @Nullable Object inOrder(@Nullable Object result) {
    if (id == null && result instanceof CompletionStage<?> stage) {
      synchronized (this) {
        running++;
        charge.retain();
      }
      stage.whenComplete((value, failure) -> leave());
    }
    return result;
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
    if (!own.isDone()) {
      context.onCancel(() -> own.cancel(false));
    }
    own.whenComplete(
        (result, failure) -> {
          Runnable ending = () -> Context.run(context, () -> settle(result, failure));
          if (Threads.isIo() && !isInline()) {
            connection.settings().background().execute(ending);
          } else {
            connection.settings().loader().run(ending);
          }
        });
  }

  /** Starts a piece of users' code, unless the call has ended. */
  private synchronized boolean enter() {
    if (!over) {
      phase = Phase.STARTED;
      running++;
      charge.retain();
    }
    return !over;
  }

  private void leave() {
    synchronized (this) {
      running--;
    }
    charge.release();
    passOrderOn();
  }

  private void leaveJob() {
    Workers.Job current = job;
    if (current != null) {
      current.leave();
      job = null;
    }
  }

  /** The next call goes once this one has ended and its handler has returned, in either order. */
  private void passOrderOn() {
    if (!keepsOrder) {
      return;
    }
    synchronized (this) {
      if (!holdsOrder || !over || running > 0) {
        return;
      }
      holdsOrder = false;
    }
    if (id == null && reply.awaitsNotifications()) {
      reply.answer(null);
    }
    responder.advance();
  }

  private void settle(@Nullable Object result, @Nullable Throwable failure) {
    if (enter()) {
      answerAndLeave(result, failure);
    } else {
      discard(result);
    }
  }

  private void answerAndLeave(@Nullable Object result, @Nullable Throwable failure) {
    Message answer = null;
    try {
      if (over) {
        discard(result);
      } else {
        answer = answer(result, failure);
      }
    } finally {
      leave();
    }
    finish(answer, 0);
  }

  private void discard(@Nullable Object result) {
    Discardable.discard(result);
    Log.debug(
        "The handler of " + Texts.quote(context.method()) + " ended after its call did", null);
  }

  private @Nullable Message answer(@Nullable Object result, @Nullable Throwable failure) {
    AnswerWriter writer =
        new AnswerWriter(
            route.signature(),
            reply.format(),
            route.forwards(),
            handling.endpoint().policy().errors());
    if (failure != null
        && context.deadline() <= connection.settings().clock().now()
        && id != null
        && Errors.isTimeout(failure)) {
      // The deadline that its own call inherited is the caller's too.
      expire();
      return null;
    } else if (id == null && failure != null) {
      Message.Failure error = writer.failure(Message.NULL_ID, failure);
      handling.endpoint().notificationFailed(context.method(), error.code(), error.message());
      return error;
    } else if (id == null) {
      Discardable.discard(result);
      return null;
    } else if (failure != null) {
      memory.failed();
      // Text that is not JSON has no id to speak of, even if the envelope seemed to give one.
      return writer.failure(failure instanceof MalformedException ? Message.NULL_ID : id, failure);
    }
    Message answer = writer.result(id, result, handling.streams(), memory);
    memory.answered();
    return answer;
  }

  void expire() {
    cancel(
        RpcException.DEADLINE_EXCEEDED,
        "The deadline passed before " + Texts.quote(context.method()) + " had finished");
  }

  void cancel(int code, String message) {
    finish(new Message.Failure(requireNonNullElse(id, Message.NULL_ID), code, message, null), code);
  }

  void refuseUnlessStarted(RpcException error) {
    Phase was;
    synchronized (this) {
      if (id == null || phase == Phase.STARTED || over) {
        return;
      }
      over = true;
      was = phase;
    }
    conclude(was, reply.format().failure(id, error), 0);
  }

  private void finish(@Nullable Message answer, int cancelCode) {
    Phase was;
    synchronized (this) {
      if (over) {
        return;
      }
      over = true;
      was = phase;
    }
    conclude(was, answer, cancelCode);
  }

  private void conclude(Phase was, @Nullable Message answer, int cancelCode) {
    try {
      Workers.Job current = job;
      if (current != null) {
        current.callEnded(arrivedAt);
      }
      context.end(cancelCode);
      if (was == Phase.WAITING) {
        connection.flow().forget(this);
      }
      if (streams != null) {
        streams.answered(answer instanceof Message.Result);
      }

      charge.release();
      if (id == null && audience != null) {
        audience.tell(answer);
      }
      if (id != null) {
        responder.answering();
        reply.answer(answer);
      } else {
        reply.note(Vetting::notificationEnded);
        if (was == Phase.HELD && reply.awaitsNotifications()) {
          reply.answer(null);
        }
      }
    } finally {
      responder.ended(this, was == Phase.HELD);
      passOrderOn();
    }
  }
}
