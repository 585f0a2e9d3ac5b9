package dev.splatrpc.internal.host;

import dev.splatrpc.RpcException;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.internal.call.Errors;
import dev.splatrpc.internal.connection.Connection;
import dev.splatrpc.internal.connection.Controls;
import dev.splatrpc.internal.memory.Charge;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.message.Slice;
import dev.splatrpc.internal.server.Replies;
import dev.splatrpc.internal.value.AbstractReader;
import dev.splatrpc.internal.value.Payload;
import java.util.Map;

/**
 * Serves one call of a method that the runtime answers itself: on the loop, past every limit, and
 * with no credentials.
 */
record ControlMethods(Peer peer, Message.Request request, Charge charge, Replies.Slot reply) {
  /** An id or a token is small, and a stranger must not have the loop parse much. */
  private static final int MOST_PARAMS_BYTES = 16 << 10;

  void serve() {
    Object id = request.id();
    try {
      if (request.method().equals(Controls.NEXT) && id != null) {
        // A pull may wait for long, so it keeps no turn.
        charge.finishWork(0);
        peer.streams.pull(argument("token"), id, reply::answer);
      } else {
        Payload result = act();
        reply.answerFirst(id == null ? null : new Message.Result(id, result));
      }
    } catch (RpcException e) {
      reply.refuse(id, e);
    }
  }

  private Payload act() {
    Connection connection = peer.connection();
    switch (request.method()) {
      case Controls.CANCEL -> {
        Object id = argument("id");
        peer.responder.cancel(id);
        peer.streams.cancel(id);
      }
      case Controls.ABORT -> peer.streams.abort(argument("token"));
      case Controls.CLOSING -> {
        if (!connection.isServer()) {
          // A stray error may have been the answer to a call that did run.
          connection.peerClosed(!peer.requester().hint().isEmpty());
        }
      }
      case Controls.HEALTH -> {
        return reply
            .format()
            .payload(Codecs.OBJECT, Map.of("status", peer.host.health().toString()));
      }
      default -> {
        if (peer.host.isDraining() && !peer.isServing()) {
          throw Errors.draining();
        }
      }
    }
    return reply.format().nothing();
  }

  /** Returns the one argument, which is an id or a token, given by name or by position. */
  private Object argument(String name) {
    Payload params = request.params();
    if (params instanceof Slice slice && slice.length <= MOST_PARAMS_BYTES) {
      AbstractReader in = params.open();
      if (moveTo(in, name)
          && (in.peek() == ValueReader.Kind.NUMBER || in.peek() == ValueReader.Kind.STRING)) {
        return in.peek() == ValueReader.Kind.NUMBER ? in.nextLiteral() : in.nextString();
      }
    }
    throw new RpcException(
        RpcException.INVALID_PARAMS,
        request.method() + " needs '" + name + "'",
        Map.of("reason", "missing"));
  }

  private static boolean moveTo(AbstractReader in, String name) {
    if (in.peek() == ValueReader.Kind.LIST) {
      in.beginList();
      return in.nextItem();
    }
    in.beginMap();
    String member;
    while ((member = in.nextName()) != null && !member.equals(name)) {
      in.skipValue();
    }
    return member != null;
  }
}
