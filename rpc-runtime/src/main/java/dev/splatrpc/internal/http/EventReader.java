package dev.splatrpc.internal.http;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.splatrpc.RpcException;
import dev.splatrpc.internal.connection.Connection;
import dev.splatrpc.internal.json.JsonFormat;
import dev.splatrpc.internal.memory.Charge;
import dev.splatrpc.internal.message.FrameBuffer;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.message.Slice;
import dev.splatrpc.internal.stream.PushedItems;
import io.netty.buffer.ByteBuf;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.util.ByteProcessor;
import java.util.Locale;

/**
 * Reads a response of server-sent events into a stream's items. Only the event named {@code end}
 * makes the stream whole. It is used on the socket's loop.
 */
final class EventReader implements FrameBuffer.Listener {
  /** The parts of a line. Its field's name lasts up to a colon, and one space may follow that. */
  private enum Place {
    NAME,
    AFTER_COLON,
    VALUE
  }

  /** Longer than any name of a field, or of an event, that means something here. */
  private static final int MAX_NAME_CHARS = 8;

  private static final byte[] NEWLINE = {'\n'};

  final PushedItems items;

  /** The data of the event that is arriving. */
  final FrameBuffer data;

  private final JsonFormat format;
  private final StringBuilder field = new StringBuilder();
  private final StringBuilder event = new StringBuilder();
  private Place place = Place.NAME;
  private boolean hasData;
  private boolean afterCarriageReturn;

  EventReader(Connection connection, JsonFormat format, Runnable hangUp) {
    this.format = format;
    items = new PushedItems(connection, hangUp);
    data = connection.arrivals().newBuffer(this);
  }

  static boolean isEventStream(HttpResponse response) {
    String type = response.headers().get(HttpHeaderNames.CONTENT_TYPE, "");
    return response.status().code() == 200
        && type.toLowerCase(Locale.ROOT).startsWith(EventWriter.CONTENT_TYPE);
  }

  void read(ByteBuf bytes) {
    while (bytes.isReadable()) {
      byte next = bytes.getByte(bytes.readerIndex());
      if (next != '\r' && next != '\n') {
        readInLine(bytes, next);
      } else if (bytes.readByte() == '\r' || !afterCarriageReturn) {
        endLine();
      }
      afterCarriageReturn = next == '\r';
    }
    items.deliver();
  }

  private void readInLine(ByteBuf bytes, byte next) {
    if (place == Place.NAME) {
      bytes.skipBytes(1);
      if (next == ':') {
        startValue();
      } else if (field.length() < MAX_NAME_CHARS) {
        field.append((char) next);
      }
    } else if (place == Place.AFTER_COLON) {
      bytes.skipBytes(next == ' ' ? 1 : 0);
      place = Place.VALUE;
    } else {
      int end = bytes.forEachByte(ByteProcessor.FIND_CRLF);
      readValue(bytes.readSlice(end < 0 ? bytes.readableBytes() : end - bytes.readerIndex()));
    }
  }

  private void startValue() {
    place = Place.AFTER_COLON;
    if ("data".contentEquals(field)) {
      data.append(NEWLINE, 0, hasData ? 1 : 0);
      hasData = true;
    }
  }

  private void readValue(ByteBuf piece) {
    if ("data".contentEquals(field)) {
      data.append(piece);
    } else if ("event".contentEquals(field) && event.length() < MAX_NAME_CHARS) {
      event.append(piece.toString(US_ASCII));
    }
  }

  private void endLine() {
    if (place == Place.NAME && field.isEmpty()) {
      if (hasData) {
        data.end();
      }
      hasData = false;
      event.setLength(0);
    }
    field.setLength(0);
    place = Place.NAME;
  }

  @Override
  public void frame(byte[] json, Charge charge) {
    try {
      switch (event.toString()) {
        case "", "message" -> items.add(new Slice(format, json, 0, json.length));
        case "end", "error" -> {
          Message answer = format.decode(json, charge).messages().get(0);
          items.end(answer instanceof Message.Request ? null : answer);
        }
        default -> {}
      }
    } finally {
      charge.release();
    }
  }

  @Override
  public void refused(byte[] prefix, RpcException error) {
    items.end(new Message.Invalid(Message.NULL_ID, error, true));
  }
}
