package dev.splatrpc;

import java.util.Locale;

/** What a server answers to a health check. */
public enum Health {
  /** It takes calls. */
  SERVING,

  /** It is shutting down, or has. */
  DRAINING,

  /** No worker is to be had, or no room for a call or a connection. */
  STALLED;

  /** Returns the name in lower case, as it goes on the wire. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
