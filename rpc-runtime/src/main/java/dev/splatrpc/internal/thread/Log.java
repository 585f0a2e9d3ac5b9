package dev.splatrpc.internal.thread;

import static java.lang.System.Logger.Level.DEBUG;
import static java.lang.System.Logger.Level.WARNING;

import org.jspecify.annotations.Nullable;

/** The one logger. Nothing logged may hold a secret or an argument's value. */
public final class Log {
  private static final System.Logger LOGGER = System.getLogger("dev.splatrpc");

  private Log() {}

  public static void warn(String message, @Nullable Throwable cause) {
    LOGGER.log(WARNING, message, cause);
  }

  public static void debug(String message, @Nullable Throwable cause) {
    LOGGER.log(DEBUG, message, cause);
  }
}
