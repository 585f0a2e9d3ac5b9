package dev.splatrpc.testing;

import java.util.function.Supplier;

/** Builds things under a context class loader that a test can know by its name. */
public final class Loaders {
  private Loaders() {}

  public static <T> T under(String loader, Supplier<T> build) {
    Thread thread = Thread.currentThread();
    ClassLoader own = thread.getContextClassLoader();
    thread.setContextClassLoader(new ClassLoader(loader, own) {});
    try {
      return build.get();
    } finally {
      thread.setContextClassLoader(own);
    }
  }
}
