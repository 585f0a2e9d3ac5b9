package dev.splatrpc.internal.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.stream.JsonReader;
import dev.splatrpc.internal.message.Utf8Source;
import java.io.IOException;
import java.io.StringReader;
import java.util.List;
import org.junit.jupiter.api.Test;

class WideNumberReaderTest {
  private static final String WRAPS = "184467440737095516160";

  @Test
  void everyNumberComesBackAsItWasWritten() throws IOException {
    List<String> numbers =
        List.of("0", WRAPS, "-0", "-" + WRAPS + ".5E-3", "0." + WRAPS, "1" + "0".repeat(900), "7");
    String item = "true,\"\\\"" + WRAPS + "\\\\\"," + String.join(",", numbers);
    JsonReader json = new WideNumberReader(new StringReader("[" + item + "," + item + "]"));
    json.beginArray();
    for (int round = 0; round < 2; round++) {
      assertThat(json.nextBoolean()).isTrue();
      assertThat(json.nextString()).isEqualTo('"' + WRAPS + '\\');
      for (String number : numbers) {
        assertThat(json.nextString()).isEqualTo(number);
      }
    }
    json.endArray();
  }

  @Test
  void aWideNumberIsNoticedWhereverItLies() {
    for (int before = 0; before < 50; before++) {
      byte[] text = ("1,".repeat(before).substring(before) + WRAPS).getBytes(UTF_8);
      assertThat(new Utf8Source(text, 0, text.length).hasDigitsInARow(WideNumberReader.DIGITS))
          .isTrue();
      assertThat(new Utf8Source(text, 0, text.length - 1).hasDigitsInARow(WideNumberReader.DIGITS))
          .isFalse();
    }
  }
}
