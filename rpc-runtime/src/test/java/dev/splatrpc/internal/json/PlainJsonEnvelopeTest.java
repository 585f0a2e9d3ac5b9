package dev.splatrpc.internal.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.RpcException;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.internal.message.Frame;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.Meter;
import dev.splatrpc.internal.value.Payload;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The short cut finds the message that Gson does, or none. */
class PlainJsonEnvelopeTest {
  private static final List<String> FRAMES =
      List.of(
          "{\"jsonrpc\":\"2.0\",\"id\":7,\"method\":\"add\",\"params\":{\"a\":[1],\"b\":\"}\"}}",
          "{\"jsonrpc\":\"2.0\",\"id\":10,\"method\":\"\",\"params\":[]}",
          "{\"jsonrpc\":\"2.0\",\"id\":0,\"result\":1042}",
          "{\"jsonrpc\":\"2.0\",\"id\":123456789012345678,\"result\":[{},2.5]}");
  private static final List<String> INSERTS =
      List.of(
          "",
          "0",
          "9",
          "-",
          ".5",
          "e1",
          " ",
          "\"",
          "\\",
          "\\u0041",
          "\u00e9",
          "\n",
          "{",
          "}",
          "[",
          "]",
          "NaN,",
          ",\"error\":{}",
          "},\"id\":{");

  private final JsonFormat format = new JsonFormat(Limits.DEFAULTS);

  private static String describe(Message message) {
    String value;
    try {
      value = message.payload().read(Codecs.OBJECT, Meter.NONE).toString();
    } catch (RpcException | CodecException e) {
      value = e.toString();
    }
    return message.id()
        + (message instanceof Message.Request request
            ? " calls " + request.method() + " with "
            : " gets ")
        + value;
  }

  @Test
  void ourOwnFramesTakeTheShortCut() {
    Payload list = format.payload(Codecs.OBJECT, List.of(1));
    for (Message message :
        List.of(new Message.Request(1L, "add", list, Map.of()), new Message.Result(1L, list))) {
      assertThat(
              describe(PlainJsonEnvelope.read(format, format.encode(Frame.of(message)).toArray())))
          .isEqualTo(describe(message));
    }
  }

  @Test
  void aDamagedFrameIsReadAsGsonReadsItOrIsLeftToGson() {
    // This setting takes no short cut, and reads version 2.0 in the same way.
    JsonFormat general = new JsonFormat(Limits.DEFAULTS, JsonRpcVersions.PREFER_2);
    int taken = 0;
    for (String frame : FRAMES) {
      for (int at = 0; at <= frame.length(); at++) {
        for (String insert : INSERTS) {
          for (int rest : new int[] {at, Math.min(at + 1, frame.length()), frame.length()}) {
            String text = frame.substring(0, at) + insert + frame.substring(rest);
            Message plain = PlainJsonEnvelope.read(format, text.getBytes(UTF_8));
            if (plain != null) {
              taken++;
              assertThat(describe(plain))
                  .as(text)
                  .isEqualTo(
                      describe(general.decode(text.getBytes(UTF_8), Meter.NONE).messages().get(0)));
            }
          }
        }
      }
    }
    assertThat(taken).isGreaterThan(500);
  }
}
