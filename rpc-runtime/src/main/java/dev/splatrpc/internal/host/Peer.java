package dev.splatrpc.internal.host;

import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.internal.client.ChannelView;
import dev.splatrpc.internal.client.Extras;
import dev.splatrpc.internal.client.Requester;
import dev.splatrpc.internal.client.SingleConnection;
import dev.splatrpc.internal.connection.Connection;
import dev.splatrpc.internal.connection.Controls;
import dev.splatrpc.internal.connection.State;
import dev.splatrpc.internal.memory.Charge;
import dev.splatrpc.internal.message.Format;
import dev.splatrpc.internal.message.Frame;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.server.Replies;
import dev.splatrpc.internal.server.RequestSource;
import dev.splatrpc.internal.server.Responder;
import dev.splatrpc.internal.stream.StreamTable;
import dev.splatrpc.internal.value.StreamScope;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One end of a connection. A client's and a server's are the same: requests that come in go to its
 * {@link Responder}, and answers to its {@link Requester}.
 */
public final class Peer implements Connection.Listener {
  final Host host;
  final Responder responder;
  final StreamTable streams;
  private final Connection connection;
  private final Requester requester;
  private final Requester.Observer observer;
  private RequestSource source;

  /** The channel to the other end, once a handler has asked for it. Guarded by this. */
  private @Nullable RpcChannel keptChannel;

  private volatile boolean kept;
  private @Nullable RpcException refusal;

  Peer(Host host, Connection connection, RequestSource source, Requester.Observer observer) {
    this.host = host;
    this.connection = connection;
    this.source = source;
    this.observer = observer;
    streams = new StreamTable(connection, host.callbacks);
    requester = new Requester(connection, host.calls, streams, observer);
    responder = new Responder(connection, host.serving, streams, this::keepChannel);
    connection.setListener(this);
  }

  public Connection connection() {
    return connection;
  }

  public Requester requester() {
    return requester;
  }

  /** Answers every request with this error. Called on the loop. */
  public void refuseAll(RpcException error) {
    refusal = error;
  }

  /** Returns whether a call that was received has neither started nor ended. */
  public boolean hasWaitingCalls() {
    return responder.hasWaitingCalls();
  }

  public boolean isRefused() {
    return refusal != null;
  }

  /** From now on the connection is never idle, and a silent peer is pinged. */
  public void keep() {
    kept = true;
  }

  private synchronized RpcChannel keepChannel() {
    if (!connection.link().isTwoWay()) {
      throw StreamScope.unsupported();
    }
    RpcChannel channel = keptChannel;
    if (channel == null) {
      ChannelView.Core core =
          new ChannelView.Core(
              host.calls,
              new SingleConnection(requester),
              connection.format(),
              true,
              List.of(),
              connection.ended(),
              connection::drain,
              host,
              Extras.DEFAULT);
      channel = new ChannelView(core, 0, Map.of(), null);
      keptChannel = channel;
      keep();
    }
    return channel;
  }

  @Override
  public void received(Frame frame, int bytes, Charge charge) {
    if (connection.state() != State.CLOSED
        && (frame.batch() || !isAnswer(frame.messages().get(0), charge))) {
      serve(frame, bytes, charge, source, Replies.Carrier.PLAIN);
    }
  }

  /** Takes a frame that calls for a reply, on the loop. */
  public void serve(
      Frame frame, int bytes, Charge charge, RequestSource origin, Replies.Carrier carrier) {
    RequestSource from = origin.in(frame.spokenIn());
    List<? extends Message> messages = frame.messages();
    Replies replies = new Replies(connection, from.format(), carrier, frame, charge);
    if (messages.isEmpty()) {
      replies.send();
    }
    for (int i = 0; i < messages.size(); i++) {
      Message message = messages.get(i);
      Replies.Slot reply = new Replies.Slot(replies, i);
      if (message instanceof Message.Request request) {
        serve(request, bytes / messages.size(), charge, from, reply);
      } else if (frame.batch() && isAnswer(message, charge)) {
        reply.answer(null);
      } else if (message instanceof Message.Invalid invalid) {
        responder.refuse(connection.isSealed() ? null : invalid.id(), from, reply, invalid.error());
      } else {
        responder.refuse(
            message.id(),
            from,
            reply,
            new RpcException(
                RpcException.INVALID_REQUEST, "Invalid request: 'method' must be a string"));
      }
    }
  }

  private boolean isAnswer(Message message, Charge charge) {
    return !(message instanceof Message.Request)
        && connection.link().isTwoWay()
        && requester.received(message, charge);
  }

  private void serve(
      Message.Request request, int bytes, Charge charge, RequestSource from, Replies.Slot reply) {
    if (request.id() != null && connection.isSealed()) {
      reply.answer(null);
    } else if (refusal != null) {
      responder.refuse(request, from, reply, refusal);
    } else if (Controls.isControl(request.method())) {
      reply.letIn();
      new ControlMethods(this, request, charge, reply).serve();
    } else {
      responder.serve(request, bytes, charge, from, reply);
    }
  }

  @Override
  public void speaks(Format agreed) {
    source = source.in(agreed);
  }

  @Override
  public void opened(boolean responsive) {
    observer.opened(responsive);
  }

  @Override
  public void peerLeaving() {
    observer.leaving();
  }

  @Override
  public void answersEnded() {
    requester.answersEnded();
    streams.close();
  }

  @Override
  public void closed() {
    responder.cancelAll(false);
  }

  /** Closes, and cancels even the notifications. */
  public void kill(String reason) {
    connection.abort(reason);
    connection.ended().thenRun(() -> responder.cancelAll(true));
  }

  @Override
  public boolean wantsInput() {
    return responder.wantsInput(requester.outstanding() > 0 || !streams.isEmpty());
  }

  @Override
  public boolean isInUse() {
    return kept
        || requester.outstanding() > 0
        || !streams.isEmpty()
        || (!connection.isServer() && source.endpoint().hasMethods());
  }

  @Override
  public boolean isServing() {
    return !responder.isEmpty();
  }

  @Override
  public boolean hasUnconfirmedNotifications() {
    return requester.hasUnconfirmedNotifications();
  }

  @Override
  public boolean isQuiet() {
    return requester.outstanding() == 0 && streams.isEmpty() && !responder.hasRequests();
  }

  @Override
  public void shed(RpcException error) {
    responder.shed(error);
    streams.shed(error);
  }
}
