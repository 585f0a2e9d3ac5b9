package dev.splatrpc.micrometer;

import org.jspecify.annotations.Nullable;

/** Warns of what would recur with every call: once each, and only of the first few kinds. */
final class Warnings {
  static final System.Logger LOG = System.getLogger("dev.splatrpc");

  private final FirstFew<String> given = new FirstFew<>();

  void warn(String message, @Nullable Throwable cause) {
    LOG.log(
        given.add(message) ? System.Logger.Level.WARNING : System.Logger.Level.DEBUG,
        message,
        cause);
  }
}
