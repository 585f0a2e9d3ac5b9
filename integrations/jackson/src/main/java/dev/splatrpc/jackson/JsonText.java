package dev.splatrpc.jackson;

import static java.util.stream.Collectors.joining;

import com.google.gson.JsonParser;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.codec.ValueWriter;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Passes a value between the wire and a mapper as JSON text, which works in every format. */
final class JsonText {
  private JsonText() {}

  static String read(ValueReader in) {
    return Codecs.JSON.read(in).toString();
  }

  static void write(ValueWriter out, String json) {
    Codecs.JSON.write(out, JsonParser.parseString(json));
  }

  /** The mapper's own message names classes, so it stays in the cause, which no caller sees. */
  static CodecException refusal(Exception failure, Stream<String> path) {
    String at = path.collect(joining());
    Throwable cause = failure.getCause();
    return new CodecException(
        (cause instanceof IllegalArgumentException && cause.getMessage() != null
                ? cause.getMessage()
                : "its ObjectMapper refused it")
            + (at.isEmpty() ? "" : ", at " + at),
        failure);
  }

  static String step(@Nullable String name, int index) {
    return name != null ? "." + name : "[" + index + "]";
  }
}
