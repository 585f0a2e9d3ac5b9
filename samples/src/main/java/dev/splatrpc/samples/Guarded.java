package dev.splatrpc.samples;

import dev.splatrpc.Authenticator;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import java.security.Principal;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;

/** Serves {@link Stock} to callers with a token, of whom only one may restock. */
public final class Guarded {
  private Guarded() {}

  private static final class Shelves implements Stock {
    private final Map<String, Integer> counts = new HashMap<>();

    @Override
    public synchronized int take(Order order) throws SoldOut {
      int left = counts.getOrDefault(order.sku(), 0);
      if (left < order.count()) {
        throw new SoldOut("Too few of " + order.sku(), left);
      }
      return counts.merge(order.sku(), -order.count(), Integer::sum);
    }

    @Override
    public synchronized void restock(String sku, int count) {
      counts.merge(sku, count, Integer::sum);
    }
  }

  private static RpcServer serve(String adminToken, String tillToken) {
    return RpcServer.builder()
        .add(new StockDispatcher(new Shelves()))
        .authenticator(Authenticator.bearer(Map.of(adminToken, "admin", tillToken, "till")))
        .authorizer(
            (call, permission) ->
                call.identity().map(Principal::getName).filter(permission::equals).isPresent())
        .listen(0)
        .start();
  }

  private static RpcChannel connect(String uri, String token) {
    return RpcChannel.builder().bearer(token).timeout(Duration.ofSeconds(10)).connect(uri);
  }

  public static void main(String[] args) {
    String adminToken = UUID.randomUUID().toString();
    String tillToken = UUID.randomUUID().toString();
    try (RpcServer server = serve(adminToken, tillToken);
        RpcChannel admin = connect("splat://127.0.0.1:" + server.port(), adminToken);
        RpcChannel till = connect("http://127.0.0.1:" + server.port(), tillToken)) {
      new StockClient(admin).restock("tea", 2);
      StockClient stock = new StockClient(till);
      try {
        stock.take(new Stock.Order("tea", 3, Optional.empty()));
      } catch (Stock.SoldOut e) {
        System.out.println(e.getMessage() + ": " + e.left + " left");
      }
      try {
        stock.withTimeout(Duration.ofSeconds(5)).restock("tea", 1);
      } catch (RpcException e) {
        System.out.println(e.code() == RpcException.FORBIDDEN ? "Ask an admin" : e);
      }
    }
  }
}
