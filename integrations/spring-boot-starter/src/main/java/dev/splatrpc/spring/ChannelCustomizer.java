package dev.splatrpc.spring;

import dev.splatrpc.ChannelBuilder;

/** A bean that sets what the properties do not, on the channel of each client. */
@FunctionalInterface
public interface ChannelCustomizer {
  /** Changes the builder of the client with this name, after the properties have been applied. */
  void customize(String client, ChannelBuilder builder);
}
