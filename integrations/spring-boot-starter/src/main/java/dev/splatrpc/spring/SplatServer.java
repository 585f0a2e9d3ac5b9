package dev.splatrpc.spring;

import dev.splatrpc.Dispatcher;
import dev.splatrpc.RpcServer;
import dev.splatrpc.ServerBuilder;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.context.SmartLifecycle;

/**
 * The application's server. It starts after every other bean, and drains before any is destroyed.
 */
public final class SplatServer implements SmartLifecycle {
  private final SplatProperties.Server settings;
  private final ListableBeanFactory beans;
  private volatile @Nullable RpcServer server;

  SplatServer(SplatProperties.Server settings, ListableBeanFactory beans) {
    this.settings = settings;
    this.beans = beans;
  }

  /**
   * Returns the port.
   *
   * @throws IllegalStateException if the server is not running
   */
  public int port() {
    RpcServer running = server;
    if (running == null) {
      throw new IllegalStateException(
          "The server is stopped or disabled, or no bean implements a service");
    }
    return running.port();
  }

  @Override
  public void start() {
    List<Dispatcher> dispatchers = settings.enabled() ? dispatchers() : List.of();
    if (dispatchers.isEmpty()) {
      return;
    }
    ServerBuilder builder =
        RpcServer.builder()
            .listen(new InetSocketAddress(settings.address(), settings.port()))
            .shutdownDelay(settings.shutdownDelay())
            .shutdownTimeout(settings.shutdownTimeout());
    dispatchers.forEach(builder::add);
    Optional.ofNullable(settings.timeout()).ifPresent(builder::timeout);
    settings.limits().forEach(builder::limit);
    beans
        .getBeanProvider(ServerCustomizer.class)
        .orderedStream()
        .forEach(customizer -> customizer.customize(builder));
    server = builder.start();
  }

  private List<Dispatcher> dispatchers() {
    List<Dispatcher> dispatchers = new ArrayList<>();
    for (String name : beans.getBeanDefinitionNames()) {
      Class<?> type = name.startsWith("scopedTarget.") ? null : beans.getType(name, false);
      for (Class<?> service : type == null ? List.<Class<?>>of() : Generated.servicesOf(type)) {
        dispatchers.add(
            (Dispatcher)
                Generated.create(
                    Generated.find(service, "Dispatcher").orElseThrow(), beans.getBean(name)));
      }
    }
    return dispatchers;
  }

  @Override
  public void stop() {
    RpcServer running = server;
    server = null;
    if (running != null) {
      running.close();
    }
  }

  @Override
  public boolean isRunning() {
    return server != null;
  }
}
