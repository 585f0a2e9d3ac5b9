package dev.splatrpc.spring;

import dev.splatrpc.spi.Calls;
import java.util.Optional;
import java.util.concurrent.Executor;
import org.springframework.core.env.Environment;
import org.springframework.core.task.VirtualThreadTaskExecutor;

/** Heeds {@code spring.threads.virtual.enabled}. Like Boot, it ignores that before JDK 21. */
final class VirtualThreads {
  private VirtualThreads() {}

  /** Returns the executor for handlers and callbacks, if the application wants virtual threads. */
  static Optional<Executor> executor(Environment environment) {
    boolean wanted =
        environment.getProperty("spring.threads.virtual.enabled", Boolean.class, false);
    return wanted && Runtime.version().feature() >= 21
        ? Optional.of(new Calls.DefaultExecutor(new VirtualThreadTaskExecutor("splat-")))
        : Optional.empty();
  }
}
