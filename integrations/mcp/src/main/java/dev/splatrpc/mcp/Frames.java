package dev.splatrpc.mcp;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.modelcontextprotocol.spec.McpSchema.ErrorCodes;
import io.modelcontextprotocol.spec.McpSchema.JSONRPCMessage;
import io.modelcontextprotocol.spec.McpSchema.JSONRPCNotification;
import io.modelcontextprotocol.spec.McpSchema.JSONRPCRequest;
import io.modelcontextprotocol.spec.McpSchema.JSONRPCResponse;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;

/**
 * Reads a client's messages. Left to itself, the SDK answers a malformed one with Jackson's
 * exception, with silence, or by ending the session.
 */
final class Frames {
  /** The revisions that are spoken, oldest first. 2025-03-26 is not, because it demands batches. */
  static final List<String> VERSIONS = List.of("2024-11-05", "2025-06-18", "2025-11-25");

  static final int MAX_BYTES = 16 * 1024 * 1024;

  /** A message that goes no further. */
  static final class Refused extends Exception {
    private static final long serialVersionUID = 1L;

    private final int code;
    final transient @Nullable Object id;

    Refused(@Nullable Object id, int code, String message) {
      super(message, null, false, false);
      this.id = id;
      this.code = code;
    }

    /** MCP leaves out an id that is not known, where JSON-RPC has null. */
    byte[] answer() {
      Map<String, Object> answer = new LinkedHashMap<>();
      answer.put("jsonrpc", "2.0");
      if (id != null) {
        answer.put("id", id);
      }
      answer.put("error", new JSONRPCResponse.JSONRPCError(code, getMessage()));
      return Json.MAPPER.writeValueAsBytes(answer);
    }
  }

  private Frames() {}

  static Refused tooLong() {
    return new Refused(
        null, ErrorCodes.INVALID_REQUEST, "A message may have at most " + MAX_BYTES + " bytes");
  }

  /** Returns the text of a frame, without a byte-order mark. */
  static String text(byte[] frame) throws Refused {
    try {
      String text = UTF_8.newDecoder().decode(ByteBuffer.wrap(frame)).toString();
      return text.startsWith("\uFEFF") ? text.substring(1) : text;
    } catch (CharacterCodingException e) {
      throw new Refused(null, ErrorCodes.PARSE_ERROR, "The message is not UTF-8");
    }
  }

  static JSONRPCMessage read(String text) throws Refused {
    if (!(parse(text) instanceof Map<?, ?> members)) {
      throw invalid(null, "A message must be one JSON object; MCP has no batches");
    }
    Object id = members.get("id");
    if (members.containsKey("id")
        && !(id instanceof String || id instanceof Integer || id instanceof Long)) {
      throw invalid(null, "'id' must be a string or an integer of 64 bits");
    } else if (!"2.0".equals(members.get("jsonrpc"))) {
      throw invalid(id, "'jsonrpc' must be \"2.0\"");
    }
    if (!(members.get("method") instanceof String method)) {
      try {
        return Json.MAPPER.convertValue(members, JSONRPCResponse.class);
      } catch (JacksonException | IllegalArgumentException e) {
        throw invalid(id, "A message must have a 'method', or else an 'id' and a result or error");
      }
    }
    Object params = members.get("params");
    if (id == null) {
      return new JSONRPCNotification(method, params);
    } else if (method.equals("tools/call")) {
      checkCall(id, params);
    } else if (params == null ? method.equals("initialize") : !(params instanceof Map)) {
      throw new Refused(id, ErrorCodes.INVALID_PARAMS, "'params' must be a JSON object");
    }
    return new JSONRPCRequest(method, id, params);
  }

  private static @Nullable Object parse(String text) throws Refused {
    try {
      return Json.MAPPER.readValue(text, Object.class);
    } catch (JacksonException | NumberFormatException e) {
      String why =
          e instanceof JacksonException known ? known.getOriginalMessage() : "a bad number";
      throw new Refused(
          null,
          ErrorCodes.PARSE_ERROR,
          "The message cannot be read as JSON: %.300s".formatted(why));
    }
  }

  private static void checkCall(Object id, @Nullable Object params) throws Refused {
    if (!(params instanceof Map<?, ?> call && call.get("name") instanceof String)) {
      throw new Refused(
          id, ErrorCodes.INVALID_PARAMS, "'params' must be an object with the tool's 'name'");
    }
    for (String name : new String[] {"arguments", "_meta"}) {
      if (call.get(name) != null && !(call.get(name) instanceof Map)) {
        throw new Refused(id, ErrorCodes.INVALID_PARAMS, "'" + name + "' must be a JSON object");
      }
    }
  }

  private static Refused invalid(@Nullable Object id, String message) {
    return new Refused(id, ErrorCodes.INVALID_REQUEST, message);
  }
}
