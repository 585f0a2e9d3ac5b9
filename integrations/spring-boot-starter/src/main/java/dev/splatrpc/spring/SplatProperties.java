package dev.splatrpc.spring;

import dev.splatrpc.Limit;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.core.env.Environment;
import org.springframework.util.NumberUtils;
import org.springframework.util.unit.DataSize;

/**
 * The {@code splat.*} properties.
 *
 * @param server The server, which starts if there is anything to serve.
 * @param clients Clients to inject, by bean name.
 */
@ConfigurationProperties("splat")
record SplatProperties(@DefaultValue Server server, @DefaultValue Map<String, Client> clients) {
  /**
   * The server's settings.
   *
   * @param enabled Whether to serve anything.
   * @param address Address to listen on.
   * @param port Port to listen on. Zero picks a free one, and -1 opens none.
   * @param open Whether the port may serve with no guard, though Spring Security is present.
   * @param authentication What checks the callers of every endpoint that has no authenticator of
   *     its own.
   * @param allowedHosts Names that the site is reached as, through a proxy.
   * @param allowedOrigins Origins of other sites whose pages may call every endpoint.
   * @param accessLog Whether to log a line for each call, to dev.splatrpc.access.
   * @param direct Whether handlers run on the I/O threads, where they must never block.
   * @param keepAlive A silent client is pinged after half this time, and dropped after twice this
   *     time.
   * @param ssl TLS on the port.
   * @param timeout Longest time that any call may take.
   * @param shutdownDelay Time to go on serving while unhealthy, at shutdown.
   * @param shutdownTimeout Time to wait for calls under way, at shutdown.
   * @param limits Limits, by name. Those on bytes take sizes such as 32MB.
   */
  record Server(
      @DefaultValue("true") boolean enabled,
      @DefaultValue("127.0.0.1") String address,
      @DefaultValue("9000") int port,
      boolean open,
      @Nullable Authentication authentication,
      @DefaultValue List<String> allowedHosts,
      @DefaultValue List<String> allowedOrigins,
      boolean accessLog,
      boolean direct,
      @Nullable Duration keepAlive,
      @DefaultValue ServerSsl ssl,
      @Nullable Duration timeout,
      @DefaultValue("0s") Duration shutdownDelay,
      @DefaultValue("25s") Duration shutdownTimeout,
      @DefaultValue Map<Limit, String> limits) {}

  /**
   * TLS on the server's port.
   *
   * @param enabled Whether to take only TLS. By default, if there is a bundle.
   * @param bundle Name of the SSL bundle with the server's key.
   * @param clientAuth Whether clients show a certificate that the bundle trusts.
   */
  record ServerSsl(
      @Nullable Boolean enabled,
      @Nullable String bundle,
      @DefaultValue("none") ClientAuth clientAuth) {}

  enum Authentication {
    /** The application's JwtDecoder. */
    JWT,
    /** The application's AuthenticationManager. */
    MANAGER
  }

  enum ClientAuth {
    NONE,
    WANT,
    NEED
  }

  /**
   * One client's settings.
   *
   * @param service The service's interface.
   * @param uris The server, or several to balance over.
   * @param ssl TLS for URIs whose scheme has it.
   * @param timeout Time that a call may take.
   * @param keepAlive A silent server is pinged after half this time, and dropped after twice this
   *     time.
   * @param gzip Whether to compress large messages, over HTTP or a WebSocket.
   * @param direct Whether callbacks run on the I/O threads, where they must never block.
   * @param bearer Bearer token to send.
   * @param interceptors Names of the interceptor beans that wrap its calls, outermost first.
   * @param limits Limits, by name. Those on bytes take sizes such as 32MB.
   */
  record Client(
      @Nullable Class<?> service,
      @DefaultValue List<String> uris,
      @DefaultValue ClientSsl ssl,
      @Nullable Duration timeout,
      @Nullable Duration keepAlive,
      boolean gzip,
      boolean direct,
      @Nullable String bearer,
      @DefaultValue List<String> interceptors,
      @DefaultValue Map<Limit, String> limits) {}

  /**
   * A client's TLS.
   *
   * @param bundle Name of the SSL bundle with its trust, and perhaps its key.
   */
  record ClientSsl(@Nullable String bundle) {}

  /** Binds them afresh, for what is needed before the properties bean can be. */
  static SplatProperties of(Environment environment) {
    return Binder.get(environment).bindOrCreate("splat", SplatProperties.class);
  }

  static long valueOf(Limit limit, String text) {
    boolean isSize = limit.name().endsWith("_BYTES");
    try {
      return isSize && text.strip().matches("\\d+\\s*[a-zA-Z]+")
          ? DataSize.parse(text.toUpperCase(Locale.ROOT)).toBytes()
          : NumberUtils.parseNumber(text, Long.class);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "The limit "
              + limit
              + " must be a number"
              + (isSize ? ", or a size such as 32MB" : "")
              + ", not '"
              + text
              + "'",
          e);
    }
  }
}
