package dev.splatrpc.processor.read.compiler;

import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What the processor must know when Gradle runs it. Gradle skips a compile whose declared inputs
 * have not changed, and restores only declared outputs from its cache. Of a compiled class it
 * counts only the signatures that others can call, so not the private fields, initializers and
 * parameter names that shape the wire. Our plugin declares the rest. Without it, whatever needs
 * more than the module's own source is refused.
 */
public final class Gradle {
  /** The option by which the plugin says that it is applied. */
  public static final String PLUGIN_OPTION = "splat.gradle.plugin";

  public static final String RULE =
      "Gradle must know all that a service is made from, and all that it gives";
  public static final String FIX = "Apply the Gradle plugin dev.splatrpc";

  private static final Pattern TASKS =
      Pattern.compile(
          "org\\.gradle\\.api\\.internal\\.tasks\\.compile\\.|org\\.jetbrains\\.kotlin\\.gradle\\.");

  private Gradle() {}

  /** Returns whether Gradle's task for javac or for kapt is among our callers. */
  static boolean isRunning() {
    return Stream.of(Thread.currentThread().getStackTrace())
        .anyMatch(frame -> TASKS.matcher(frame.getClassName()).lookingAt());
  }
}
