package dev.splatrpc.processor.clients;

import com.google.gson.JsonParser;
import dev.splatrpc.Authenticator;
import dev.splatrpc.CallContext;
import dev.splatrpc.Limit;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import dev.splatrpc.ServerBuilder;
import dev.splatrpc.Tls;
import dev.splatrpc.processor.Project;
import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Real servers of the services in {@code src/test/clients/java}, and their generated clients. */
final class Servers implements AutoCloseable {
  static final Path SOURCES = Path.of("src/test/clients").toAbsolutePath();
  private static final List<String> SERVICES =
      List.of("Awkward", "Customers", "Mapped", "Orders", "ShopApi", "Types");

  /** Holds the clients, and the tests that use them. */
  final Path folder;

  /** Tells those tests where the servers are. */
  final Map<String, String> environment = new HashMap<>();

  final URLClassLoader loader;
  private final List<RpcServer> servers = new ArrayList<>();

  Servers(Path parent, String language, String... options) throws Exception {
    Project project = new Project(parent);
    for (String service : Stream.concat(SERVICES.stream(), Stream.of("PythonCaller")).toList()) {
      project.file(
          "p/" + service + ".java", Files.readString(SOURCES.resolve("java/" + service + ".java")));
    }
    loader =
        project
            .compile(
                Stream.concat(
                        Stream.of("-Asplat.clients=" + language, "-Asplat.clients.dir=" + parent),
                        Stream.of(options))
                    .toArray(String[]::new))
            .loader();
    folder = parent.resolve(language);
    try (Stream<Path> tests = Files.list(SOURCES.resolve(language))) {
      for (Path test : tests.filter(Files::isRegularFile).toList()) {
        Files.copy(test, folder.resolve(test.getFileName()));
      }
    }
    Programs.run(
        folder,
        Map.of(),
        "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost -addext subjectAltName=DNS:localhost -keyout key.pem -out certificate.pem"
            .split(" "));
    start("OPEN", builder().allowOrigin("*").limit(Limit.MESSAGE_BYTES, 4 << 20));
    start(
        "GUARDED",
        builder()
            .authenticator(
                Authenticator.bearer(Map.of("secret", "admin"))
                    .or(Authenticator.basic(Map.of("ann", "p@ss"))))
            .challenge("Bearer"));
    start(
        "TLS",
        builder()
            .tls(
                Tls.defaults()
                    .withIdentity(folder.resolve("certificate.pem"), folder.resolve("key.pem"))));
    start("QUIET", builder());
    start("IMPATIENT", builder().idleTimeout(Duration.ofMillis(40)));
    start("WATCHFUL", builder().keepAlive(Duration.ofMillis(400)));
    // It shows what is sent, and gives any answer, as a server of another version would.
    start(
        "MIRROR",
        RpcServer.builder()
            .fallback(
                (method, args, kwargs) -> {
                  String answer = CallContext.current().metadata().get("answer");
                  if (answer == null) {
                    throw new RpcException(1, method, Map.of("args", args, "kwargs", kwargs));
                  }
                  return JsonParser.parseString(answer);
                }));
  }

  private ServerBuilder builder() throws ReflectiveOperationException {
    ServerBuilder builder =
        RpcServer.builder().authorizer((call, permission) -> call.identity().isPresent());
    for (String service : SERVICES) {
      builder.add(Project.dispatcher(loader, "p." + service, "p." + service + "$Impl"));
    }
    return builder;
  }

  private void start(String name, ServerBuilder builder) {
    RpcServer server = builder.shutdownTimeout(Duration.ZERO).listen(0).start();
    servers.add(server);
    environment.put(name + "_PORT", String.valueOf(server.port()));
  }

  @Override
  public void close() throws IOException {
    servers.forEach(RpcServer::close);
    loader.close();
  }
}
