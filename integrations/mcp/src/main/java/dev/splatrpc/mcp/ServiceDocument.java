package dev.splatrpc.mcp;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import dev.splatrpc.annotations.RpcMethod;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The OpenRPC document that the processor wrote beside a service. Unlike {@code rpc.discover}, it
 * needs no credentials, and no server that is up.
 */
record ServiceDocument(Class<?> service, Map<String, JsonObject> methods, JsonObject schemas) {
  static ServiceDocument of(Class<?> service) {
    String resource = flatName(service) + ".openrpc.json";
    try (InputStream in = service.getResourceAsStream(resource)) {
      if (in == null) {
        throw new IllegalArgumentException(
            "There is no %s beside %s. Pass the interface that has the @RpcMethods, keep that resource in its jar, and in a named module open its package to dev.splatrpc.mcp"
                .formatted(resource, service.getName()));
      }
      if (!(JsonParser.parseString(new String(in.readAllBytes(), UTF_8)) instanceof JsonObject root
          && root.get("components") instanceof JsonObject components
          && components.get("schemas") instanceof JsonObject schemas)) {
        throw new JsonParseException("It is no OpenRPC document");
      }
      Map<String, JsonObject> methods = new LinkedHashMap<>();
      Json.objects(root, "methods").forEach(each -> methods.put(Json.text(each, "name"), each));
      return new ServiceDocument(service, methods, schemas);
    } catch (IOException | JsonParseException e) {
      throw new IllegalArgumentException(
          resource + " cannot be read; compile " + service.getName() + " again", e);
    }
  }

  private static String flatName(Class<?> type) {
    Class<?> outer = type.getEnclosingClass();
    return (outer == null ? "" : flatName(outer) + "_") + type.getSimpleName();
  }

  JsonObject method(String name) {
    JsonObject method = methods.get(name);
    if (method == null) {
      throw new IllegalArgumentException(
          "%s has no method '%s'. Its wire names are %s"
              .formatted(service.getName(), name, String.join(", ", methods.keySet())));
    }
    return method;
  }

  /**
   * Returns a method's own timeout, or zero. It is the caller's to apply, and the document does not
   * have it. A wire name is some prefix, and then the name that the method declares.
   */
  long timeoutMillis(String name) {
    String javaName = Json.text(method(name), "x-java-name");
    return declared(service)
        .filter(each -> each.isAnnotationPresent(RpcMethod.class))
        .filter(each -> javaName.isEmpty() || javaName.equals(each.getName()))
        .filter(each -> name.endsWith(declaredName(each)))
        .max(Comparator.comparingInt(each -> declaredName(each).length()))
        .map(each -> each.getAnnotation(RpcMethod.class).timeoutMillis())
        .orElse(0L);
  }

  /** Lists an interface's methods before those that they override. */
  private static Stream<Method> declared(Class<?> type) {
    return Stream.concat(
        Arrays.stream(type.getDeclaredMethods()),
        Arrays.stream(type.getInterfaces()).flatMap(ServiceDocument::declared));
  }

  private static String declaredName(Method method) {
    String name = method.getAnnotation(RpcMethod.class).name();
    return name.isEmpty() ? method.getName() : name;
  }
}
