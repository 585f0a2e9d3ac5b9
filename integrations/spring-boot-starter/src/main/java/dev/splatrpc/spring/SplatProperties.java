package dev.splatrpc.spring;

import dev.splatrpc.Limit;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The {@code splat.*} properties.
 *
 * @param server The server, which starts if any bean implements a service.
 * @param clients Clients to inject, by bean name.
 */
@ConfigurationProperties("splat")
record SplatProperties(@DefaultValue Server server, @DefaultValue Map<String, Client> clients) {
  /**
   * The server's settings.
   *
   * @param enabled Whether to serve the beans that implement a service.
   * @param address Address to listen on.
   * @param port Port to listen on. Zero picks a free one.
   * @param timeout Longest time that any call may take.
   * @param shutdownDelay Time to go on serving while unhealthy, at shutdown.
   * @param shutdownTimeout Time to wait for calls under way, at shutdown.
   * @param limits Limits, by name.
   */
  record Server(
      @DefaultValue("true") boolean enabled,
      @DefaultValue("127.0.0.1") String address,
      @DefaultValue("9000") int port,
      @Nullable Duration timeout,
      @DefaultValue("0s") Duration shutdownDelay,
      @DefaultValue("25s") Duration shutdownTimeout,
      @DefaultValue Map<Limit, Long> limits) {}

  /**
   * One client's settings.
   *
   * @param service The service's interface.
   * @param uris The server, or several to balance over.
   * @param timeout Time that a call may take.
   * @param bearer Bearer token to send.
   * @param limits Limits, by name.
   */
  record Client(
      @Nullable Class<?> service,
      @DefaultValue List<String> uris,
      @Nullable Duration timeout,
      @Nullable String bearer,
      @DefaultValue Map<Limit, Long> limits) {}
}
