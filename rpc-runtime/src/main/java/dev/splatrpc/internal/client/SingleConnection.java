package dev.splatrpc.internal.client;

import org.jspecify.annotations.Nullable;

/** Routes every call over one connection, which is not made again. */
public record SingleConnection(Requester fixed) implements Router {
  @Override
  public @Nullable Requester pick(boolean retry) {
    return retry ? null : fixed;
  }

  @Override
  public int attempts() {
    return 1;
  }

  @Override
  public String toString() {
    return fixed.connection().link().toString();
  }
}
