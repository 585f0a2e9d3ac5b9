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
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The {@link CallObserver}s that have seen one call arrive, and wait to hear of its end. */
public final class Observers {
  private final ContextLoader loader;
  private final List<Consumer<@Nullable RpcException>> waiting = new ArrayList<>(1);

  private Observers(ContextLoader loader) {
    this.loader = loader;
  }

  /** Shows a call to its endpoint's observers. Returns null if there are none. */
  static @Nullable Observers arrived(Endpoint endpoint, CallContext call, ContextLoader loader) {
    List<CallObserver> all = endpoint.policy().observers();
    if (all.isEmpty()) {
      return null;
    }
    Observers observers = new Observers(loader);
    for (CallObserver observer : all) {
      observers.run(
          () ->
              observers.waiting.add(
                  requireNonNull(observer.arrived(call), "an observer returned null")));
    }
    return observers;
  }

  /** Tells the observers of the answer. Anything but a failure is a success. */
  void answered(@Nullable Message answer) {
    ended(
        answer instanceof Message.Failure failure
            ? new RpcException(failure.code(), failure.message())
            : null);
  }

  /** Tells the observers how the call has ended. They are told once. */
  void ended(@Nullable RpcException error) {
    waiting.forEach(observer -> run(() -> observer.accept(error)));
  }

  private void run(Runnable usersCode) {
    loader.run(() -> Threads.runLogged(usersCode));
  }
}
