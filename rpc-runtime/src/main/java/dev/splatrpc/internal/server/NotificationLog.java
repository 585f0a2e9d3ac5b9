package dev.splatrpc.internal.server;

import dev.splatrpc.RpcException;
import dev.splatrpc.internal.thread.Log;
import dev.splatrpc.internal.value.Texts;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Warns of notifications that fail, as nobody else will hear of it: once for each method and code.
 */
final class NotificationLog {
  /** A caller can make up any number of names. */
  private static final int MAX_UNKNOWN_NAMES = 100;

  private final Set<String> known = ConcurrentHashMap.newKeySet();
  private final Set<String> unknown = ConcurrentHashMap.newKeySet();

  void failed(String method, boolean isKnown, int code, String message) {
    if (code == RpcException.INTERNAL_ERROR) {
      // That has been logged, with its cause.
      return;
    }
    String key = Texts.clip(method, 100) + (code < 0 ? code : 0);
    // In the Language Server Protocol, a peer may ignore any notification whose name starts so.
    boolean optional = !isKnown && method.startsWith("$/");
    String text =
        "The notification %s failed with code %d: %s"
            .formatted(Texts.quote(method), code, Texts.clip(message, 300));
    if (!optional
        && (isKnown ? known.add(key) : unknown.size() < MAX_UNKNOWN_NAMES && unknown.add(key))) {
      Log.warn(text + ". Further such failures are logged at DEBUG", null);
    } else {
      Log.debug(text, null);
    }
  }
}
