package dev.splatrpc.internal.server;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.CallContext;
import dev.splatrpc.CallObserver;
import dev.splatrpc.RpcException;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.thread.ContextLoader;
import dev.splatrpc.internal.thread.Threads;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The observers that have seen one call arrive. They hear of its end once. */
final class Audience {
  private final ContextLoader loader;
  private final List<Consumer<@Nullable RpcException>> waiting = new ArrayList<>(1);
  private final AtomicBoolean told = new AtomicBoolean();

  private Audience(ContextLoader loader) {
    this.loader = loader;
  }

  /** Shows a call to its endpoint's observers. Returns null if there are none. */
  static @Nullable Audience gather(Endpoint endpoint, CallContext call, ContextLoader loader) {
    List<CallObserver> observers = endpoint.policy().observers();
    if (observers.isEmpty()) {
      return null;
    }
    Audience audience = new Audience(loader);
    for (CallObserver observer : observers) {
      audience.run(
          () ->
              audience.waiting.add(
                  requireNonNull(observer.arrived(call), "an observer returned null")));
    }
    return audience;
  }

  /** Tells of the answer. Anything but a failure is a success. */
  void tell(@Nullable Message answer) {
    if (!told.getAndSet(true)) {
      RpcException error =
          answer instanceof Message.Failure failure
              ? new RpcException(failure.code(), failure.message())
              : null;
      waiting.forEach(observer -> run(() -> observer.accept(error)));
    }
  }

  private void run(Runnable usersCode) {
    loader.run(() -> Threads.runLogged(usersCode));
  }
}
