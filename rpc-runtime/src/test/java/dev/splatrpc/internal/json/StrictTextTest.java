package dev.splatrpc.internal.json;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Gson's legacy mode, which is all that its old versions have, against its strict one. */
class StrictTextTest {
  private static final String SOUND =
      "{\"A\\\"\":[true,false,null,-1.5E+3,2e1,\"\\\\\",\"\\u00eF'\\n\\/\"],\r\n\t\"\":\"TRUE é\"}";
  private static final String PIECES = "\"\\'uETRFNLAeG0 \n\t\0\037\177,:[]{}";

  @Test
  void readsTheSameTokensAndRefusesTheSameTexts() {
    Random random = new Random(1);
    int caughtByUsAlone = 0;
    for (int i = 0; i < 20_000; i++) {
      StringBuilder text = new StringBuilder(SOUND);
      for (int edits = random.nextInt(3); edits > 0; edits--) {
        int at = random.nextInt(text.length());
        char piece = PIECES.charAt(random.nextInt(PIECES.length()));
        text.replace(at, at + random.nextInt(2), String.valueOf(piece));
      }
      // The padding moves the end of Gson's buffer through the text.
      String json = " ".repeat(1024 - random.nextInt(SOUND.length())) + text;
      List<String> strict = tokens(new StringReader(json), Strictness.STRICT);
      assertThat(tokens(new StrictText(new StringReader(json)), Strictness.LEGACY_STRICT))
          .as("%s", text)
          .isEqualTo(strict);
      caughtByUsAlone +=
          tokens(new StringReader(json), Strictness.LEGACY_STRICT).equals(strict) ? 0 : 1;
    }
    assertThat(caughtByUsAlone).isPositive();
  }

  private static List<String> tokens(Reader text, Strictness strictness) {
    JsonReader json = new JsonReader(text);
    json.setStrictness(strictness);
    List<String> tokens = new ArrayList<>();
    try {
      for (JsonToken next = json.peek(); next != JsonToken.END_DOCUMENT; next = json.peek()) {
        tokens.add(next.name());
        switch (next) {
          case BEGIN_ARRAY -> json.beginArray();
          case BEGIN_OBJECT -> json.beginObject();
          case END_ARRAY -> json.endArray();
          case END_OBJECT -> json.endObject();
          case NAME -> tokens.add(json.nextName());
          case STRING, NUMBER -> tokens.add(json.nextString());
          default -> json.skipValue();
        }
      }
      return tokens;
    } catch (IOException refused) {
      return List.of("refused");
    }
  }
}
