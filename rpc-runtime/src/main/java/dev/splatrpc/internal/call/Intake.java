package dev.splatrpc.internal.call;

import dev.splatrpc.RpcException;
import dev.splatrpc.internal.message.Frame;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.thread.Log;
import dev.splatrpc.internal.value.Meter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sorts the messages that reach a peer into answers, calls and refusals. Only the link's thread
 * uses it.
 */
public final class Intake {
  private final Peer peer;
  private final Host host;
  private final Link link;
  private final Ingress ingress;

  /** Set once the other end has been told that no more requests are taken. */
  boolean sealed;

  private @Nullable RpcException refusal;

  Intake(Peer peer, Host host, Link link, Ingress ingress) {
    this.peer = peer;
    this.host = host;
    this.link = link;
    this.ingress = ingress;
  }

  /** Answers every request with this error. */
  public void refuseAll(RpcException error) {
    refusal = error;
  }

  /** Takes a frame from a two-way link. */
  public void receive(byte[] bytes) {
    receive(ingress.format().decode(bytes, Meter.NONE), bytes.length, ingress, peer);
  }

  /** Takes the start of a frame that the link refused, such as for its size. */
  public void reject(byte[] prefix, RpcException error) {
    receive(ingress.format().reject(prefix, error), 0, ingress, peer);
  }

  /** Takes a frame whose reply goes to a sink of its own. */
  public void receive(Frame frame, int bytes, Ingress from, Replies.Sink sink) {
    List<? extends Message> messages = frame.messages();
    if (!frame.batch() && takeAnswer(messages.get(0))) {
      return;
    }
    Replies replies = new Replies(from.format(), link, sink, frame);
    if (messages.isEmpty()) {
      replies.send();
    }
    for (int i = 0; i < messages.size(); i++) {
      Message message = messages.get(i);
      if (message instanceof Message.Request request) {
        serve(request, bytes / messages.size(), from, replies, i);
      } else if (frame.batch() && takeAnswer(message)) {
        replies.settle(i, null);
      } else if (message instanceof Message.Invalid invalid) {
        replies.refuse(i, sealed ? null : invalid.id(), invalid.error());
      } else {
        replies.refuse(
            i,
            message.id(),
            new RpcException(
                RpcException.INVALID_REQUEST, "Invalid request: 'method' must be a string"));
      }
    }
  }

  /** Returns whether a message was an answer. An answer is never answered, even a broken one. */
  private boolean takeAnswer(Message message) {
    if (message instanceof Message.Request || !link.isTwoWay()) {
      return false;
    } else if (message instanceof Message.Invalid invalid) {
      if (!invalid.mayBeAnswer() || host.caller.answered(peer, invalid)) {
        return invalid.mayBeAnswer();
      } else if (host.isServer()) {
        return false;
      } else if (invalid.id().equals(Message.NULL_ID)) {
        peer.strays.add(peer, invalid, invalid.error().getMessage());
      }
    } else if (message instanceof Message.Failure failure && failure.id().equals(Message.NULL_ID)) {
      peer.strays.add(peer, failure, failure.message());
    } else {
      host.caller.answered(peer, message);
      peer.strays.narrow();
    }
    return true;
  }

  private void serve(Message.Request request, int bytes, Ingress from, Replies replies, int index) {
    Object id = request.id();
    if (sealed && id != null) {
      replies.settle(index, null);
    } else if (refusal != null) {
      replies.refuse(index, id, refusal);
    } else if (Controls.handles(request.method())) {
      Controls.serve(peer, request, replies, index);
    } else {
      RpcException busy = id == null ? null : peer.inbox.refusal();
      if (busy != null) {
        replies.refuse(index, id, busy);
        return;
      }
      if (id == null && host.isSwamped() && peer.inbox.isEmpty()) {
        // Not reading is no brake on a client that opens a connection for each notification.
        Log.warn(
            "A connection was dropped with its notification, because the server is overloaded",
            null);
        link.abort("The server is overloaded");
        return;
      }
      peer.inbox.add(new InboundCall(peer, from, request, bytes, replies, index));
      if (id == null && !replies.sink.awaitsNotifications()) {
        replies.settle(index, null);
      }
    }
  }
}
