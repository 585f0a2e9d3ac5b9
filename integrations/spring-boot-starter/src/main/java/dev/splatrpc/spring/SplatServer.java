package dev.splatrpc.spring;

import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import dev.splatrpc.ServerBuilder;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.SmartLifecycle;
import org.springframework.core.env.MapPropertySource;

/**
 * The application's server. It starts after the other beans, and drains before they stop. While it
 * listens, its port is the property {@code local.splat.port}.
 */
public final class SplatServer implements SmartLifecycle, SmartInitializingSingleton {
  static final String NAME = "splatServer";

  private final SplatProperties.Server settings;
  private final ConfigurableApplicationContext context;
  private final GuardBeans guards;

  private volatile @Nullable RpcServer server;

  SplatServer(
      SplatProperties.Server settings, ConfigurableApplicationContext context, GuardBeans guards) {
    this.guards = guards;
    this.settings = settings;
    this.context = context;
  }

  /**
   * Returns the port.
   *
   * @throws IllegalStateException if the server is not running, or has no port
   */
  public int port() {
    return server().port();
  }

  /**
   * Returns the server itself, such as for {@link RpcChannel#inProcess}.
   *
   * @throws IllegalStateException if it is not running
   */
  public RpcServer server() {
    return latest()
        .filter(running -> isRunning())
        .orElseThrow(
            () ->
                new IllegalStateException(
                    "The server is stopped or disabled, or there is nothing to serve"));
  }

  /** Returns the server, even if it is draining or has stopped. */
  Optional<RpcServer> latest() {
    return Optional.ofNullable(server);
  }

  /**
   * Beans of the last phase, which is the default one, stop in no particular order. So this one
   * becomes a dependent of each, unless that needs the server itself.
   */
  @Override
  public void afterSingletonsInstantiated() {
    ConfigurableListableBeanFactory beans = context.getBeanFactory();
    Map<String, SmartLifecycle> others = beans.getBeansOfType(SmartLifecycle.class, false, false);
    Set<String> needingUs = new HashSet<>();
    addWithDependents(NAME, needingUs);
    others.forEach(
        (name, bean) -> {
          if (bean.getPhase() == getPhase() && !needingUs.contains(name)) {
            beans.registerDependentBean(BeanFactoryUtils.transformedBeanName(name), NAME);
          }
        });
  }

  private void addWithDependents(String name, Set<String> found) {
    if (found.add(name)) {
      for (String dependent : context.getBeanFactory().getDependentBeans(name)) {
        addWithDependents(dependent, found);
      }
    }
  }

  @Override
  public void start() {
    if (!settings.enabled() || isRunning()) {
      return;
    }
    ServerBuilder builder = new Assembly(settings, context.getBeanFactory(), guards).assemble();
    if (builder == null) {
      return;
    }
    ExposureCheck exposure = new ExposureCheck(builder.exposure(), settings);
    boolean secured =
        context.getBeanProvider(Extension.class).stream().anyMatch(Extension::expectsGuards);
    if (secured && settings.port() != -1) {
      exposure.refuseUndeclaredOpenPort();
    }
    RpcServer started = builder.start();
    server = started;
    exposure.log(started);
    if (started.hasPort()) {
      context
          .getEnvironment()
          .getPropertySources()
          .addFirst(
              new MapPropertySource("splat.ports", Map.of("local.splat.port", started.port())));
    }
    context.getBeanProvider(Extension.class).forEach(extension -> extension.started(started));
  }

  @Override
  public void stop() {
    latest().ifPresent(RpcServer::close);
  }

  @Override
  public boolean isRunning() {
    return latest().filter(started -> !started.closed().isDone()).isPresent();
  }

  /** A cached test context that was paused would come back on another port. */
  @Override
  public boolean isPauseable() {
    return false;
  }
}
