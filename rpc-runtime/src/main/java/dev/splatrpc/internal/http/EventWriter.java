package dev.splatrpc.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.splatrpc.RpcException;
import dev.splatrpc.internal.connection.Connection;
import dev.splatrpc.internal.connection.Settings;
import dev.splatrpc.internal.connection.State;
import dev.splatrpc.internal.message.Encoded;
import dev.splatrpc.internal.message.Format;
import dev.splatrpc.internal.message.Frame;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.message.Slice;
import dev.splatrpc.internal.stream.Downstream;
import dev.splatrpc.internal.value.Payload;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * Sends a stream as server-sent events. It pulls a batch only once the last one has left, so a slow
 * reader slows the producer. Any thread may call it.
 *
 * <pre>
 * data: {"percent":50}
 *
 * event: end
 * data: {"jsonrpc":"2.0","id":1,"result":null}
 * </pre>
 *
 * <p>Our JSON has no line break, so an item is always one line.
 */
final class EventWriter implements Downstream.Receiver {
  static final String CONTENT_TYPE = "text/event-stream";

  /** The longest that a stream is silent. Proxies drop a quiet response, mostly after a minute. */
  static final long HEARTBEAT_NANOS = SECONDS.toNanos(15);

  private static final byte[] DATA = "data: ".getBytes(UTF_8);
  private static final byte[] BLANK_LINE = "\n\n".getBytes(UTF_8);
  private static final Encoded COMMENT = Encoded.of(":\n\n".getBytes(UTF_8));

  private final Connection connection;
  private final Format format;
  private final Downstream stream;
  private final Object id;

  // Guarded by this.
  private @Nullable Future<?> heartbeat;
  private boolean ended;

  EventWriter(Connection connection, Format format, Downstream stream, Object id) {
    this.connection = connection;
    this.format = format;
    this.stream = stream;
    this.id = id;
  }

  /**
   * Sends the headers. A comment goes with them, as some servers hold headers back until a body
   * starts.
   */
  void start() {
    HttpResponse head = new DefaultHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.OK);
    head.headers()
        .set(HttpHeaderNames.CONTENT_TYPE, CONTENT_TYPE)
        .set(HttpHeaderNames.CACHE_CONTROL, "no-store, no-transform")
        // nginx would otherwise hold the events back until its buffer was full.
        .set("x-accel-buffering", "no");
    connection.outbox().send(new Response(head, COMMENT, false).then(this::pull));
    scheduleHeartbeat();
  }

  private void pull() {
    try {
      stream.pull(id, this);
    } catch (RpcException closed) {
      failed(format.failure(id, closed));
    }
  }

  @Override
  public Runnable encode(List<Payload> items, boolean last) {
    byte[] end = last ? lastEvent(format, new Message.Result(id, format.nothing())) : new byte[0];
    int itemBytes = items.stream().mapToInt(Slice::sizeOf).sum();
    ByteBuffer events =
        ByteBuffer.allocate(
            itemBytes + items.size() * (DATA.length + BLANK_LINE.length) + end.length);
    for (Payload item : items) {
      Slice json = (Slice) item;
      events.put(DATA).put(json.bytes, json.offset, json.length).put(BLANK_LINE);
    }
    return () -> send(events.put(end).array(), last);
  }

  @Override
  public void failed(Message.Failure error) {
    byte[] event;
    try {
      event = lastEvent(format, error);
    } catch (RpcException tooLarge) {
      event = lastEvent(format, format.failure(Message.NULL_ID, tooLarge));
    }
    send(event, true);
  }

  /** Returns the event that ends a stream, which holds the call's answer. */
  static byte[] lastEvent(Format format, Message answer) {
    String name = answer instanceof Message.Result ? "end" : "error";
    String json = new String(format.encode(Frame.of(answer)).toArray(), UTF_8);
    return ("event: " + name + "\ndata: " + json + "\n\n").getBytes(UTF_8);
  }

  private synchronized void send(byte[] events, boolean last) {
    ended = last;
    if (last && heartbeat != null) {
      heartbeat.cancel(false);
    }
    Response part = new Response(null, Encoded.of(events), last);
    connection.outbox().send(last ? part : part.then(this::pull));
  }

  private synchronized void scheduleHeartbeat() {
    if (!ended && connection.state() != State.CLOSED) {
      Settings settings = connection.settings();
      heartbeat =
          settings
              .clock()
              .schedule(this::beat, Math.min(HEARTBEAT_NANOS, settings.keepAlive() / 4));
    }
  }

  private synchronized void beat() {
    if (!ended && connection.outbox().backlog() == 0) {
      connection.outbox().send(new Response(null, COMMENT, false));
    }
    scheduleHeartbeat();
  }
}
