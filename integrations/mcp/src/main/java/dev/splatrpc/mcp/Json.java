package dev.splatrpc.mcp;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import io.modelcontextprotocol.json.McpJsonMapper;
import io.modelcontextprotocol.json.jackson3.JacksonMcpJsonMapper;
import io.modelcontextprotocol.spec.McpError;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.json.JsonWriteFeature;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.module.SimpleModule;

/** The runtime's JSON is Gson's trees, and the SDK's is maps and lists that Jackson writes. */
final class Json {
  static final JsonMapper MAPPER =
      JsonMapper.builder()
          .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          // Half a surrogate pair has no UTF-8.
          .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
          .addModule(new SimpleModule().addSerializer(McpError.class, new ErrorWriter()))
          .build();

  /** The SDK's own mapper reads every fraction as a double. */
  static final McpJsonMapper FOR_SDK = new JacksonMcpJsonMapper(MAPPER);

  /** The SDK's servlet sends the exception itself, which would show its stack trace. */
  private static final class ErrorWriter extends ValueSerializer<McpError> {
    @Override
    public void serialize(McpError error, JsonGenerator out, SerializationContext context) {
      context.writeValue(out, Map.of("jsonrpc", "2.0", "error", error.getJsonRpcError()));
    }
  }

  private Json() {}

  static Map<String, Object> plain(JsonObject object) {
    Map<String, @Nullable Object> members = new LinkedHashMap<>();
    object.asMap().forEach((name, value) -> members.put(name, plainValue(value)));
    return members;
  }

  private static @Nullable Object plainValue(JsonElement value) {
    if (value instanceof JsonObject object) {
      return plain(object);
    } else if (value instanceof JsonArray array) {
      return array.asList().stream().map(Json::plainValue).toList();
    } else if (!(value instanceof JsonPrimitive scalar)) {
      return null;
    } else if (scalar.isNumber()) {
      return new BigDecimal(scalar.getAsString());
    } else {
      return scalar.isBoolean() ? scalar.getAsBoolean() : scalar.getAsString();
    }
  }

  /** Returns a member that is a string, or else an empty one. */
  static String text(JsonObject object, String name) {
    return object.get(name) instanceof JsonPrimitive text && text.isString()
        ? text.getAsString()
        : "";
  }

  static boolean isTrue(JsonObject object, String name) {
    return new JsonPrimitive(true).equals(object.get(name));
  }

  /** Returns the items of a member that is an array, or else none. */
  static List<JsonElement> items(JsonObject object, String name) {
    return object.get(name) instanceof JsonArray array ? array.asList() : List.of();
  }

  static List<JsonObject> objects(JsonObject object, String name) {
    return items(object, name).stream().map(JsonElement::getAsJsonObject).toList();
  }
}
