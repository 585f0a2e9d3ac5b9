package dev.splatrpc.cli;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.Signature;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.spi.Partial;
import java.util.List;
import java.util.Optional;

/** What a server says of itself in {@code rpc.discover}. */
record Api(List<Method> methods) {
  static Api discover(RpcChannel channel) {
    Signature<JsonElement> discover = Signature.named("rpc.discover").returning(Codecs.JSON);
    JsonObject document =
        Partial.of(channel, discover).call() instanceof JsonObject object
            ? object
            : new JsonObject();
    JsonObject schemas = Json.object(Json.object(document, "components"), "schemas");
    return new Api(
        Json.objects(document, "methods").stream()
            .map(method -> new Method(method, schemas))
            .toList());
  }

  /** Finds a method by its name or by an alias. */
  Optional<Method> find(String name) {
    return methods.stream().filter(method -> isNamed(method.json(), name)).findFirst();
  }

  static boolean isNamed(JsonObject described, String name) {
    return Json.text(described, "name").equals(name)
        || (described.get("x-aliases") instanceof JsonArray aliases
            && aliases.contains(new JsonPrimitive(name)));
  }
}
