package dev.splatrpc.internal.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.LastHttpContent;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RequestDecoderTest {
  private static final String REQUESTS =
      """
      POST http://[::1]:1/a?b HTTP/1.1|Host: h%20|A: b| c|Content-Length: 2, 2||{}|\
      POST / HTTP/1.1|Host: h|Transfer-Encoding: chunked||1;a=b|{|01|}|0|T: u||\
      HEAD / HTTP/1.0||"""
          .replace("|", "\r\n");
  private static final String TELLING = "\r\n\0\t :,;%[0f";

  @Test
  void damagedRequestsThrowNothingAndDoNotDependOnTheCuts() {
    assertThat(read(REQUESTS.getBytes(ISO_8859_1), 1).split("<end>", -1)).hasSize(4);
    Random random = new Random(1);
    for (int i = 0; i < 2_000; i++) {
      byte[] bytes = REQUESTS.getBytes(ISO_8859_1);
      bytes[random.nextInt(bytes.length)] =
          (byte) (i % 2 == 0 ? random.nextInt() : TELLING.charAt(random.nextInt(TELLING.length())));
      assertThat(read(bytes, 1 + random.nextInt(40))).isEqualTo(read(bytes, bytes.length));
    }
  }

  private static String read(byte[] bytes, int pieceBytes) {
    EmbeddedChannel channel = new EmbeddedChannel(new RequestDecoder());
    for (int at = 0; at < bytes.length; at += pieceBytes) {
      channel.writeInbound(
          Unpooled.wrappedBuffer(bytes, at, Math.min(pieceBytes, bytes.length - at)));
    }
    StringBuilder seen = new StringBuilder();
    for (Object part : channel.inboundMessages()) {
      seen.append(part instanceof HttpContent piece ? piece.content().toString(ISO_8859_1) : part);
      seen.append(part instanceof LastHttpContent ? "<end>" : "");
    }
    channel.finishAndReleaseAll();
    return seen.toString();
  }
}
