package dev.splatrpc.mcp;

import static java.util.Objects.requireNonNullElse;

import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import io.modelcontextprotocol.spec.McpSchema.CallToolResult;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A tool's result and its schema. MCP wants an object, so any other value is wrapped in one. */
final class Outputs {
  private static final String WRAPPER = "result";

  private final boolean wrapped;

  /** Null for a method that returns nothing. */
  final @Nullable Map<String, Object> schema;

  Outputs(JsonObject method, JsonObject named) {
    if (!(method.get("result") instanceof JsonObject result)
        || isAlwaysNull(result.getAsJsonObject("schema"))) {
      wrapped = false;
      schema = null;
      return;
    }
    JsonObject root = Schemas.resolved(result.getAsJsonObject("schema"), named);
    wrapped = !Json.text(root, "type").equals("object");
    if (wrapped) {
      root = Schemas.object();
      root.getAsJsonObject("properties").add(WRAPPER, Schemas.of(result));
      root.getAsJsonArray("required").add(WRAPPER);
    }
    schema = Schemas.standalone(root, named, Schemas.Side.OUTPUT);
  }

  private static boolean isAlwaysNull(JsonObject schema) {
    List<JsonElement> types = Json.items(schema, "type");
    List<JsonObject> choices = Json.objects(schema, "anyOf");
    return Json.text(schema, "type").equals("null")
        || (!types.isEmpty() && types.stream().allMatch(type -> type.getAsString().equals("null")))
        || (!choices.isEmpty() && choices.stream().allMatch(Outputs::isAlwaysNull));
  }

  /** The text repeats the value, for clients that show a model nothing else. */
  CallToolResult result(@Nullable JsonElement value) {
    CallToolResult.Builder result = CallToolResult.builder().isError(false);
    if (schema == null) {
      return result.addTextContent("Done.").build();
    }
    JsonObject content = new JsonObject();
    if (wrapped) {
      content.add(WRAPPER, value);
    } else {
      content = requireNonNullElse(value, JsonNull.INSTANCE).getAsJsonObject();
    }
    return result.addTextContent(content.toString()).structuredContent(Json.plain(content)).build();
  }
}
