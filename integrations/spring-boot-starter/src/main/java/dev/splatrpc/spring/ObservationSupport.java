package dev.splatrpc.spring;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.ChannelBuilder;
import dev.splatrpc.Exposure;
import dev.splatrpc.Interceptor;
import dev.splatrpc.ServerBuilder;
import dev.splatrpc.micrometer.ObservationInterceptors;
import io.micrometer.observation.ObservationRegistry;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.util.function.SingletonSupplier;

/** Observes calls, if there is a registry and the application does not do so itself. */
final class ObservationSupport implements Extension, SmartInitializingSingleton {
  private final ListableBeanFactory beans;
  private volatile @Nullable ObservationRegistry registry;

  ObservationSupport(ListableBeanFactory beans) {
    this.beans = beans;
  }

  /** No earlier, because a registry may itself need a client. */
  @Override
  public void afterSingletonsInstantiated() {
    registry = beans.getBeanProvider(ObservationRegistry.class).getIfUnique();
  }

  @Override
  public void extend(ServerBuilder server) {
    ObservationRegistry found = registry;
    if (found != null && !isObserved(server.exposure())) {
      server.intercept(ObservationInterceptors.server(found));
    }
  }

  @Override
  public void extend(ChannelBuilder channel) {
    String[] registries =
        BeanFactoryUtils.beanNamesForTypeIncludingAncestors(
            beans, ObservationRegistry.class, true, false);
    if (registries.length > 0 && !isObserved(List.of(channel.exposure()))) {
      SingletonSupplier<Interceptor> observer =
          SingletonSupplier.of(() -> ObservationInterceptors.client(requireNonNull(registry)));
      channel.intercept(
          call -> registry == null ? call.proceed() : observer.obtain().intercept(call));
    }
  }

  private static boolean isObserved(List<Exposure> places) {
    return places.stream()
        .flatMap(place -> place.interceptors().stream())
        .map(each -> each.getClass().getPackageName())
        .anyMatch(ObservationInterceptors.class.getPackageName()::equals);
  }
}
