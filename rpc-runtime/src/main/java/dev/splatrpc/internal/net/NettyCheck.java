package dev.splatrpc.internal.net;

import dev.splatrpc.internal.socket.NettyJars;
import dev.splatrpc.internal.socket.Transports;
import dev.splatrpc.internal.thread.Aside;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds out before a server or channel starts whether the application's Netty can carry it. A mix
 * of versions often can, so it is tried and not judged by its numbers.
 */
public final class NettyCheck {
  /** What Netty is needed for. A part that is broken stops only those who use it. */
  public enum Use {
    PIPES,
    HOSTING,
    SOCKETS,
    TLS
  }

  /** Guarded by itself. */
  private static final Set<Use> PASSED = EnumSet.noneOf(Use.class);

  private static volatile @Nullable Thread checker;

  private NettyCheck() {}

  /**
   * Returns at once after the first time.
   *
   * @throws IllegalStateException if Netty cannot serve this use
   */
  public static void require(Use use) {
    if (Thread.currentThread() == checker) {
      // Netty has started the application's logging, which opens a channel of its own.
      return;
    } else if (use == Use.TLS) {
      require(Use.SOCKETS);
    }
    synchronized (PASSED) {
      if (!PASSED.contains(use)) {
        Optional<Throwable> failure = Aside.get(() -> failureOf(use));
        if (failure.isPresent()) {
          throw new IllegalStateException(
              "Splat RPC cannot run on this Netty. " + NettyJars.advice(), failure.get());
        }
        PASSED.add(use);
      }
    }
  }

  private static Optional<Throwable> failureOf(Use use) {
    checker = Thread.currentThread();
    try {
      check(use);
      return Optional.empty();
    } catch (Throwable e) {
      return Optional.of(e);
    } finally {
      checker = null;
    }
  }

  private static void check(Use use) throws Throwable {
    if (use != Use.PIPES) {
      NettyStatics.initialize();
    }
    boolean isNative = use == Use.SOCKETS && Transports.preferNative();
    if (NettyJars.areOneSupportedRelease()) {
      return;
    }
    try {
      Rehearsal.of(use);
    } catch (Throwable e) {
      if (!isNative) {
        throw e;
      }
      Transports.fallBack(e);
      Rehearsal.of(use);
    }
  }
}
