package dev.splatrpc.stress;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.Limit;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.internal.json.JsonFormat;
import dev.splatrpc.internal.message.Format;
import dev.splatrpc.internal.message.Frame;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.message.Slice;
import dev.splatrpc.internal.msgpack.CompactFormat;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.xmlrpc.XmlRpcFormat;
import dev.splatrpc.testing.Transport;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Each protocol as bytes on a plain socket, for clients that misbehave. */
enum Raw {
  TCP,
  SPLAT,
  WEBSOCKET,
  HTTP,
  XML_RPC;

  private static final Limits ANY_SIZE = Limits.DEFAULTS.with(Limit.MESSAGE_BYTES, 1 << 30);

  /**
   * Connects with a small receive buffer, so that the kernel hides little of a client's deafness.
   */
  Socket connect(int port) throws IOException {
    Socket socket = new Socket();
    socket.setReceiveBufferSize(16 << 10);
    socket.setSoTimeout(60_000);
    socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
    if (this == SPLAT) {
      socket.getOutputStream().write("\u00c1SPL\2".getBytes(ISO_8859_1));
      socket.getInputStream().skipNBytes(5);
    } else if (this == WEBSOCKET) {
      socket
          .getOutputStream()
          .write(
"""
GET / HTTP/1.1
Host: localhost
Upgrade: websocket
Connection: Upgrade
Sec-WebSocket-Version: 13
Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==

"""
                  .replace("\n", "\r\n")
                  .getBytes(UTF_8));
      readUntil(socket, "\r\n\r\n");
    }
    return socket;
  }

  /**
   * Reads until the text so far ends with a match, and returns its end. Fails if the connection
   * closes first.
   */
  static String readUntil(Socket socket, String regex) throws IOException {
    Pattern end = Pattern.compile("(" + regex + ")\\z");
    StringBuilder text = new StringBuilder();
    while (!end.matcher(text).find()) {
      int b = socket.getInputStream().read();
      assertThat(b).as("a byte after %s", text).isNotNegative();
      text.append((char) b).delete(0, Math.max(0, text.length() - 600));
    }
    return text.toString();
  }

  byte[] call(long id, String method, List<?> params) {
    return call(id, method, params, Map.of());
  }

  byte[] call(long id, String method, List<?> params, Map<String, String> meta) {
    if (this == SPLAT) {
      // By hand, so that the method's name is spelled out and needs no definition.
      Slice request =
          (Slice)
              new CompactFormat(ANY_SIZE)
                  .payload(Codecs.OBJECT, List.of(0, id, method, meta, params));
      return framed(
          Arrays.copyOfRange(request.bytes, request.offset, request.offset + request.length));
    }
    Format format =
        this == XML_RPC
            ? new XmlRpcFormat(ANY_SIZE, true, true, true, ZoneOffset.UTC)
            : new JsonFormat(ANY_SIZE);
    return framed(
        format
            .encode(
                Frame.of(
                    new Message.Request(id, method, format.payload(Codecs.OBJECT, params), meta)))
            .toArray());
  }

  byte[] framed(byte[] body) {
    ByteBuffer out = ByteBuffer.allocate(body.length + 100);
    switch (this) {
      case TCP -> out.put((byte) '\n');
      case SPLAT -> out.putInt(body.length);
      // One final text frame, with a mask of zeros.
      case WEBSOCKET -> out.put((byte) 0x81).put((byte) 0xff).putLong(body.length).putInt(0);
      case HTTP, XML_RPC ->
          out.put(
              ("POST / HTTP/1.1\r\nHost: localhost\r\nContent-Length: " + body.length + "\r\n\r\n")
                  .getBytes(UTF_8));
    }
    return Arrays.copyOf(out.put(body).array(), out.position());
  }

  Transport transport() {
    return Transport.valueOf(name());
  }
}
