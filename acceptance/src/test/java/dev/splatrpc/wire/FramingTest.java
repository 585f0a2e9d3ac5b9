package dev.splatrpc.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.Framing;
import dev.splatrpc.Limit;
import dev.splatrpc.internal.json.JsonFormat;
import dev.splatrpc.internal.message.Framer;
import dev.splatrpc.internal.msgpack.LengthFramer;
import dev.splatrpc.internal.value.Limits;
import org.junit.jupiter.api.Test;

class FramingTest {
  private static final Limits SMALL = Limits.DEFAULTS.with(Limit.MESSAGE_BYTES, 40);

  /** Cuts the input in three at every pair of points, and expects the same frames each time. */
  private static void assertFrames(Framer.Factory framing, String input, String... expected) {
    byte[] bytes = input.getBytes(ISO_8859_1);
    for (int first = 0; first <= bytes.length; first++) {
      for (int second = first; second <= bytes.length; second++) {
        assertThat(Frames.of(framing, SMALL, bytes, first, second))
            .as("cut at %d and %d", first, second)
            .containsExactly(expected);
      }
    }
  }

  @Test
  void jsonValuesNeedNothingBetweenThem() {
    assertFrames(
        JsonFormat.framer(Framing.NEWLINE),
        "\u00ef\u00bb\u00bf{\"a\":\"}\\\"\\\\\"}[1,{}]\r\n {\n\"b\":\n[\n{}]}",
        "{\"a\":\"}\\\"\\\\\"}",
        "[1,{}]",
        "{\n\"b\":\n[\n{}]}");
  }

  @Test
  void malformedJsonEndsWithItsLine() {
    assertFrames(
        JsonFormat.framer(Framing.NEWLINE),
        "junk\n{\"a\n{\"b\":[}x{}\n{\"c\":1\n{}{\"d\\\n[",
        "junk",
        "{\"a",
        "{\"b\":[}",
        "{\"c\":1\n",
        "{}",
        "{\"d\\",
        "[");
  }

  @Test
  void anOversizeFrameIsRefusedOnceAndSkipped() {
    String big = "[\"" + "x".repeat(40) + "\"]";
    assertFrames(JsonFormat.framer(Framing.NEWLINE), big + "{}", "-32054", "{}");
    assertFrames(
        JsonFormat.framer(Framing.CONTENT_LENGTH),
        "Content-Length: 44\r\n\r\n" + big + "content-length:2\nContent-Type: x\n\n{}",
        "-32054",
        "{}");
    assertFrames(
        LengthFramer::new,
        "\0\0\0," + big + "\0\0\0\2ab\0\0\0\0\0\0",
        "-32054",
        "ab",
        "",
        "-32700");
  }

  @Test
  void aHeaderWithNoLengthEndsTheConnection() {
    assertFrames(
        JsonFormat.framer(Framing.CONTENT_LENGTH), "Content-Length: -1\r\n\r\n{}", "-32700");
  }
}
