package dev.splatrpc.mcp;

import static java.lang.System.Logger.Level.WARNING;

import com.google.gson.JsonObject;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcException.Delivery;
import io.modelcontextprotocol.spec.McpSchema.CallToolResult;
import java.util.Map;
import java.util.Set;
import tools.jackson.core.json.JsonWriteFeature;

/** Tells a model why a call failed, and whether to try again. */
final class Failures {
  static final System.Logger LOG = System.getLogger("dev.splatrpc.mcp");

  private static final String INTERNAL = "The tool failed with an internal error.";

  private static final Set<String> LIMITS_ON_STARTING =
      Set.of("CALLS_IN_FLIGHT", "CONNECTIONS", "QUEUED_BYTES", "QUEUED_CALLS");

  private Failures() {}

  static CallToolResult of(JsonObject method, Throwable failure) {
    return CallToolResult.builder().isError(true).addTextContent(text(method, failure)).build();
  }

  private static String text(JsonObject method, Throwable failure) {
    if (!(failure instanceof RpcException error)) {
      return withheld(method, failure, INTERNAL);
    }
    boolean answered = error.delivery() == Delivery.ANSWERED;
    for (JsonObject declared : Json.objects(method, "errors")) {
      if (answered && declared.get("code").getAsInt() == error.code()) {
        return told(Json.text(declared, "message"), error);
      }
    }
    String outcome = didNotRun(error) ? " The call did not run." : " The call may have run.";
    return switch (error.code()) {
      case RpcException.INVALID_PARAMS -> told("Invalid arguments", error);
      case RpcException.LIMIT_EXCEEDED -> told("Past a limit", error) + "\n" + outcome.strip();
      case RpcException.FORBIDDEN -> told("Forbidden", error);
      case RpcException.OVERLOADED ->
          "The service is overloaded." + outcome + (didNotRun(error) ? " Try again later." : "");
      case RpcException.DEADLINE_EXCEEDED -> "The deadline passed." + outcome;
      case RpcException.CANCELLED -> "The service cancelled the call." + outcome;
      case RpcException.UNAVAILABLE ->
          withheld(method, error, "The service could not be reached." + outcome);
      case RpcException.INTERNAL_ERROR -> withheld(method, error, INTERNAL);
      default -> {
        String name =
            error.code() == RpcException.UNAUTHENTICATED
                ? "Unauthenticated"
                : "Error " + error.code();
        yield answered ? told(name, error) : withheld(method, error, name + "." + outcome);
      }
    };
  }

  /** A limit on size or memory may have been met by the result, after the handler had run. */
  private static boolean didNotRun(RpcException error) {
    return error.delivery() == Delivery.NOT_SENT
        || (error.code() == RpcException.OVERLOADED
            && error.data() instanceof Map<?, ?> data
            && LIMITS_ON_STARTING.contains(String.valueOf(data.get("limit"))));
  }

  private static String told(String name, RpcException error) {
    String message = error.getMessage();
    String text = message.isEmpty() || message.equals(name) ? name : name + ": " + message;
    return error.data() == null || Map.of().equals(error.data())
        ? text
        : text
            + "\nData: "
            + Json.MAPPER
                .writer()
                .without(JsonWriteFeature.ESCAPE_NON_ASCII)
                .writeValueAsString(error.data());
  }

  /** Such a failure's own text may name hosts, files or secrets, so only the log has it. */
  private static String withheld(JsonObject method, Throwable failure, String text) {
    LOG.log(WARNING, "A tool's call of " + Json.text(method, "name") + " failed", failure);
    return text;
  }
}
