package dev.splatrpc.internal.http;

import dev.splatrpc.RpcException;
import dev.splatrpc.internal.call.Metadata;
import dev.splatrpc.internal.connection.Refusal;
import dev.splatrpc.internal.connection.RequestFrame;
import dev.splatrpc.internal.json.JsonFormat;
import dev.splatrpc.internal.memory.Charge;
import dev.splatrpc.internal.message.Encoded;
import dev.splatrpc.internal.message.Format;
import dev.splatrpc.internal.message.Frame;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.socket.Location;
import dev.splatrpc.internal.thread.Log;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.EmptyHttpHeaders;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpVersion;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A frame on its way to one place: how its calls become a POST, and the response their answers.
 *
 * @param redirects how many have led here
 * @param abroad whether one has led to another origin. Any metadata could be a credential, so none
 *     of the user's goes on from there
 */
record Post(
    HttpClientLink link, RequestFrame frame, Location place, int redirects, boolean abroad) {
  private static final Set<String> HARMLESS =
      Set.of(Metadata.TIMEOUT, Metadata.TIMEOUTS, "user-agent", "accept");

  /** Names the sockets that may carry it. Those for abroad have shown no client certificate. */
  String route() {
    return abroad ? "abroad " + place.origin() : place.origin();
  }

  /** {@code forProxy} is null unless a proxy is to forward the request. */
  FullHttpRequest request(@Nullable HttpHeaders forProxy) {
    HttpHeaders headers = UserAgent.headers(place, allowed(frame.headers()));
    if (!abroad) {
      link.agent.cookies.addTo(headers, place);
    }
    if (forProxy != null) {
      headers.setAll(forProxy);
    }
    if (expectsEvents()) {
      headers.set(HttpHeaderNames.ACCEPT, EventWriter.CONTENT_TYPE + ", application/json");
    } else if (link.agent.gzip) {
      headers.set(HttpHeaderNames.ACCEPT_ENCODING, HttpHeaderValues.GZIP);
    }
    if (frame.hasNotification()) {
      headers.set(HttpMessages.WAIT, "1");
    }
    Encoded body = HttpMessages.body(headers, content(), format().contentType(), link.agent.gzip);
    return new DefaultFullHttpRequest(
        HttpVersion.HTTP_1_1,
        HttpMethod.POST,
        forProxy != null ? place.url() : place.target(),
        Unpooled.wrappedBuffer(body.toArray()),
        headers,
        EmptyHttpHeaders.INSTANCE);
  }

  /** A frame does not keep its bytes once they have left, so a redirect encodes it again. */
  private Encoded content() {
    if (redirects == 0) {
      return frame.bytes();
    }
    List<Message.Request> calls =
        frame.requests().messages().stream()
            .map(Message.Request.class::cast)
            .map(
                call ->
                    new Message.Request(
                        call.id(), call.method(), call.params(), allowed(call.metadata())))
            .toList();
    return format().encode(new Frame(calls, frame.requests().batch()));
  }

  private Map<String, String> allowed(Map<String, String> metadata) {
    if (!abroad) {
      return metadata;
    }
    Map<String, String> kept = new LinkedHashMap<>(metadata);
    kept.keySet().retainAll(HARMLESS);
    return kept;
  }

  private boolean expectsEvents() {
    return frame.expectsStream() && format() instanceof JsonFormat;
  }

  /**
   * Hands a response to the frame if it is a stream, and returns its reader; or else returns null.
   */
  @Nullable EventReader startEvents(HttpResponse response, Runnable hangUp) {
    if (!expectsEvents() || !EventReader.isEventStream(response)) {
      return null;
    }
    takeCookies(response);
    EventReader events = new EventReader(link.connection(), (JsonFormat) format(), hangUp);
    frame.streamStarted(events.items);
    return events;
  }

  private void takeCookies(HttpResponse response) {
    if (!abroad) {
      link.agent.cookies.takeFrom(response.headers(), place);
    }
  }

  /** Follows a response elsewhere, or hands it to the frame. */
  void answered(HttpResponse response, byte[] body, Charge charge) {
    takeCookies(response);
    Redirect redirect = Redirect.of(response, place, redirects);
    Location next = redirect.to();
    if (next != null) {
      boolean leaves = abroad || !next.origin().equals(place.origin());
      link.redirected(new Post(link, frame, next, redirects + 1, leaves));
    } else {
      frame.replied(reply(response, body, charge, redirect.remark()));
    }
  }

  private RequestFrame.Reply reply(
      HttpResponse response, byte[] body, Charge charge, String remark) {
    int status = response.status().code();
    if (status >= 300 && frame.hasNotification()) {
      Log.warn("A notification to " + server() + " got HTTP " + status + remark, null);
    }
    byte[] text = body;
    List<? extends Message> messages;
    try {
      text = HttpMessages.text(response, body, format().limits(), charge);
      messages =
          format()
              .forServer(response.headers().get(HttpHeaderNames.SERVER))
              .decodeReply(text, frame.requests(), charge)
              .messages();
    } catch (RpcException unreadable) {
      messages = List.of(new Message.Invalid(Message.NULL_ID, unreadable, true));
    }
    if (Statuses.speaksForItself(status) && !format().isRpc(text)) {
      messages = List.of();
    }
    byte[] page = text;
    String why =
        status < 300 && messages.size() == 1 && messages.get(0) instanceof Message.Invalid invalid
            ? " (" + invalid.error().getMessage() + ")"
            : remark;
    Supplier<Refusal> refusal =
        () ->
            Statuses.of(response, page, "from " + server() + " holds no answer to the call" + why);
    return new RequestFrame.Reply(
        messages, charge, () -> unanswered(refusal.get()), status < 300 ? null : refusal.get());
  }

  private static RpcException unanswered(Refusal refusal) {
    return new RpcException(
        refusal.code(),
        String.valueOf(refusal.getMessage()),
        refusal.data(),
        RpcException.Delivery.OUTCOME_UNKNOWN,
        null);
  }

  String server() {
    return abroad ? place + " (by way of " + link + ")" : link.toString();
  }

  private Format format() {
    return link.connection().format();
  }
}
