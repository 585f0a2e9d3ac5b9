package dev.splatrpc.spring;

import dev.splatrpc.ChannelBuilder;
import dev.splatrpc.Exposure;
import dev.splatrpc.ServerBuilder;
import dev.splatrpc.micrometer.ObservationInterceptors;
import io.micrometer.observation.ObservationRegistry;
import java.util.List;
import java.util.Optional;
import org.springframework.beans.factory.ObjectProvider;

/** Observes calls, if there is a registry and the application does not do so itself. */
final class ObservationSupport implements Extension {
  private final ObjectProvider<ObservationRegistry> registries;

  ObservationSupport(ObjectProvider<ObservationRegistry> registries) {
    this.registries = registries;
  }

  @Override
  public void extend(ServerBuilder server) {
    registryFor(server.exposure())
        .map(ObservationInterceptors::server)
        .ifPresent(server::intercept);
  }

  @Override
  public void extend(ChannelBuilder channel) {
    registryFor(List.of(channel.exposure()))
        .map(ObservationInterceptors::client)
        .ifPresent(channel::intercept);
  }

  private Optional<ObservationRegistry> registryFor(List<Exposure> places) {
    boolean observed =
        places.stream()
            .flatMap(place -> place.interceptors().stream())
            .anyMatch(
                each ->
                    each.getClass()
                        .getPackageName()
                        .equals(ObservationInterceptors.class.getPackageName()));
    return observed ? Optional.empty() : Optional.ofNullable(registries.getIfUnique());
  }
}
