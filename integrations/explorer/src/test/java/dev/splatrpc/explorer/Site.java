package dev.splatrpc.explorer;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.splatrpc.Authenticator;
import dev.splatrpc.Dispatcher;
import dev.splatrpc.EndpointBuilder;
import dev.splatrpc.HostedRequest;
import dev.splatrpc.HostedResponse;
import dev.splatrpc.RpcServer;
import dev.splatrpc.RpcStreams;
import dev.splatrpc.Signature;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.validation.BeanValidation;
import jakarta.validation.Validation;
import jakarta.validation.ValidatorFactory;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;

/** The lab behind each kind of endpoint, all with the explorer. */
final class Site implements AutoCloseable {
  static final String ADMIN_TOKEN = "admin's-$ecret";

  final SimpleLab lab = new SimpleLab();
  private final ValidatorFactory validators = Validation.buildDefaultValidatorFactory();
  private final Dispatcher dispatcher =
      new LabDispatcher(BeanValidation.checked(Lab.class, lab, validators.getValidator()));
  private final RpcServer open;
  private final RpcServer locked;
  private final HttpServer host;

  Site() throws IOException {
    open =
        serve(RpcServer.builder())
            .authorizer((call, permission) -> false)
            .endpoint("/guarded", at -> guard(serve(at)))
            .endpoint("/challenged", at -> guard(serve(at)).challenge("Bearer"))
            .endpoint(
                "/basic",
                at ->
                    serve(at)
                        .authenticator(Authenticator.basic(Map.of("guest", "pass")))
                        .challenge("Basic realm=\"lab\"")
                        .authorizer((call, permission) -> false))
            .endpoint("/closed", at -> serve(at).discovery(false))
            .endpoint("/empty", Explorer::on)
            .endpoint("/many", at -> addMany(Explorer.on(at)))
            .endpoint(
                "/seen",
                at ->
                    at.add(
                        Signature.named("seen")
                            .param("line", Codecs.STRING)
                            .returning(Codecs.BOOLEAN),
                        call -> lab.seen.remove(call.asMap().get("line"))))
            .hosted("/rpc", this::serve)
            .listen(0)
            .start();
    locked = guard(serve(RpcServer.builder())).listen(0).start();
    host = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    host.createContext("/some/prefix", this::pass);
    host.start();
  }

  private <B extends EndpointBuilder<?>> B serve(B builder) {
    Explorer.on(builder)
        .add(dispatcher)
        .add(new CalendarDispatcher(new SimpleCalendar(lab)))
        .add(
            Signature.named("lambda").param("value", Codecs.OBJECT).returning(Codecs.STRING),
            call -> lab.saw(call.asMap()));
    return builder;
  }

  private static <B extends EndpointBuilder<?>> B guard(B builder) {
    builder
        .authenticator(
            Authenticator.bearer(
                Map.of(ADMIN_TOKEN, "admin", "guest-token", "guest", "renewed-token", "guest")))
        .authorizer(
            (call, permission) -> call.identity().orElseThrow().getName().equals(permission));
    return builder;
  }

  private static void addMany(EndpointBuilder<?> builder) {
    for (int i = 0; i < 500; i++) {
      String name = "method" + i;
      builder.add(Signature.named(name).returning(Codecs.STRING), call -> name);
    }
  }

  private void pass(HttpExchange exchange) throws IOException {
    try (exchange) {
      HostedRequest request =
          HostedRequest.of(
              exchange.getRequestMethod(), exchange.getRequestHeaders(), exchange.getRequestBody());
      HostedResponse response = open.hosted("/rpc").handle(request);
      response.headers().forEach(exchange.getResponseHeaders()::set);
      exchange.sendResponseHeaders(response.status(), 0);
      try (var parts =
          RpcStreams.blocking(
              response.events().orElseGet(() -> RpcStreams.publisher(List.of(response.body()))))) {
        for (byte[] part : parts) {
          exchange.getResponseBody().write(part);
        }
      }
    }
  }

  String url() {
    return "http://127.0.0.1:" + open.port() + "/";
  }

  /** Returns the URL of a server whose default endpoint needs a token. */
  String lockedUrl() {
    return "http://127.0.0.1:" + locked.port() + "/";
  }

  String hostedUrl() {
    return "http://127.0.0.1:" + host.getAddress().getPort() + "/some/prefix/rpc";
  }

  @Override
  public void close() {
    host.stop(0);
    locked.close();
    open.close();
    validators.close();
  }
}
