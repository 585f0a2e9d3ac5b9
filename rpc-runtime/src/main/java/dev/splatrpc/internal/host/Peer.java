package dev.splatrpc.internal.host;

import static java.util.Objects.requireNonNullElse;

import dev.splatrpc.RpcException;
import dev.splatrpc.internal.client.Requester;
import dev.splatrpc.internal.connection.Connection;
import dev.splatrpc.internal.connection.Controls;
import dev.splatrpc.internal.memory.Charge;
import dev.splatrpc.internal.message.Format;
import dev.splatrpc.internal.message.Frame;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.server.BatchReply;
import dev.splatrpc.internal.server.LoneReply;
import dev.splatrpc.internal.server.Origin;
import dev.splatrpc.internal.server.Reply;
import dev.splatrpc.internal.server.Responder;
import dev.splatrpc.internal.stream.StreamTable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One end of a connection, at a client or a server alike. Requests that come in go to its {@link
 * Responder}, and its own calls go out through its {@link Requester}. Each of the two shapes of
 * transport has a subclass. It is called on the connection's loop.
 */
public abstract class Peer implements Connection.Listener {
  final Host host;
  final Responder responder;
  final StreamTable streams;
  private final Connection connection;
  private final Requester.Observer observer;
  private @Nullable RpcException refusal;

  Peer(Host host, Connection connection, Requester.Observer observer, boolean twoWay) {
    this.host = host;
    this.connection = connection;
    this.observer = observer;
    streams = new StreamTable(connection, host.streaming, twoWay);
    responder = new Responder(connection, host.serving);
  }

  public abstract Requester requester();

  /** From now on the connection is never idle, and a silent peer is pinged. */
  public void keep() {}

  /** Returns whether a server that shuts down waits for this connection to close. */
  boolean holdsUpShutdown() {
    return true;
  }

  /**
   * Takes a message that is no request, and returns whether it was the answer to a call from here.
   */
  abstract boolean takeAnswer(Message message, Charge charge);

  /** Returns whether the other end has been told, or will be, that no more requests are started. */
  abstract boolean isSealed();

  public final Connection connection() {
    return connection;
  }

  public final StreamTable streams() {
    return streams;
  }

  /** Answers every request with this error. */
  public final void refuseAll(RpcException error) {
    refusal = error;
  }

  public final boolean isRefused() {
    return refusal != null;
  }

  /** Returns whether a call that was received has neither started nor ended. */
  public final boolean hasWaitingCalls() {
    return responder.hasWaitingCalls();
  }

  /**
   * Takes a frame that calls for a reply.
   *
   * @param format what the reply is written in, unless the frame itself says otherwise
   */
  public final void serve(Frame frame, int bytes, Charge charge, Origin origin, Format format) {
    LoneReply whole = new LoneReply(origin, requireNonNullElse(frame.spokenIn(), format));
    List<? extends Message> messages = frame.messages();
    long now = connection.settings().clock().now();
    if (!frame.batch()) {
      serve(messages.get(0), bytes, charge, whole, now);
      return;
    }
    BatchReply replies = new BatchReply(whole, messages.size(), charge);
    for (int i = 0; i < messages.size(); i++) {
      Message message = messages.get(i);
      if (!(message instanceof Message.Request) && takeAnswer(message, charge)) {
        replies.at(i).send(null, null, false);
      } else {
        serve(message, bytes / messages.size(), charge, replies.at(i), now);
      }
    }
  }

  private void serve(Message message, int bytes, Charge charge, Reply reply, long now) {
    if (message instanceof Message.Invalid invalid) {
      responder.refuseInvalid(isSealed() ? null : invalid.id(), reply, invalid.error());
    } else if (!(message instanceof Message.Request request)) {
      responder.refuseInvalid(
          message.id(),
          reply,
          new RpcException(
              RpcException.INVALID_REQUEST, "Invalid request: 'method' must be a string"));
    } else if (request.id() != null && isSealed()) {
      reply.send(null, null, false);
    } else if (refusal != null) {
      responder.refuse(request, reply, refusal);
    } else if (Controls.isControl(request.method())) {
      reply.origin().confirmRun();
      new ControlMethods(this, request, reply).serve();
    } else {
      responder.serve(request, bytes, charge, reply, now);
    }
  }

  @Override
  public final void opened(boolean responsive) {
    observer.opened(responsive);
  }

  @Override
  public final void peerLeaving() {
    observer.leaving();
  }

  @Override
  public final void answersEnded() {
    requester().answersEnded();
    streams.close();
  }

  @Override
  public final void closed() {
    responder.cancelAll(false);
  }

  /** Closes at once, and cancels even the notifications. Any thread may call it. */
  public final void kill(String reason) {
    connection.abort(reason);
    connection.ended().thenRun(() -> responder.cancelAll(true));
  }

  /**
   * Reading pauses only where that helps. A connection that awaits answers or items is read for as
   * long as the budget lasts, because what holds its memory may be waiting for them.
   */
  @Override
  public final boolean mustPause(boolean overShare, boolean inLargeFrame) {
    if (responder.isQueueFull()) {
      return true;
    } else if (requester().outstanding() > 0 || streams.hasConsumers()) {
      return overShare && host.budget.isSpent();
    } else if (inLargeFrame) {
      // Once it is whole, the request would be refused for want of room in the queue.
      boolean noRoom = host.budget.isTight() && host.serving.admission().isFull();
      return noRoom || (overShare && isServing());
    }
    return overShare && responder.hasWaitingCalls();
  }

  @Override
  public final boolean isServing() {
    return !responder.isEmpty();
  }

  @Override
  public final boolean isQuiet() {
    return requester().outstanding() == 0 && streams.isEmpty() && !responder.hasRequests();
  }
}
