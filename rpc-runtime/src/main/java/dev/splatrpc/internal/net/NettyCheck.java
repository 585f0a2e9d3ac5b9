package dev.splatrpc.internal.net;

import dev.splatrpc.internal.socket.LoopKinds;
import dev.splatrpc.internal.socket.NettyJars;
import dev.splatrpc.internal.thread.Aside;
import io.netty.buffer.UnpooledByteBufAllocator;
import io.netty.util.concurrent.GlobalEventExecutor;
import org.jspecify.annotations.Nullable;

/** Prepares Netty, once, before the first server or channel uses it. */
public final class NettyCheck {
  // Guarded by the class.
  private static boolean prepared;

  private static volatile @Nullable Thread preparer;

  private NettyCheck() {}

  /**
   * Returns at once after the first time.
   *
   * @throws IllegalStateException if the application's Netty is too old, or a mix of versions
   */
  public static void require() {
    // Netty may start the application's logging, which may open a channel of its own.
    if (!Thread.currentThread().equals(preparer)) {
      prepareOnce();
    }
  }

  private static synchronized void prepareOnce() {
    if (!prepared) {
      prepared = Aside.get(NettyCheck::prepare);
    }
  }

  private static boolean prepare() {
    if (!NettyJars.areOneSupportedRelease()) {
      throw new IllegalStateException("Splat RPC cannot run on this Netty. " + NettyJars.advice());
    }
    preparer = Thread.currentThread();
    // These two keep the stack of the first thread to use them, and with it a class loader.
    UnpooledByteBufAllocator.DEFAULT.isDirectBufferPooled();
    GlobalEventExecutor.INSTANCE.isShutdown();
    LoopKinds.preferNative();
    preparer = null;
    return true;
  }
}
