package dev.splatrpc.benchmarks;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.dubbo.config.ApplicationConfig;
import org.apache.dubbo.config.ProtocolConfig;
import org.apache.dubbo.config.ReferenceConfig;
import org.apache.dubbo.config.RegistryConfig;
import org.apache.dubbo.config.ServiceConfig;
import org.apache.dubbo.config.bootstrap.DubboBootstrap;

/**
 * Dubbo's own protocol with fastjson2, no registry, handlers on the I/O thread, and logging off.
 */
public final class Dubbo implements Contender {
  /** An {@link Order} as a bean, because fastjson2 fails on a list inside a record. */
  public static final class Bean implements Serializable {
    public long id;
    public String customer = "";
    public String product = "";
    public int quantity;
    public double price;
    public boolean paid;
    public List<String> tags = List.of();

    static Bean of(Order order) {
      Bean bean = new Bean();
      bean.id = order.id();
      bean.customer = order.customer();
      bean.product = order.product();
      bean.quantity = order.quantity();
      bean.price = order.price();
      bean.paid = order.paid();
      bean.tags = order.tags();
      return bean;
    }

    Order toOrder() {
      return new Order(id, customer, product, quantity, price, paid, tags);
    }
  }

  /** The service. */
  public interface Api {
    CompletableFuture<Integer> add(int a, int b);

    CompletableFuture<List<Bean>> echo(List<Bean> orders);
  }

  /**
   * Dubbo swaps 127.0.0.1 for another of the host's addresses. Written as IPv6, it is left alone.
   */
  private static final String LOOPBACK = "0:0:0:0:0:ffff:7f00:1";

  Dubbo() {
    // On a host with only loopback it would log a warning for every call.
    System.setProperty("dubbo.application.logger", "jdk");
    System.setProperty("dubbo.application.serialize-check-status", "DISABLE");
    org.apache.dubbo.common.logger.LoggerFactory.setLevel(org.apache.dubbo.common.logger.Level.OFF);
    java.util.logging.LogManager.getLogManager().reset();
    ApplicationConfig application = new ApplicationConfig("bench");
    application.setQosEnable(false);
    application.setEnableFileCache(false);
    DubboBootstrap.getInstance()
        .application(application)
        .registry(new RegistryConfig(RegistryConfig.NO_AVAILABLE));
  }

  @Override
  public void serve(int port) {
    System.setProperty("DUBBO_IP_TO_BIND", LOOPBACK);
    ProtocolConfig protocol = new ProtocolConfig("dubbo", port);
    protocol.setSerialization("fastjson2");
    protocol.setDispatcher("direct");
    ServiceConfig<Api> service = new ServiceConfig<>();
    service.setInterface(Api.class);
    service.setRef(
        new Api() {
          @Override
          public CompletableFuture<Integer> add(int a, int b) {
            return CompletableFuture.completedFuture(a + b);
          }

          @Override
          public CompletableFuture<List<Bean>> echo(List<Bean> orders) {
            return CompletableFuture.completedFuture(orders);
          }
        });
    DubboBootstrap.getInstance().protocol(protocol).service(service).start();
  }

  @Override
  public Client connect(int port) {
    ReferenceConfig<Api> reference = new ReferenceConfig<>();
    reference.setInterface(Api.class);
    reference.setUrl(
        "dubbo://[" + LOOPBACK + "]:" + port + "?serialization=fastjson2&dispatcher=direct");
    reference.setConnections(1);
    reference.setTimeout(30_000);
    Api api = reference.get();
    return new Client() {
      @Override
      public Call add(int a, int b) {
        return Call.onlyAsync(() -> api.add(a, b).thenApply(sum -> sum == a + b));
      }

      @Override
      public Call echo(List<Order> orders) {
        List<Bean> beans = new ArrayList<>(orders.stream().map(Bean::of).toList());
        return Call.onlyAsync(
            () ->
                api.echo(beans)
                    .thenApply(
                        echoed -> orders.equals(echoed.stream().map(Bean::toOrder).toList())));
      }
    };
  }
}
