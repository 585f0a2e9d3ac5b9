package dev.splatrpc.internal.thread;

import org.jspecify.annotations.Nullable;

/**
 * The one logger. Nothing logged may hold a secret. It never throws, though a log handler or an
 * exception's own {@code toString} may.
 */
public final class Log {
  /** Found on first use: a static initializer that once ran out of memory would fail for good. */
  private static volatile System.@Nullable Logger logger;

  private Log() {}

  public static void warn(String message, @Nullable Throwable cause) {
    log(System.Logger.Level.WARNING, message, cause);
  }

  public static void debug(String message, @Nullable Throwable cause) {
    log(System.Logger.Level.DEBUG, message, cause);
  }

  private static void log(System.Logger.Level level, String message, @Nullable Throwable cause) {
    try {
      System.Logger found = logger;
      if (found == null) {
        found = System.getLogger("dev.splatrpc");
        logger = found;
      }
      found.log(level, message, cause);
    } catch (Throwable unloggable) {
      if (cause != null) {
        log(level, message + ", with a " + cause.getClass().getName(), null);
      }
    }
  }
}
