package dev.splatrpc.spring;

import dev.splatrpc.ServerBuilder;

/** A bean that sets what the properties do not, such as an executor or the protocols. */
@FunctionalInterface
public interface ServerCustomizer {
  /** Changes the builder, after the properties have been applied. */
  void customize(ServerBuilder builder);
}
