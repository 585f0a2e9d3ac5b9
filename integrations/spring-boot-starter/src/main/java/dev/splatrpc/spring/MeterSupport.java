package dev.splatrpc.spring;

import dev.splatrpc.RpcServer;
import dev.splatrpc.micrometer.RpcGauges;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;

/** Keeps the gauges of the server and of each client, if there is a registry. */
@ConditionalOnClass(name = "io.micrometer.core.instrument.MeterRegistry")
final class MeterSupport implements Extension, SmartInitializingSingleton, DisposableBean {
  private final ListableBeanFactory beans;
  private final List<RpcGauges> bound = new CopyOnWriteArrayList<>();

  MeterSupport(ListableBeanFactory beans) {
    this.beans = beans;
  }

  /** No earlier, because a registry may itself need a client. */
  @Override
  public void afterSingletonsInstantiated() {
    beans
        .getBeansOfType(ChannelFactory.class)
        .values()
        .forEach(factory -> bind(RpcGauges.of(factory.channel(beans), factory.name)));
  }

  @Override
  public void started(RpcServer server) {
    RpcGauges gauges = RpcGauges.of(server, "splat");
    bind(gauges);
    server.closed().thenRun(gauges::close);
  }

  private void bind(RpcGauges gauges) {
    beans.getBeanProvider(MeterRegistry.class).ifUnique(gauges::bindTo);
    bound.add(gauges);
  }

  @Override
  public void destroy() {
    bound.forEach(RpcGauges::close);
  }
}
