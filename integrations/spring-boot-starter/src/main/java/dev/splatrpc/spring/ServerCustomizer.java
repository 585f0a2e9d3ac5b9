package dev.splatrpc.spring;

import dev.splatrpc.ServerBuilder;

/** A bean that sets what the properties do not, such as TLS, an authenticator or interceptors. */
@FunctionalInterface
public interface ServerCustomizer {
  /** Changes the builder, after the properties have been applied. */
  void customize(ServerBuilder builder);
}
