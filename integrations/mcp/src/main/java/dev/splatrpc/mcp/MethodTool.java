package dev.splatrpc.mcp;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.Signature;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.spi.Packer;
import io.modelcontextprotocol.common.McpTransportContext;
import io.modelcontextprotocol.server.McpServerFeatures.AsyncToolSpecification;
import io.modelcontextprotocol.spec.McpSchema.CallToolResult;
import io.modelcontextprotocol.spec.McpSchema.Tool;
import io.modelcontextprotocol.spec.McpSchema.ToolAnnotations;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import reactor.core.publisher.Mono;

/** One method as a tool. */
final class MethodTool {
  private final RpcChannel channel;
  private final JsonObject method;
  private final Inputs inputs;
  private final Outputs outputs;
  private final Signature<JsonElement> signature;

  MethodTool(RpcChannel channel, ServiceDocument document, String name) {
    this.channel = channel;
    method = document.method(name);
    if (hasStream(method)) {
      throw new IllegalArgumentException(
          "'%s' of %s takes or returns a stream, and a tool has one request and one answer. Offer a method with a list instead"
              .formatted(name, document.service().getName()));
    }
    inputs = new Inputs(method, document.schemas());
    outputs = new Outputs(method, document.schemas());
    Signature.Builder builder = inputs.signature();
    long timeout = document.timeoutMillis(name);
    if (timeout > 0) {
      builder.timeoutMillis(timeout);
    }
    if (Json.isTrue(method, "x-idempotent")) {
      builder.idempotent();
    }
    // A notification is sent as a request too. Else its refusal would look like success, it could
    // not be cancelled, and it would hold up the calls of all who share the channel.
    signature = builder.returning(Codecs.nullable(Codecs.JSON));
  }

  private static boolean hasStream(JsonObject method) {
    List<JsonObject> values = new ArrayList<>(Json.objects(method, "params"));
    if (method.get("result") instanceof JsonObject result) {
      values.add(result);
    }
    return values.stream()
        .map(value -> value.getAsJsonObject("schema"))
        .flatMap(schema -> Stream.concat(Stream.of(schema), Json.objects(schema, "anyOf").stream()))
        .anyMatch(schema -> schema.has("x-stream"));
  }

  AsyncToolSpecification named(String name) {
    Tool.Builder tool = Tool.builder(name, inputs.schema);
    String description = description();
    if (!description.isEmpty()) {
      tool.description(description);
    }
    if (outputs.schema != null) {
      tool.outputSchema(outputs.schema);
    }
    if (Json.isTrue(method, "x-idempotent")) {
      tool.annotations(ToolAnnotations.builder().idempotentHint(true).build());
    }
    return new AsyncToolSpecification(
        tool.build(),
        (exchange, request) ->
            call(exchange.transportContext(), requireNonNullElse(request.arguments(), Map.of())));
  }

  /** Has what a model is not shown, as the output schema, or what model APIs refuse in a schema. */
  private String description() {
    List<String> parts = new ArrayList<>();
    String javadoc = Json.text(method, "description");
    if (Json.isTrue(method, "deprecated") && !javadoc.contains("Deprecated: ")) {
      parts.add("Deprecated.");
    }
    parts.add(javadoc);
    for (JsonElement group : Json.items(method, "x-exactly-one")) {
      parts.add(
          group.getAsJsonArray().asList().stream()
              .map(JsonElement::getAsString)
              .collect(joining("`, `", "Give exactly one of `", "`.")));
    }
    if (method.get("x-kwargs") instanceof JsonObject kwargs) {
      String text = Json.text(kwargs, "description");
      parts.add(
          "Takes further arguments of any name ("
              + Json.text(kwargs, "name")
              + (text.isEmpty() ? ")." : "): " + text));
    }
    if (method.get("result") instanceof JsonObject result && result.has("description")) {
      parts.add("Returns: " + Json.text(result, "description"));
    }
    if (!Json.items(method, "errors").isEmpty()) {
      parts.add(
          Json.objects(method, "errors").stream()
              .map(error -> Json.text(error, "message"))
              .collect(joining(", ", "May fail with: ", ".")));
    }
    return parts.stream().filter(part -> !part.isEmpty()).collect(joining("\n\n"));
  }

  /** Cancelling the subscription cancels the future, and that cancels the call. */
  private Mono<CallToolResult> call(McpTransportContext context, Map<String, Object> arguments) {
    Mono<CallToolResult> result =
        Mono.fromFuture(
                () ->
                    Packer.of(asCaller(context), signature)
                        .put(inputs.argument(arguments))
                        .callAsync())
            .map(outputs::result)
            .switchIfEmpty(Mono.fromSupplier(() -> outputs.result(null)))
            .onErrorResume(failure -> Mono.just(Failures.of(method, failure)));
    return context.get(OpenRequests.KEY) instanceof OpenRequests.Request request
        ? request.untilCancelled(result)
        : result;
  }

  private RpcChannel asCaller(McpTransportContext context) {
    if (context.get(Caller.KEY) instanceof Caller caller) {
      return caller.viewOf(channel);
    }
    return context.get(McpTools.AUTHORIZATION) instanceof String credentials
        ? Caller.withAuthorization(channel, credentials)
        : channel;
  }
}
