package dev.splatrpc;

import dev.splatrpc.internal.connection.Settings;
import dev.splatrpc.internal.host.Host;
import dev.splatrpc.internal.socket.EventLoops;
import dev.splatrpc.internal.thread.Clock;
import dev.splatrpc.internal.thread.ContextLoader;
import dev.splatrpc.internal.thread.SystemClock;
import dev.splatrpc.internal.thread.Threads;
import dev.splatrpc.internal.thread.UserExecutor;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.spi.Calls;
import io.netty.channel.EventLoopGroup;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The options that a server's builder and a channel's have in common. */
final class Tuning {
  Limits limits = Limits.DEFAULTS;
  long timeout;
  long idleTimeout = Settings.DEFAULT_IDLE_TIMEOUT.toNanos();
  long readTimeout = Settings.DEFAULT_READ_TIMEOUT.toNanos();
  long keepAlive = Settings.DEFAULT_KEEP_ALIVE.toNanos();
  @Nullable Executor executor;
  @Nullable EventLoopGroup eventLoops;
  @Nullable Supplier<Tls> tls;
  boolean direct;
  Clock clock = SystemClock.INSTANCE;

  void setThreads(@Nullable Executor executor, boolean direct) {
    if (executor != null && direct && !(executor instanceof Calls.DefaultExecutor)) {
      throw new IllegalStateException(
          "direct() runs your code on the I/O thread, so it cannot go with executor(...)");
    }
    this.executor = direct ? null : executor;
    this.direct = direct;
  }

  Host newHost(boolean server) {
    ContextLoader loader = ContextLoader.current();
    return new Host(
        new Settings(
            limits,
            timeout,
            idleTimeout,
            readTimeout,
            keepAlive,
            clock,
            loader.on(Threads.BACKGROUND),
            loader,
            direct),
        executor == null ? null : new UserExecutor(executor, loader),
        server);
  }

  /** Takes the last step in starting. If it fails, nobody else could give the threads back. */
  static <T> T orElseClose(Host host, @Nullable EventLoops loops, Supplier<T> step) {
    try {
      return step.get();
    } catch (RuntimeException | Error e) {
      host.kill("It could not be started");
      if (loops != null) {
        loops.release();
      }
      throw e;
    }
  }
}
