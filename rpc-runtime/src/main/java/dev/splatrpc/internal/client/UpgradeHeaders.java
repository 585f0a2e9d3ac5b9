package dev.splatrpc.internal.client;

import dev.splatrpc.RpcException;
import dev.splatrpc.internal.call.Errors;
import dev.splatrpc.internal.call.Metadata;
import dev.splatrpc.internal.call.SuppliedMetadata;
import dev.splatrpc.internal.value.Texts;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The metadata that a channel sends as the headers of its WebSockets' upgrades. A server lets no
 * call overrule a header, except for credentials and traces, because a proxy may have set it.
 */
public final class UpgradeHeaders {
  private final Map<String, String> fixed;
  private final SuppliedMetadata supplied;
  private final Runnable reconnect;

  // Guarded by this.
  /** The supplied headers that the channel's current connections have. */
  private @Nullable Map<String, String> inUse;

  private @Nullable Map<String, String> first;
  private boolean changed;

  /** {@code reconnect} makes later calls take new connections. */
  public UpgradeHeaders(Map<String, String> fixed, SuppliedMetadata supplied, Runnable reconnect) {
    this.fixed = fixed;
    this.supplied = supplied;
    this.reconnect = reconnect;
  }

  /** Returns the headers for a new connection. */
  public Map<String, String> forUpgrade() {
    Map<String, String> now = supplied.current();
    note(now);
    return Metadata.over(now, fixed);
  }

  /**
   * Returns the supplied credentials, once they differ from the first, for a call to carry. If
   * another supplied header has changed, the call gets a new connection.
   *
   * @param own the call's own metadata
   * @throws RpcException if the server would ignore one of those entries
   */
  public Map<String, String> forCall(Map<String, String> own) {
    Map<String, String> now = supplied.current();
    if (!own.isEmpty()) {
      check(own, Metadata.over(now, fixed));
    }
    return now.isEmpty() ? now : renew(now);
  }

  private synchronized Map<String, String> renew(Map<String, String> now) {
    note(now);
    Map<String, String> headers = headersIn(now);
    if (!headers.equals(inUse)) {
      inUse = headers;
      reconnect.run();
    }
    return changed ? Metadata.filter(now, Metadata::isCallers) : Map.of();
  }

  private synchronized void note(Map<String, String> now) {
    if (first == null) {
      first = now;
      inUse = headersIn(now);
    }
    changed |= !now.equals(first);
  }

  private static Map<String, String> headersIn(Map<String, String> entries) {
    return Metadata.filter(entries, key -> !Metadata.isCallers(key));
  }

  private static void check(Map<String, String> own, Map<String, String> headers) {
    own.forEach(
        (key, value) -> {
          if (Metadata.belongsToUpgrade(key, headers) && !value.equals(headers.get(key))) {
            throw Errors.notSent(
                new RpcException(
                    RpcException.INVALID_REQUEST,
                    "On a WebSocket, "
                        + Texts.quote(key)
                        + " is a header of the upgrade, which a call cannot set. For a value that"
                        + " differs between calls, use withMetadata alone, and a key that is not a proxy's"));
          }
        });
  }
}
