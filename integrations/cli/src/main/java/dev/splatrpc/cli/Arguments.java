package dev.splatrpc.cli;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.Signature;
import dev.splatrpc.annotations.ParamsForm;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.spi.Partial;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The arguments of one call, gathered from JSON and from the words of the command line. */
final class Arguments {
  private static final Pattern NAMED =
      Pattern.compile("(?s)([\\p{L}_$][\\p{L}\\p{N}_$.-]*)?(:?)=(.*)");

  private final List<JsonElement> positional = new ArrayList<>();
  private final Map<String, JsonElement> named = new LinkedHashMap<>();
  private final Method method;
  private boolean afterNamedWord;

  Arguments(Method method) {
    this.method = method;
  }

  /** Adds the items of an array by position, or the members of an object by name. */
  void addJson(JsonElement params) {
    if (params instanceof JsonArray array) {
      array.forEach(this::add);
    } else if (params instanceof JsonObject object) {
      object.asMap().forEach(this::add);
    } else {
      throw new IllegalArgumentException("--json takes an array or an object");
    }
  }

  void addWord(String word) {
    if (word.indexOf('\uFFFD') >= 0) {
      throw new IllegalArgumentException(
          "Java could not decode '"
              + word
              + "'. Set a UTF-8 locale, such as LC_ALL=C.UTF-8, or use --json");
    }
    Matcher parts = NAMED.matcher(word);
    boolean marked = parts.matches() && !isPaddedBase64(word);
    String name = marked ? parts.group(1) : null;
    String text = marked ? parts.group(3) : word;
    Schema type = name == null ? method.typeAt(positional.size()) : method.typeOf(name);
    JsonElement value =
        marked && !parts.group(2).isEmpty() ? Json.parse(text, "'" + word + "'") : type.read(text);
    if (name != null) {
      afterNamedWord = true;
      add(name, value);
    } else if (afterNamedWord) {
      throw new IllegalArgumentException(
          "The positional argument '"
              + word
              + "' follows a named one. Start a positional value with = if it contains one");
    } else {
      add(value);
    }
  }

  /**
   * Returns whether a word such as {@code AP8=} is positional base64, and not a name with an empty
   * value.
   */
  private boolean isPaddedBase64(String word) {
    return word.matches("\\w+==?")
        && !afterNamedWord
        && method.typeAt(positional.size()).isBytes()
        && !method.hasParam(word.replace("=", ""));
  }

  private void add(JsonElement value) {
    positional.add(onWire(value, method.typeAt(positional.size())));
  }

  private void add(String name, JsonElement value) {
    if (named.put(name, onWire(value, method.typeOf(name))) != null) {
      throw new IllegalArgumentException("The argument '" + name + "' is given twice");
    }
  }

  /** An array for a stream argument is sent as a stream that is complete. */
  private static JsonElement onWire(JsonElement value, Schema type) {
    return type.isStream() && value.isJsonArray() ? Json.of(Map.of("values", value)) : value;
  }

  /**
   * Names the positional arguments, if the server is another library's and the call needs names.
   */
  void fitForeignServer() {
    List<JsonObject> params = method.positional();
    boolean needsNames =
        !named.isEmpty() || Json.text(method.json(), "paramStructure").equals("by-name");
    if (method.isForeign() && needsNames && positional.size() <= params.size()) {
      for (int i = 0; i < positional.size(); i++) {
        add(Json.text(params.get(i), "name"), positional.get(i));
      }
      positional.clear();
    }
  }

  /**
   * A call with no arguments has no {@code params}, unless those are one argument that is empty.
   */
  private boolean isEmptyWhole() {
    return method.whole().isPresent() && positional.isEmpty() && named.isEmpty();
  }

  /** Gives a signature the parameters that {@link #send} fills. */
  Signature.Builder declare(Signature.Builder signature) {
    return isEmptyWhole()
        ? signature.param("params", Codecs.JSON).form(ParamsForm.WHOLE)
        : signature.variadic("*", Codecs.list(Codecs.JSON)).kwargs("**", Codecs.JSON);
  }

  <R> R send(RpcChannel channel, Signature<R> signature) {
    Partial<R> call = Partial.of(channel, signature);
    boolean byPosition = Json.text(method.json(), "paramStructure").equals("by-position");
    return (isEmptyWhole()
            ? call.with(0, byPosition ? new JsonArray() : new JsonObject())
            : call.with(0, positional).kwargs(named))
        .call();
  }
}
