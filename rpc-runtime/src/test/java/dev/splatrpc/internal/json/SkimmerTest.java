package dev.splatrpc.internal.json;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.RpcException;
import dev.splatrpc.internal.memory.Budget;
import dev.splatrpc.internal.memory.Charge;
import dev.splatrpc.internal.message.FrameBuffer;
import dev.splatrpc.internal.thread.Simulator;
import dev.splatrpc.internal.value.Limits;
import io.netty.buffer.Unpooled;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Skimming must find what a look at every byte does. */
class SkimmerTest {
  private static final List<String> PARTS =
      List.of(
          "\"",
          "\"",
          "{",
          "}",
          "[",
          "]",
          "\\",
          "\\uD",
          "\\ud",
          "\n",
          "\n{",
          "\n[",
          ":",
          ",",
          "NaN",
          "        ",
          "\"a name\":",
          "\"{text]\"",
          "1234567890",
          "true");

  private final Random random = new Random(1);

  private String text() {
    StringBuilder text = new StringBuilder();
    for (int i = random.nextInt(40); i >= 0; i--) {
      int part = random.nextInt(PARTS.size() + 2);
      text.append(part < PARTS.size() ? PARTS.get(part) : (char) random.nextInt(256));
    }
    return text.toString();
  }

  @Test
  void itPassesNothingThatMattersAndKnowsWhereItIs() {
    for (int round = 0; round < 20_000; round++) {
      String text = text();
      Skimmer skimmer = new Skimmer(text.getBytes(ISO_8859_1));
      int from = random.nextInt(text.length());
      int stop = skimmer.skim(from, text.length());
      assertThat(stop).isBetween(from, text.length() - 1);
      String passed = text.substring(from, stop);
      String outside = passed.replaceAll("\"[^\"]*\"", "");
      assertThat(passed).doesNotContain("\\", "\n");
      assertThat(outside).as(text).doesNotContainPattern("^[^\"]*[\\[\\]{}A-Z]");
      assertThat(skimmer.isInString()).as(text).isEqualTo(outside.contains("\""));
    }
  }

  @Test
  void itPassesAllElse() {
    String text = "\"a[\":-1.5e3, \"{Né}\":true,\t\"\":false,\"b\":null}        ";
    assertThat(new Skimmer(text.getBytes(ISO_8859_1)).skim(0, text.length()))
        .isEqualTo(text.lastIndexOf('}'));
  }

  @Test
  void aStopAtTheFirstByteIsOutsideAnyString() {
    String text = "\"\\n\"]]]]]]]]]]";
    Skimmer skimmer = new Skimmer(text.getBytes(ISO_8859_1));
    assertThat(skimmer.skim(0, text.length())).isEqualTo(1);
    assertThat(skimmer.isInString()).isTrue();
    assertThat(skimmer.skim(4, text.length())).isEqualTo(4);
    assertThat(skimmer.isInString()).isFalse();
  }

  @Test
  void itFindsTheEscapeOfASurrogateAnywhere() {
    for (int round = 0; round < 20_000; round++) {
      String text = text();
      int end = random.nextInt(text.length()) + 1;
      int from = random.nextInt(end);
      String part = text.substring(from, end);
      assertThat(new Skimmer(text.getBytes(ISO_8859_1)).mayEscapeSurrogate(from, end))
          .as(part)
          .isEqualTo(part.contains("\\ud") || part.contains("\\uD"));
    }
  }

  @Test
  void framesAreTheSameAsWhenTheirBytesComeOneByOne() {
    for (int round = 0; round < 5_000; round++) {
      byte[] text = ("{" + text() + "\n[" + text()).getBytes(ISO_8859_1);
      assertThat(frames(text, 9 + random.nextInt(text.length))).isEqualTo(frames(text, 1));
    }
  }

  private static List<String> frames(byte[] text, int step) {
    List<String> frames = new ArrayList<>();
    FrameBuffer.Listener listener =
        new FrameBuffer.Listener() {
          @Override
          public void frame(byte[] frame, Charge charge) {
            frames.add(new String(frame, ISO_8859_1));
          }

          @Override
          public void refused(byte[] prefix, RpcException error) {
            throw error;
          }
        };
    Simulator simulator = new Simulator(1);
    Budget budget = new Budget(Limits.DEFAULTS, simulator, simulator);
    JsonFramer framer =
        new JsonFramer(new FrameBuffer(Limits.DEFAULTS, budget.open(() -> {}), listener));
    for (int at = 0; at < text.length; at += step) {
      framer.decode(Unpooled.wrappedBuffer(text, at, Math.min(step, text.length - at)));
    }
    framer.endOfInput();
    return frames;
  }
}
