package dev.splatrpc.mcp;

import dev.splatrpc.Authenticator;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import java.lang.reflect.Proxy;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import reactor.core.publisher.Mono;

/** The tools of {@link Desk} and {@link Kinds}. As a program, it serves them over stdio. */
final class AllTools implements AutoCloseable {
  private final RpcServer server =
      new Clerk()
          .server()
          .add(new KindsDispatcher(echo(Kinds.class)))
          .add(new Kinds_MappedDispatcher(echo(Kinds.Mapped.class)))
          .authenticator(Authenticator.bearer(Map.of("secret", "ada")))
          .start();
  private final RpcChannel channel = RpcChannel.builder().bearer("secret").inProcess(server);

  public static void main(String[] args) {
    try (AllTools all = new AllTools()) {
      all.tools().serveStdio();
    }
  }

  McpTools tools() {
    McpTools.Builder builder = Clerk.tools(channel);
    Clerk.addAll(builder, channel, Kinds.class);
    return Clerk.addAll(builder, channel, Kinds.Mapped.class).build();
  }

  private static <T> T echo(Class<T> service) {
    return service.cast(
        Proxy.newProxyInstance(
            service.getClassLoader(),
            new Class<?>[] {service},
            (proxy, method, arguments) ->
                switch (method.getName()) {
                  case "future" -> CompletableFuture.completedFuture(arguments[0]);
                  case "mono" -> Mono.justOrEmpty(arguments[0]);
                  default -> arguments[0];
                }));
  }

  @Override
  public void close() {
    channel.close();
    server.close();
  }
}
