package dev.splatrpc.internal.json;

import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import dev.splatrpc.internal.message.Utf8Source;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.util.function.Consumer;

/** Makes readers that take just what RFC 8259 allows, with whichever Gson the application has. */
final class StrictReaders {
  /** Since Gson 2.11. */
  private static final boolean HAS_STRICTNESS = links(StrictReaders::beStrict);

  /** Since Gson 2.12. */
  private static final boolean HAS_NESTING_LIMIT = links(StrictReaders::liftNestingLimit);

  private static final boolean READS_WIDE_NUMBERS = readsWideNumbers();

  private static final String ADVICE =
      HAS_STRICTNESS
          ? "Use JsonReader.setStrictness(Strictness.LENIENT) to accept "
          : "Use JsonReader.setLenient(true) to accept ";

  private StrictReaders() {}

  static JsonReader of(Utf8Source source) {
    // A newer Gson, when strict, refuses half a surrogate pair, which the RFC's grammar allows.
    boolean strict =
        HAS_STRICTNESS && !new Skimmer(source.bytes).mayEscapeSurrogate(source.start, source.end);
    Reader text = strict ? source : new StrictText(source);
    JsonReader json =
        READS_WIDE_NUMBERS || !source.hasDigitsInARow(WideNumberReader.DIGITS)
            ? new JsonReader(text)
            : new WideNumberReader(text);
    if (strict) {
      beStrict(json);
    }
    if (HAS_NESTING_LIMIT) {
      liftNestingLimit(json);
    }
    return json;
  }

  /** Takes out of Gson's message the advice that no caller can follow. */
  static String withoutAdvice(String message) {
    return message.replace(ADVICE, "");
  }

  private static void beStrict(JsonReader json) {
    json.setStrictness(Strictness.STRICT);
  }

  /** We count the levels ourselves. */
  private static void liftNestingLimit(JsonReader json) {
    json.setNestingLimit(Integer.MAX_VALUE);
  }

  private static boolean readsWideNumbers() {
    try {
      // Ten times 2^64.
      return new JsonReader(new StringReader("184467440737095516160")).peek() == JsonToken.NUMBER;
    } catch (IOException refused) {
      return false;
    }
  }

  private static boolean links(Consumer<JsonReader> setting) {
    try {
      setting.accept(new JsonReader(Reader.nullReader()));
      return true;
    } catch (LinkageError older) {
      return false;
    }
  }
}
