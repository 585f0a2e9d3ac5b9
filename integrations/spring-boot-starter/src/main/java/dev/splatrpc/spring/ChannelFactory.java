package dev.splatrpc.spring;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.ChannelBuilder;
import dev.splatrpc.Exposure;
import dev.splatrpc.Interceptor;
import dev.splatrpc.RpcChannel;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationContextAware;

/** Makes, and closes, the channel of one entry of {@code splat.clients}. */
final class ChannelFactory
    implements FactoryBean<RpcChannel>, ApplicationContextAware, DisposableBean {
  final String name;
  private final ChannelBuilder builder = RpcChannel.builder();
  private @Nullable ApplicationContext context;
  private @Nullable RpcChannel channel;

  ChannelFactory(String name) {
    this.name = name;
  }

  @Override
  public void setApplicationContext(ApplicationContext context) {
    this.context = context;
  }

  @Override
  public Class<?> getObjectType() {
    return RpcChannel.class;
  }

  @Override
  public RpcChannel getObject() {
    if (channel == null) {
      channel = connect(requireNonNull(context));
    }
    return channel;
  }

  private RpcChannel connect(ApplicationContext beans) {
    SplatProperties.Client settings =
        requireNonNull(
            SplatProperties.of(beans.getEnvironment()).clients().get(name),
            () -> "splat.clients." + name + " is not set");
    Optional.ofNullable(settings.timeout()).ifPresent(builder::timeout);
    Optional.ofNullable(settings.keepAlive()).ifPresent(builder::keepAlive);
    VirtualThreads.executor(beans.getEnvironment()).ifPresent(builder::executor);
    builder.gzip(settings.gzip());
    if (settings.direct()) {
      builder.direct();
    }
    Optional.ofNullable(settings.bearer()).ifPresent(builder::bearer);
    Optional.ofNullable(settings.ssl().bundle())
        .map(new Bundles(beans)::forClient)
        .ifPresent(builder::tls);
    settings
        .limits()
        .forEach((limit, text) -> builder.limit(limit, SplatProperties.valueOf(limit, text)));
    settings
        .interceptors()
        .forEach(bean -> builder.intercept(beans.getBean(bean, Interceptor.class)));
    beans
        .getBeanProvider(ChannelCustomizer.class)
        .orderedStream()
        .forEach(customizer -> customizer.customize(name, builder));
    beans.getBeanProvider(Extension.class).forEach(extension -> extension.extend(builder));
    return builder.connect(settings.uris().toArray(String[]::new));
  }

  RpcChannel channel(BeanFactory beans) {
    return beans.getBean(name + "Channel", RpcChannel.class);
  }

  /** Returns what the channel has been given, which the server must then leave alone. */
  Exposure exposure(BeanFactory beans) {
    channel(beans);
    return builder.exposure();
  }

  @Override
  public void destroy() {
    if (channel != null) {
      channel.close();
    }
  }
}
