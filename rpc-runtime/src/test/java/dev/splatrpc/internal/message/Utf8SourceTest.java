package dev.splatrpc.internal.message;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.CharacterCodingException;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class Utf8SourceTest {
  private static final String TEXT = "é\0a😀\0€😀😀b";

  private static void drain(byte[] bytes, int step, StringBuilder into)
      throws CharacterCodingException {
    Utf8Source source = new Utf8Source(bytes, 0, bytes.length);
    char[] room = new char[1 + step];
    for (int count; (count = source.read(room, 1, step)) >= 0; ) {
      into.append(room, 1, count);
    }
  }

  @Test
  void everyCharacterComesOutHoweverLittleRoomThereIs() throws CharacterCodingException {
    for (int step = 1; step <= TEXT.length(); step++) {
      StringBuilder read = new StringBuilder();
      drain(TEXT.getBytes(UTF_8), step, read);
      assertThat(read).hasToString(TEXT);
    }
  }

  @Test
  void whatComesBeforeAFaultIsReadFirst() {
    byte[] whole = (TEXT + "€").getBytes(UTF_8);
    for (int step : new int[] {1, 2, 3, 100}) {
      StringBuilder read = new StringBuilder();
      assertThatThrownBy(() -> drain(Arrays.copyOf(whole, whole.length - 1), step, read))
          .isInstanceOf(CharacterCodingException.class);
      assertThat(read).hasToString(TEXT);
    }
  }
}
