package dev.splatrpc.internal.server;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.RpcException;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.internal.bind.BoundArguments;
import dev.splatrpc.internal.bind.MethodSignature;
import dev.splatrpc.internal.bind.OpenRpc;
import dev.splatrpc.internal.bind.SignatureBuilder;
import dev.splatrpc.internal.call.Context;
import dev.splatrpc.internal.value.Texts;
import java.io.InputStream;
import java.security.Principal;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The methods that describe an endpoint: {@code rpc.discover} and XML-RPC's introspection. */
final class Discovery {
  private final List<Supplier<@Nullable InputStream>> documents;
  private final Function<Context, List<MethodSignature<?>>> visibleTo;
  private @Nullable OpenRpc merged;

  Discovery(
      List<Supplier<@Nullable InputStream>> documents,
      Function<Context, List<MethodSignature<?>>> visibleTo) {
    this.documents = List.copyOf(documents);
    this.visibleTo = visibleTo;
  }

  List<Route> routes() {
    return List.of(
        listing("rpc.discover", this::describe),
        listing("system.listMethods", Discovery::names),
        about("system.methodSignature", method -> document().xmlRpcSignatures(method)),
        about("system.methodHelp", method -> document().help(method)));
  }

  /**
   * Adds the caller's name to the document, so that the explorer can tell a renewed token from
   * another user's token.
   */
  private Map<String, Object> describe(List<MethodSignature<?>> visible) {
    Map<String, Object> described = document().describe(visible);
    requireNonNull(Context.current())
        .identity()
        .map(Principal::getName)
        .ifPresent(name -> described.put("x-caller", name));
    return described;
  }

  private static List<String> names(List<MethodSignature<?>> visible) {
    Stream<String> builtIn =
        Stream.of("callNamed", "listMethods", "methodHelp", "methodSignature", "multicall")
            .map(name -> "system." + name);
    return Stream.concat(visible.stream().map(MethodSignature::method), builtIn)
        .distinct()
        .sorted()
        .toList();
  }

  private Route listing(String name, Function<List<MethodSignature<?>>, Object> answer) {
    MethodSignature<Object> signature = new SignatureBuilder(name).returning(Codecs.OBJECT);
    return new Route(
        signature,
        in -> {
          BoundArguments.read(signature, in);
          return answer.apply(visible());
        });
  }

  private Route about(String name, Function<MethodSignature<?>, Object> answer) {
    SignatureBuilder builder = new SignatureBuilder(name);
    builder.param("method", Codecs.STRING);
    MethodSignature<Object> signature = builder.returning(Codecs.OBJECT);
    return new Route(
        signature,
        in -> {
          String method = requireNonNull(BoundArguments.read(signature, in).get("method"));
          List<MethodSignature<?>> visible = visible();
          if (!names(visible).contains(method)) {
            throw new RpcException(
                RpcException.METHOD_NOT_FOUND, "Method not found: " + Texts.quote(method));
          }
          return answer.apply(
              visible.stream()
                  .filter(other -> other.method().equals(method))
                  .findFirst()
                  .orElse(MethodSignature.open(method)));
        });
  }

  private List<MethodSignature<?>> visible() {
    return visibleTo.apply(requireNonNull(Context.current()));
  }

  private synchronized OpenRpc document() {
    if (merged == null) {
      merged = new OpenRpc(documents);
    }
    return merged;
  }
}
