package dev.splatrpc.samples;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsExchange;
import dev.splatrpc.HostedEndpoint;
import dev.splatrpc.HostedRequest;
import dev.splatrpc.HostedResponse;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import dev.splatrpc.RpcStreams;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.Flow;

/**
 * Serves the calculator from the JDK's own HTTP server. Any other one is joined in the same way.
 */
public final class InHttpServer {
  private InHttpServer() {}

  private static void serve(HostedEndpoint endpoint, HttpExchange exchange) throws IOException {
    try (exchange) {
      HostedRequest request =
          HostedRequest.of(
                  exchange.getRequestMethod(),
                  exchange.getRequestHeaders(),
                  exchange.getRequestBody())
              .withQuery(exchange.getRequestURI().getRawQuery())
              .secure(exchange instanceof HttpsExchange)
              .from(exchange.getRemoteAddress())
              .as(exchange.getPrincipal());
      HostedResponse response = endpoint.handle(request);
      response.headers().forEach(exchange.getResponseHeaders()::set);
      if (response.events().isPresent()) {
        exchange.sendResponseHeaders(response.status(), 0);
        sendEvents(response.events().get(), exchange.getResponseBody());
      } else {
        byte[] body = response.body();
        exchange.sendResponseHeaders(response.status(), body.length == 0 ? -1 : body.length);
        exchange.getResponseBody().write(body);
      }
    }
  }

  private static void sendEvents(Flow.Publisher<byte[]> events, OutputStream out)
      throws IOException {
    try (var parts = RpcStreams.blocking(events)) {
      for (byte[] part : parts) {
        out.write(part);
        out.flush();
      }
    }
  }

  public static void main(String[] args) throws IOException {
    HttpServer http =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    try (RpcServer server =
        RpcServer.builder()
            .hosted(
                "/rpc", endpoint -> endpoint.add(new CalculatorDispatcher(new SimpleCalculator())))
            .start()) {
      HostedEndpoint calculator = server.hosted("/rpc");
      http.createContext("/rpc", exchange -> serve(calculator, exchange));
      http.start();

      try (RpcChannel channel =
          RpcChannel.connect("http://localhost:" + http.getAddress().getPort() + "/rpc")) {
        System.out.println(new CalculatorClient(channel).add(1, 2));
      }
    } finally {
      http.stop(0);
    }
  }
}
