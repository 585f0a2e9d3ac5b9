package dev.splatrpc.internal.http;

import dev.splatrpc.internal.connection.OutboundFrame;
import dev.splatrpc.internal.message.Encoded;
import io.netty.buffer.ByteBufUtil;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpResponse;
import org.jspecify.annotations.Nullable;

/** A response in an outbox: the whole of one, or a part of a stream of events. */
final class Response extends OutboundFrame {
  /** The status and headers, or null for a part that follows the first. */
  final @Nullable HttpResponse head;

  /** Whether the response ends with this part. */
  final boolean last;

  private Runnable onWritten = () -> {};

  Response(HttpResponse head, Encoded content) {
    this(head, content, true);
  }

  Response(@Nullable HttpResponse head, Encoded content, boolean last) {
    super(content);
    this.head = head;
    this.last = last;
  }

  static Response of(FullHttpResponse whole) {
    return new Response(
        new DefaultHttpResponse(whole.protocolVersion(), whole.status(), whole.headers()),
        Encoded.of(ByteBufUtil.getBytes(whole.content())));
  }

  /** Sets what runs once this part has left. */
  Response then(Runnable action) {
    onWritten = action;
    return this;
  }

  @Override
  public boolean awaitsWrite() {
    return true;
  }

  @Override
  public void written() {
    onWritten.run();
  }
}
