package dev.splatrpc.internal.host;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.splatrpc.RpcException;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.internal.call.Errors;
import dev.splatrpc.internal.connection.Connection;
import dev.splatrpc.internal.connection.Controls;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.message.Slice;
import dev.splatrpc.internal.server.Reply;
import dev.splatrpc.internal.thread.Log;
import dev.splatrpc.internal.value.AbstractReader;
import dev.splatrpc.internal.value.Payload;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Serves one call of a method that the runtime answers itself: on the loop, past every limit, and
 * with no credentials.
 */
record ControlMethods(Peer peer, Message.Request request, Reply reply) {
  /** The timeouts of a whole batch fit this, and a stranger must not have the loop parse much. */
  private static final int MAX_PARAMS_BYTES = 32 << 10;

  void serve() {
    Object id = request.id();
    try {
      if (request.method().equals(Controls.NEXT) && id != null) {

        peer.streams.pull(argument("token"), id, answer -> reply.send(answer, null, false));
      } else {
        Payload result = act();
        reply.send(id == null ? null : new Message.Result(id, result), null, true);
      }
    } catch (RpcException e) {
      reply.refuse(id, e, null);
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
        if (!connection.isServer() && peer instanceof DuplexPeer duplex) {
          // A stray error may have been the answer to a call that did run.
          connection.peerClosed(duplex.requester().hasHadStrayError());
        }
      }
      case Controls.HEALTH -> {
        setTimeouts();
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

  /**
   * Gives earlier calls the timeouts that a probe has brought. Other arguments are ignored, as
   * ever.
   */
  private void setTimeouts() {
    AbstractReader in = open(Controls.TIMEOUTS);
    try {
      if (in != null) {
        in.next(Codecs.map(Codecs.LONG))
            .forEach(
                (id, millis) ->
                    peer.responder.setTimeout(
                        Long.valueOf(id), MILLISECONDS.toNanos(Math.max(0, millis))));
      }
    } catch (CodecException | NumberFormatException notOurs) {
      Log.debug("A health check came with timeouts that cannot be read", null);
    }
  }

  /** Returns the one argument, which is an id or a token. */
  private Object argument(String name) {
    AbstractReader in = open(name);
    if (in != null
        && (in.peek() == ValueReader.Kind.NUMBER || in.peek() == ValueReader.Kind.STRING)) {
      return in.peek() == ValueReader.Kind.NUMBER ? in.nextLiteral() : in.nextString();
    }
    throw new RpcException(
        RpcException.INVALID_PARAMS,
        request.method() + " needs '" + name + "'",
        Map.of("reason", "missing"));
  }

  /**
   * Returns a reader at the one argument, given by name or by position, or null if there is none.
   */
  private @Nullable AbstractReader open(String name) {
    AbstractReader in =
        request.params() instanceof Slice slice && slice.length <= MAX_PARAMS_BYTES
            ? slice.open()
            : null;
    return in != null && moveTo(in, name) ? in : null;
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
