package dev.splatrpc.internal.http;

import dev.splatrpc.Protocol;
import dev.splatrpc.RpcException;
import dev.splatrpc.internal.call.Metadata;
import dev.splatrpc.internal.host.Peer;
import dev.splatrpc.internal.memory.Charge;
import dev.splatrpc.internal.message.Format;
import dev.splatrpc.internal.message.Frame;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.server.RequestSource;
import dev.splatrpc.internal.thread.LentThread;
import dev.splatrpc.internal.transport.Endpoints;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An HTTP request whose body is whole, or is only a prefix because of an error. It is served in the
 * same way whichever server read it.
 */
@SuppressWarnings("ArrayRecordComponent") // It is handed on, and never compared.
record Exchange(HttpRequest head, byte[] body, Charge charge, @Nullable RpcException error) {

  /**
   * Starts the calls in the body. One response then reaches the peer's outbox.
   *
   * @param thread runs the handlers in place of the workers, if it is given
   */
  void call(Peer peer, HttpGate gate, Endpoints.Entry entry, @Nullable LentThread thread) {
    RpcException fault = error;
    byte[] text = body;
    try {
      text = fault == null ? HttpMessages.text(head, text, entry.json().limits(), charge) : text;
    } catch (RpcException unreadable) {
      fault = unreadable;
    }
    boolean xml = Bodies.isXml(text, head.headers().get(HttpHeaderNames.CONTENT_TYPE));
    FullHttpResponse refusal = gate.unlessEnabled(xml ? Protocol.XML_RPC : Protocol.HTTP);
    if (refusal != null) {
      peer.connection().outbox().send(Response.of(refusal));
      return;
    }
    Format format = xml ? entry.xml().forCaller(HttpGate.metadataOf(head)) : entry.json();
    Frame frame = fault == null ? format.decode(text, charge) : format.reject(text, fault);
    RequestSource source = HttpGate.sourceOf(head, entry.endpoint(), format);
    String timeouts = source.headers().get(Metadata.TIMEOUTS);
    if (timeouts != null && frame.batch()) {
      // The header with the longest of them is only for servers that do not read the list.
      frame = withTimeouts(frame, timeouts.split(",", -1));
      source =
          new RequestSource(
              entry.endpoint(),
              format,
              Metadata.filter(source.headers(), key -> !key.equals(Metadata.TIMEOUT)),
              source.query());
    }
    Object loneId = xml || frame.batch() ? null : frame.messages().get(0).id();
    peer.serve(
        frame,
        text.length,
        charge,
        new HttpOrigin(peer, source, head, loneId, thread, null),
        format);
  }

  /** Gives each call of a batch the timeout that is listed for it. */
  private static Frame withTimeouts(Frame batch, String[] timeouts) {
    List<Message> messages = new ArrayList<>(batch.messages());
    for (int i = 0; i < Math.min(messages.size(), timeouts.length); i++) {
      if (messages.get(i) instanceof Message.Request call && !timeouts[i].isEmpty()) {
        messages.set(
            i,
            new Message.Request(
                call.id(),
                call.method(),
                call.params(),
                Metadata.with(call.metadata(), Metadata.TIMEOUT, timeouts[i])));
      }
    }
    return new Frame(messages, true, batch.spokenIn());
  }

  /**
   * Puts an upgrade request to the endpoint's authenticator, as a call that does nothing. Unless it
   * is challenged, {@code upgrade} then runs, on any thread. Whatever else went wrong, the
   * WebSocket's calls will be told: each is authenticated in its turn.
   */
  void authenticateUpgrade(Peer peer, Endpoints.Entry entry, Runnable upgrade) {
    RequestSource source =
        HttpGate.sourceOf(head, entry.endpoint().authenticatorAlone(), entry.json());
    peer.serve(
        Frame.of(new Message.Request(Message.NULL_ID, "", null, Map.of())),
        0,
        charge,
        new HttpOrigin(peer, source, head, null, null, upgrade),
        entry.json());
  }
}
