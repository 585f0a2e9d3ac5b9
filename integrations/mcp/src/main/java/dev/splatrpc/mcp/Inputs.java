package dev.splatrpc.mcp;

import com.google.gson.JsonObject;
import dev.splatrpc.RpcException;
import dev.splatrpc.Signature;
import dev.splatrpc.annotations.ParamsForm;
import dev.splatrpc.codec.Codecs;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A tool's arguments: their schema, and how they become a call's {@code params}. */
final class Inputs {
  private enum Form {
    /** Each argument goes by its name. */
    NAMED,
    /** The arguments are the members of a {@code WHOLE} method's record or map. */
    SPREAD,
    /** The one argument is a {@code WHOLE} method's, which cannot be spread. */
    SINGLE
  }

  private final JsonObject method;
  private final Form form;
  private final String wholeName;
  private final JsonObject root;
  private final UnknownMembers unknownMembers;
  final Map<String, Object> schema;

  Inputs(JsonObject method, JsonObject named) {
    this.method = method;
    JsonObject whole = withoutNull(whole(method));
    unknownMembers = new UnknownMembers(named);
    if (whole == null) {
      form = Form.NAMED;
      root = listing(Json.objects(method, "params"));
    } else if (canSpread(whole, named)) {
      form = Form.SPREAD;
      root = Schemas.resolved(whole.getAsJsonObject("schema"), named);
      Schemas.describe(root, Json.text(whole, "description"));
      if (Json.isTrue(method, "x-ignore-unknown") && !root.has("additionalProperties")) {
        root.addProperty("additionalProperties", true);
      }
    } else {
      form = Form.SINGLE;
      root = listing(List.of(whole));
    }
    wholeName = whole == null ? "" : Json.text(whole, "name");
    if (!root.has("properties")) {
      // Some model APIs insist on it.
      root.add("properties", new JsonObject());
    }
    schema = Schemas.standalone(root, named, Schemas.Side.INPUT);
  }

  /** Returns a {@code WHOLE} method's parameter. */
  private static @Nullable JsonObject whole(JsonObject method) {
    return method.getAsJsonObject("x-whole-params");
  }

  /** Null params mean no argument at all, so a required one is never null, whatever its type. */
  private static @Nullable JsonObject withoutNull(@Nullable JsonObject whole) {
    if (whole == null || !Json.isTrue(whole, "required")) {
      return whole;
    }
    List<JsonObject> choices = Json.objects(whole.getAsJsonObject("schema"), "anyOf");
    JsonObject copy = whole.deepCopy();
    if (choices.size() == 2 && Json.text(choices.get(1), "type").equals("null")) {
      copy.add("schema", choices.get(0));
    }
    return copy;
  }

  /** Model APIs refuse a choice of schemas at the top. */
  private static boolean canSpread(JsonObject whole, JsonObject named) {
    JsonObject type = Schemas.resolved(whole.getAsJsonObject("schema"), named);
    return Json.isTrue(whole, "required")
        && Json.text(type, "type").equals("object")
        && !type.has("oneOf")
        && !type.has("anyOf");
  }

  private JsonObject listing(List<JsonObject> params) {
    JsonObject root = Schemas.object();
    for (JsonObject param : params) {
      JsonObject member = Schemas.of(param);
      if (param.has("x-default-from")) {
        Schemas.describe(member, "Defaults to `" + Json.text(param, "x-default-from") + "`.");
      }
      root.getAsJsonObject("properties").add(Json.text(param, "name"), member);
      if (Json.isTrue(param, "required")) {
        root.getAsJsonArray("required").add(param.get("name"));
      }
    }
    if (method.get("x-kwargs") instanceof JsonObject kwargs) {
      root.add("additionalProperties", Schemas.of(kwargs));
    } else {
      root.addProperty("additionalProperties", Json.isTrue(method, "x-ignore-unknown"));
    }
    return root;
  }

  /** Starts a signature of one parameter, which takes {@link #argument}. The server binds. */
  Signature.Builder signature() {
    Signature.Builder builder = Signature.named(Json.text(method, "name"));
    return form == Form.NAMED
        ? builder.kwargs("**", Codecs.nullable(Codecs.OBJECT))
        : builder.param(wholeName, Codecs.optional(Codecs.OBJECT)).form(ParamsForm.WHOLE);
  }

  /**
   * Returns what to send for a tool's arguments.
   *
   * @throws RpcException if the server would take one of them for something else, or never see it
   */
  Object argument(Map<String, Object> arguments) {
    Optional<String> unknown = unknownMembers.firstIn(arguments, List.of(root), "");
    if (unknown.isPresent()) {
      throw refusal("got an unknown member " + unknown.get());
    }
    return switch (form) {
      case NAMED -> {
        // On the wire, it holds positional arguments.
        if (arguments.containsKey("*")) {
          throw unexpected("*", "give each argument by its name");
        }
        yield arguments;
      }
      case SPREAD -> Optional.of(arguments);
      case SINGLE -> {
        for (String name : arguments.keySet()) {
          if (!name.equals(wholeName) && !Json.isTrue(method, "x-ignore-unknown")) {
            throw unexpected(name, "its only argument is '" + wholeName + "'");
          }
        }
        Object value = arguments.get(wholeName);
        // JSON-RPC has no other params, so the server would refuse the frame and not the argument.
        if (value != null && !(value instanceof Map || value instanceof List)) {
          throw refusal(
              "got an invalid value for '" + wholeName + "': expected an object or an array");
        }
        yield Optional.ofNullable(value);
      }
    };
  }

  private RpcException unexpected(String name, String advice) {
    return refusal("got an unexpected keyword argument '%.200s'; %s".formatted(name, advice));
  }

  private RpcException refusal(String problem) {
    return new RpcException(
        RpcException.INVALID_PARAMS, Json.text(method, "name") + "() " + problem);
  }
}
