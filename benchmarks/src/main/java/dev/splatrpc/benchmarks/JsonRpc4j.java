package dev.splatrpc.benchmarks;

import com.googlecode.jsonrpc4j.JsonRpcBasicServer;
import com.googlecode.jsonrpc4j.JsonRpcHttpClient;
import com.googlecode.jsonrpc4j.ProxyUtil;
import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.function.BooleanSupplier;

/**
 * jsonrpc4j in the JDK's HTTP server, with kept-alive connections and a thread for each call in
 * flight.
 */
public final class JsonRpc4j implements Contender {
  /** The service. */
  public interface Api {
    int add(int a, int b);

    List<Order> echo(List<Order> orders);
  }

  /** Its implementation, which jsonrpc4j must be able to reflect on. */
  public static final class Handlers implements Api {
    Handlers() {}

    @Override
    public int add(int a, int b) {
      return a + b;
    }

    @Override
    public List<Order> echo(List<Order> orders) {
      return orders;
    }
  }

  private final Executor threads = Executors.newFixedThreadPool(64);

  JsonRpc4j() {
    System.setProperty("sun.net.httpserver.nodelay", "true");
    System.setProperty("http.maxConnections", "64");
  }

  @Override
  public void serve(int port) throws IOException {
    JsonRpcBasicServer rpc = new JsonRpcBasicServer(new Handlers(), Api.class);
    HttpServer http =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 128);
    http.createContext(
        "/",
        exchange -> {
          try (exchange) {
            ByteArrayOutputStream body = new ByteArrayOutputStream();
            rpc.handleRequest(exchange.getRequestBody(), body);
            exchange.sendResponseHeaders(200, body.size());
            body.writeTo(exchange.getResponseBody());
          }
        });
    http.start();
  }

  @Override
  public Client connect(int port) throws IOException {
    Api api =
        ProxyUtil.createClientProxy(
            Api.class.getClassLoader(),
            Api.class,
            new JsonRpcHttpClient(URI.create("http://127.0.0.1:" + port + "/").toURL()));
    return new Client() {
      @Override
      public Call add(int a, int b) {
        return onThreads(() -> api.add(a, b) == a + b);
      }

      @Override
      public Call echo(List<Order> orders) {
        return onThreads(() -> orders.equals(api.echo(orders)));
      }

      private Call onThreads(BooleanSupplier call) {
        return new Call(() -> CompletableFuture.supplyAsync(call::getAsBoolean, threads), call);
      }
    };
  }
}
