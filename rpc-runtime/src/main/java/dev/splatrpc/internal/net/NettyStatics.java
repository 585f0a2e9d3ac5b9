package dev.splatrpc.internal.net;

import io.netty.buffer.UnpooledByteBufAllocator;
import io.netty.util.concurrent.GlobalEventExecutor;

/** Sets up those of Netty's static fields that would otherwise keep an application loaded. */
final class NettyStatics {
  private static final String FLIGHT_RECORDER = "io.netty.jfr.enabled";

  private NettyStatics() {}

  static void initialize() {
    // Netty 4.2's allocators leave a listener with the JDK's flight recorder, and cannot be made
    // to take it back. Netty reads the property once, so it is set only for that moment.
    boolean unlisted = mayBeUnloaded() && System.getProperty(FLIGHT_RECORDER) == null;
    if (unlisted) {
      System.setProperty(FLIGHT_RECORDER, "false");
    }
    try {
      UnpooledByteBufAllocator.DEFAULT.isDirectBufferPooled();
    } finally {
      if (unlisted) {
        System.clearProperty(FLIGHT_RECORDER);
      }
    }
    // In Netty 4.1 it keeps the stack of whoever is first to use it.
    GlobalEventExecutor.INSTANCE.isShutdown();
  }

  private static boolean mayBeUnloaded() {
    Object loader = UnpooledByteBufAllocator.class.getClassLoader();
    return loader != null && !loader.getClass().getName().startsWith("jdk.internal.loader.");
  }
}
