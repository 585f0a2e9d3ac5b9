package dev.splatrpc.internal.server;

import static java.util.Objects.requireNonNullElse;

import dev.splatrpc.RpcException;
import dev.splatrpc.internal.call.Context;
import dev.splatrpc.internal.call.Metadata;
import dev.splatrpc.internal.connection.Connection;
import dev.splatrpc.internal.connection.Controls;
import dev.splatrpc.internal.connection.ExchangeLink;
import dev.splatrpc.internal.connection.State;
import dev.splatrpc.internal.memory.Charge;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.thread.Alarm;
import dev.splatrpc.internal.thread.WakeUps;
import java.util.ArrayDeque;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The serving side of one connection. It takes in the requests that arrive, keeps them until they
 * end, and ends those whose time is up. Requests are handed to it on the connection's loop, and its
 * other methods may be called on any thread.
 */
public final class Responder {
  /** What the responders of one server or channel share. */
  public record Shared(Admission admission, Workers workers) {}

  final Connection connection;
  final Shared shared;
  private final CallOrder order = new CallOrder();
  private final Alarm alarm;
  private final boolean mayBeFollowedByProbe;

  // Used only on the connection's loop.
  private final Queue<ServerCall> latest = new ArrayDeque<>(1);
  private @Nullable Charge latestFrame;

  /** The calls by id; or by the call itself, when it has no id or one that is in use. */
  private final Map<Object, ServerCall> active = new ConcurrentHashMap<>();

  /** The requests that count against the limit. Each leaves just before its answer does. */
  private final AtomicInteger unanswered = new AtomicInteger();

  private final CompletableFuture<Void> finished = new CompletableFuture<>();

  public Responder(Connection connection, Shared shared) {
    this.connection = connection;
    this.shared = shared;
    mayBeFollowedByProbe =
        !connection.format().definesMetadata() && !(connection.link() instanceof ExchangeLink);
    alarm = new Alarm(connection.settings().clock(), this::expire);
  }

  /**
   * Takes a request or a notification, or refuses it.
   *
   * @param now when its frame arrived, from which its deadline runs
   */
  public void serve(
      Message.Request request, int messageBytes, Charge charge, Reply reply, long now) {
    Object id = request.id();
    Admission admission = shared.admission;
    RpcException refusal =
        id == null
            ? admission.refuseNotification()
            : admission.refuseRequest(unanswered.get(), connection.account().used());
    if (refusal != null) {
      refuse(request, reply, refusal);
      return;
    }
    int overhead = Admission.CALL_BYTES + Metadata.footprint(request.metadata());
    charge.retain().add(overhead);
    ServerCall call =
        new ServerCall(this, request, (long) messageBytes + overhead, charge, reply, now);
    admission.add(call.bytes, id == null);
    if (id != null) {
      unanswered.incrementAndGet();
    } else {
      reply.origin().notificationArrived();
    }
    if (id == null || active.putIfAbsent(id, call) != null) {
      active.put(call, call);
    }
    watch(call);
    if (id == null) {
      reply.send(null, null, false);
    }
    if (mayBeFollowedByProbe) {
      startAfterFrame(call, charge);
    } else {
      order.add(call);
    }
  }

  /**
   * Holds the calls of the latest frame until the next one, or the end of the read. Their deadlines
   * may be in a probe that is straight behind them.
   */
  private void startAfterFrame(ServerCall call, Charge frame) {
    boolean scheduled = latestFrame != null;
    if (!frame.equals(latestFrame)) {
      startLatest();
      latestFrame = frame;
    }
    latest.add(call);
    if (!scheduled) {
      WakeUps.afterReading(
          () -> {
            latestFrame = null;
            startLatest();
          });
    }
  }

  private void startLatest() {
    for (ServerCall call; (call = latest.poll()) != null; ) {
      order.add(call);
    }
  }

  /** Refuses a request. A notification's refusal has no id to go by, so it is logged as well. */
  public void refuse(Message.Request request, Reply reply, RpcException error) {
    if (request.id() == null) {
      reply
          .origin()
          .source()
          .endpoint()
          .notificationFailed(request.method(), error.code(), error.getMessage());
    }
    reply.refuse(
        requireNonNullElse(request.id(), Message.NULL_ID),
        error,
        observersOf(request.method(), request.metadata(), reply.origin()));
  }

  /** Refuses a message that is no request. With no id, it is not answered. */
  public void refuseInvalid(@Nullable Object id, Reply reply, RpcException error) {
    reply.refuse(id, error, id == null ? null : observersOf("", Map.of(), reply.origin()));
  }

  private @Nullable Observers observersOf(String method, Map<String, String> meta, Origin origin) {
    Endpoint endpoint = origin.source().endpoint();
    if (endpoint.policy().observers().isEmpty() || Controls.isControl(method)) {
      return null;
    }
    Context context = new Context(origin, endpoint.find(method).signature(), origin.metadata(meta));
    context.end(0);
    return Observers.arrived(endpoint, context, connection.settings().loader());
  }

  /** Gives a call the timeout that its caller has sent after it, unless it came with one. */
  public void setTimeout(Object id, long nanos) {
    ServerCall call = active.get(id);
    if (call != null && !call.context.callerSetDeadline()) {
      call.setTimeout(nanos);
      watch(call);
    }
  }

  void watch(ServerCall call) {
    alarm.ringBy(call.context.deadline());
  }

  void answering() {
    unanswered.decrementAndGet();
  }

  void ended(ServerCall call, boolean wasHeld) {
    if (call.id == null || !active.remove(call.id, call)) {
      active.remove(call);
    }
    shared.admission.add(-call.bytes, call.id == null);
    if (wasHeld) {
      order.forget(call);
    }
    finishIfClosed();
    connection.checkQuiet();
  }

  /** Lets the calls go that one has held back. */
  void advance() {
    order.advance();
    connection.account().wake();
  }

  /**
   * Notifications cannot be told to come again, so a full queue pauses their connection instead.
   */
  public boolean isQueueFull() {
    return shared.admission.isFull() && order.isHoldingCalls();
  }

  public boolean hasRequests() {
    return active.values().stream().anyMatch(call -> call.id != null);
  }

  /** Returns whether a call has neither started nor ended. */
  public boolean hasWaitingCalls() {
    return active.values().stream().anyMatch(ServerCall::isWaiting);
  }

  public boolean isEmpty() {
    return active.isEmpty();
  }

  public int size() {
    return active.size();
  }

  public void cancel(Object id) {
    ServerCall call = active.get(id);
    if (call != null) {
      call.cancel(RpcException.CANCELLED, "Cancelled");
    }
  }

  /**
   * Cancels every request. Notifications need no connection, so they run on unless {@code all} is
   * set.
   */
  public void cancelAll(boolean all) {
    for (ServerCall call : active.values()) {
      if (all || call.id != null) {
        call.cancel(RpcException.CANCELLED, "The connection has closed");
      }
    }
    finishIfClosed();
  }

  private void finishIfClosed() {
    if (connection.state() == State.CLOSED && active.isEmpty()) {
      alarm.cancel();
      finished.complete(null);
    }
  }

  /** Completes when the connection has closed, and the last of its calls has ended. */
  public CompletableFuture<Void> finished() {
    return finished;
  }

  private void expire() {
    long now = connection.settings().clock().now();
    for (ServerCall call : active.values()) {
      if (call.context.deadline() <= now) {
        call.expire();
      } else {
        watch(call);
      }
    }
    // The last call may have ended during the sweep, which then set the alarm again.
    finishIfClosed();
  }
}
