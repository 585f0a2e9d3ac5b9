package dev.splatrpc.spring;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.EndpointBuilder;
import java.util.function.Consumer;

/**
 * A bean that says which services are served, where, and behind which guards.
 *
 * <pre>{@code
 * SplatEndpoint.at("/admin", e -> e.add(new AdminDispatcher(admin)).authenticator(admins))
 * }</pre>
 */
public final class SplatEndpoint {
  final String path;
  final boolean web;
  final Consumer<EndpointBuilder<?>> setUp;

  private SplatEndpoint(String path, boolean web, Consumer<EndpointBuilder<?>> setUp) {
    this.path = requireNonNull(path, "path");
    this.web = web;
    this.setUp = requireNonNull(setUp, "setUp");
  }

  /**
   * Returns an endpoint on Splat's own port. The one at {@code /} is the server's default endpoint,
   * which {@code splat://} and {@code tcp://} reach, and whose authenticator, authorizer and
   * interceptors the others take over.
   */
  public static SplatEndpoint at(String path, Consumer<EndpointBuilder<?>> setUp) {
    return new SplatEndpoint(path, false, setUp);
  }

  /**
   * Returns an endpoint on the application's own HTTP port, behind its filters. Unless it sets an
   * authenticator, whoever those have logged in is the call's identity.
   */
  public static SplatEndpoint web(String path, Consumer<EndpointBuilder<?>> setUp) {
    return new SplatEndpoint(path, true, setUp);
  }
}
