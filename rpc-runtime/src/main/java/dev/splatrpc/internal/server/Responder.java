package dev.splatrpc.internal.server;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.internal.call.Context;
import dev.splatrpc.internal.call.Metadata;
import dev.splatrpc.internal.connection.Connection;
import dev.splatrpc.internal.connection.Controls;
import dev.splatrpc.internal.connection.State;
import dev.splatrpc.internal.memory.Charge;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.stream.StreamTable;
import dev.splatrpc.internal.thread.Alarm;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The serving side of one connection: the calls that it has received, and that have not ended. */
public final class Responder {
  /** What the responders of one server or channel share. */
  public record Shared(Admission admission, Workers workers, AtomicLong streamTokens) {}

  private static final long MOST_HELD_BYTES = 8 << 20;

  private static final long RECHECK_NANOS = MILLISECONDS.toNanos(100);

  final Connection connection;
  final Shared shared;
  final StreamTable streams;
  final Supplier<RpcChannel> caller;
  private final CallOrder order = new CallOrder();
  private final Alarm alarm;

  /** By id; or by the call itself, when it has no id or one that is in use. */
  private final Map<Object, InboundCall> active = new ConcurrentHashMap<>();

  /** Requests that count against the limit. One leaves just before its answer does. */
  private final AtomicInteger unanswered = new AtomicInteger();

  private final CompletableFuture<Void> finished = new CompletableFuture<>();
  private volatile boolean paused;

  /** {@code caller} gives a handler the channel to the other end. */
  public Responder(
      Connection connection, Shared shared, StreamTable streams, Supplier<RpcChannel> caller) {
    this.connection = connection;
    this.shared = shared;
    this.streams = streams;
    this.caller = caller;
    alarm = new Alarm(connection.settings().clock(), this::expire);
  }

  /** Takes a request or a notification, on the loop, or refuses it. */
  public void serve(
      Message.Request request,
      int messageBytes,
      Charge charge,
      RequestSource source,
      Replies.Slot reply) {
    Object id = request.id();
    Admission admission = shared.admission;
    RpcException refusal =
        id == null
            ? admission.refuseNotification()
            : admission.refuseRequest(unanswered.get(), connection.account().used());
    if (refusal != null) {
      refuse(request, source, reply, refusal);
      return;
    }
    int overhead = Admission.CALL_BYTES + Metadata.footprint(request.metadata());
    charge.retain().add(overhead);
    InboundCall call =
        new InboundCall(this, source, request, (long) messageBytes + overhead, charge, reply);
    admission.add(call.bytes, id == null);
    if (id != null) {
      unanswered.incrementAndGet();
    } else {
      reply.note(Vetting::awaitNotification);
    }
    if (id == null || active.putIfAbsent(id, call) != null) {
      active.put(call, call);
    }
    watch(call);
    if (id == null && !reply.awaitsNotifications()) {
      reply.answer(null);
    }
    order.add(call);
  }

  /** Refuses a request. A notification's refusal has no id to go by, so it is logged as well. */
  public void refuse(
      Message.Request request, RequestSource source, Replies.Slot reply, RpcException error) {
    if (request.id() == null) {
      source.endpoint().notificationFailed(request.method(), error.code(), error.getMessage());
    }
    showRefusal(request.method(), request.metadata(), source, reply);
    reply.refuse(requireNonNullElse(request.id(), Message.NULL_ID), error);
  }

  /** Refuses a message that is no request. With no id, it is not answered. */
  public void refuse(
      @Nullable Object id, RequestSource source, Replies.Slot reply, RpcException error) {
    if (id != null) {
      showRefusal("", Map.of(), source, reply);
    }
    reply.refuse(id, error);
  }

  private void showRefusal(
      String method, Map<String, String> meta, RequestSource source, Replies.Slot reply) {
    Endpoint endpoint = source.endpoint();
    if (!endpoint.policy().observers().isEmpty() && !Controls.isControl(method)) {

      Context context =
          new Context(
              connection,
              caller,
              endpoint.find(method).signature(),
              source.headers(),
              source.metadata(meta, connection.link()),
              source.query(),
              false);
      context.end(0);
      reply.showTo(Audience.gather(endpoint, context, connection.settings().loader()));
    }
  }

  void watch(InboundCall call) {
    alarm.ringBy(call.context.deadline());
  }

  void answering() {
    unanswered.decrementAndGet();
  }

  void ended(InboundCall call, boolean wasHeld) {
    if (call.id == null || !active.remove(call.id, call)) {
      active.remove(call);
    }
    shared.admission.add(-call.bytes, call.id == null);
    if (wasHeld) {
      order.forget(call);
      resumeReading();
    }
    if (connection.state() == State.CLOSED) {
      finishIfIdle();
    }
    connection.checkQuiet();
  }

  /** Lets the calls go that one has held back. */
  void advance() {
    order.advance();
    resumeReading();
  }

  private void resumeReading() {
    if (paused && (order.heldBytes() == 0 || order.heldBytes() < mostHeld() / 2)) {
      connection.link().wake();
    }
  }

  private long mostHeld() {
    return Math.min(MOST_HELD_BYTES, connection.account().budget().limit() / 16);
  }

  /**
   * Notifications cannot be refused, so a connection that has too many must wait instead; unless
   * the handler at the front may be waiting for an answer that lies behind them all.
   */
  public boolean wantsInput(boolean awaitsAnswers) {
    if (order.heldBytes() == 0 && !paused) {
      return true;
    }
    // Set first, so that a call that ends just now sees it.
    paused = true;
    long held = order.heldBytes();
    paused = held > 0 && (shared.admission.isFull() || (held >= mostHeld() && !awaitsAnswers));
    if (paused) {
      // Room that other connections make is not announced, so it is looked for.
      alarm.ringBy(connection.settings().clock().after(RECHECK_NANOS));
    }
    return !paused;
  }

  public boolean hasRequests() {
    return active.values().stream().anyMatch(call -> call.id != null);
  }

  public boolean hasWaitingCalls() {
    return active.values().stream().anyMatch(InboundCall::isWaiting);
  }

  public boolean isEmpty() {
    return active.isEmpty();
  }

  public int size() {
    return active.size();
  }

  public void cancel(Object id) {
    InboundCall call = active.get(id);
    if (call != null) {
      call.cancel(RpcException.CANCELLED, "Cancelled");
    }
  }

  /** Refuses the requests that have not started. */
  public void shed(RpcException error) {
    active.values().forEach(call -> call.refuseUnlessStarted(error));
  }

  /**
   * Cancels every request. Notifications need no connection, so they run on unless {@code all} is
   * set.
   */
  public void cancelAll(boolean all) {
    for (InboundCall call : active.values()) {
      if (all || call.id != null) {
        call.cancel(RpcException.CANCELLED, "The connection has closed");
      }
    }
    if (connection.state() == State.CLOSED) {
      finishIfIdle();
    }
  }

  private void finishIfIdle() {
    if (active.isEmpty()) {
      alarm.cancel();
      finished.complete(null);
    }
  }

  /** Completes when the connection has closed, and the last of its calls has ended. */
  public CompletableFuture<Void> finished() {
    return finished;
  }

  private void expire() {
    if (paused) {
      connection.link().wake();
    }
    long now = connection.settings().clock().now();
    for (InboundCall call : active.values()) {
      if (call.context.deadline() <= now) {
        call.expire();
      } else {
        watch(call);
      }
    }
    if (connection.state() == State.CLOSED) {
      // The last call may have ended during the sweep, which then set the alarm again.
      finishIfIdle();
    }
  }
}
