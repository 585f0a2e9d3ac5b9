package dev.splatrpc.spi;

import dev.splatrpc.Dispatcher;
import dev.splatrpc.Signature;
import java.io.InputStream;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Collects the methods of a {@link Dispatcher}. */
public interface Routes {
  /** Binds the arguments of one method and calls it. */
  @FunctionalInterface
  interface Invoker {
    /** Returns the result, or a {@code CompletionStage} of it. */
    @Nullable Object invoke(Binder in) throws Throwable;
  }

  /** Adds a method. */
  void add(Signature<?> signature, Invoker invoker);

  /** Supplies the service's OpenRPC document, which is opened only if a caller asks for it. */
  void describe(Supplier<@Nullable InputStream> openRpc);
}
