package dev.splatrpc.mcp;

import io.modelcontextprotocol.json.schema.JsonSchemaValidator;
import io.modelcontextprotocol.json.schema.jackson3.DefaultJsonSchemaValidator;
import io.modelcontextprotocol.server.McpServerFeatures.AsyncToolSpecification;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Has the SDK check the values of a user's own tools, and not of ours. A service's binder speaks
 * after its guards, names the argument, and lets interceptors see the call; the SDK does none of
 * that for us.
 */
final class ForeignValidator implements JsonSchemaValidator {
  private final JsonSchemaValidator usual = new DefaultJsonSchemaValidator();
  private final Set<Object> ours = Collections.newSetFromMap(new IdentityHashMap<>());

  ForeignValidator(List<AsyncToolSpecification> tools) {
    for (AsyncToolSpecification each : tools) {
      ours.add(each.tool().inputSchema());
      ours.add(each.tool().outputSchema());
    }
  }

  @Override
  public ValidationResponse validate(Map<String, Object> schema, Object value) {
    return ours.contains(schema) ? ValidationResponse.asValid(null) : usual.validate(schema, value);
  }

  @Override
  public ValidationResponse validateSchema(Map<String, Object> schema) {
    return usual.validateSchema(schema);
  }
}
