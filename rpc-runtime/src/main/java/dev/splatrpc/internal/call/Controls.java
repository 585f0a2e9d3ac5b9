package dev.splatrpc.internal.call;

import dev.splatrpc.RpcException;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.internal.message.Format;
import dev.splatrpc.internal.message.Frame;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.value.AbstractReader;
import dev.splatrpc.internal.value.Payload;
import java.util.Map;
import java.util.Set;

/**
 * The methods that the runtime answers itself, on the I/O thread, ahead of any queue and with no
 * credentials.
 */
final class Controls {
  static final String CANCEL = "$/cancelRequest";
  static final String PING = "$/ping";
  static final String CLOSING = "$/closing";
  static final String NEXT = "$/enumerator/next";
  static final String ABORT = "$/enumerator/abort";
  static final String HEALTH = "rpc.health";
  static final Set<String> NAMES = Set.of(CANCEL, PING, CLOSING, NEXT, ABORT, HEALTH);

  private Controls() {}

  static boolean handles(String method) {
    return (method.startsWith("$/") || method.startsWith("rpc.")) && NAMES.contains(method);
  }

  static void serve(Peer peer, Message.Request request, Replies replies, int index) {
    Object id = request.id();
    Format format = replies.format;
    Payload result = format.nothing();
    try {
      switch (request.method()) {
        case CANCEL -> peer.cancelled(argument(request, "id"));
        case CLOSING -> peer.toldOfClose();
        case ABORT -> peer.streams().abort(argument(request, "token"));
        case HEALTH ->
            result =
                format.payload(
                    Codecs.OBJECT,
                    Map.of("status", peer.host.isHealthy() ? "serving" : "draining"));
        case NEXT -> {
          if (id != null) {
            peer.streams()
                .source(argument(request, "token"))
                .pull(id, answer -> replies.settle(index, answer));
            return;
          }
        }
        default -> {
          if (peer.host.isDraining() && !peer.isServing()) {
            throw Errors.draining();
          }
        }
      }
    } catch (RpcException e) {
      replies.refuse(index, id, e);
      return;
    }
    replies.settle(index, id == null ? null : new Message.Result(id, result));
  }

  /** Returns the one argument, which is an id or a token, given by name or by position. */
  private static Object argument(Message.Request request, String name) {
    Object value = null;
    if (request.params() != null) {
      AbstractReader in = request.params().open();
      boolean found;
      if (in.peek() == ValueReader.Kind.LIST) {
        in.beginList();
        found = in.nextItem();
      } else {
        in.beginMap();
        String member;
        while ((member = in.nextName()) != null && !member.equals(name)) {
          in.skipValue();
        }
        found = member != null;
      }
      if (found && (in.peek() == ValueReader.Kind.NUMBER || in.peek() == ValueReader.Kind.STRING)) {
        value = in.peek() == ValueReader.Kind.NUMBER ? in.nextLiteral() : in.nextString();
      }
    }
    if (value == null) {
      throw new RpcException(
          RpcException.INVALID_PARAMS,
          request.method() + " needs '" + name + "'",
          Map.of("reason", "missing"));
    }
    return value;
  }

  /** Encodes a control notification. */
  static Parcel notification(Format format, String method, Map<String, ?> params) {
    return new Parcel(
        format.encode(
            Frame.of(
                new Message.Request(
                    null, method, format.payload(Codecs.OBJECT, params), Map.of()))));
  }
}
