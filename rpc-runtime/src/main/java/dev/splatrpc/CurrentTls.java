package dev.splatrpc;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.internal.socket.TlsContext;
import dev.splatrpc.internal.thread.Aside;
import dev.splatrpc.internal.thread.ContextLoader;
import dev.splatrpc.internal.thread.Log;
import java.util.function.Function;
import java.util.function.Supplier;

/** The context for the next handshake. It is made anew when the user supplies other settings. */
final class CurrentTls implements Supplier<TlsContext> {
  private final Supplier<Tls> source;
  private final Function<Tls, TlsContext> prepare;
  private final ContextLoader loader = ContextLoader.current();

  // Guarded by this.
  private Tls settings;
  private TlsContext context;

  CurrentTls(Supplier<Tls> source, Function<Tls, TlsContext> prepare) {
    this.source = source;
    this.prepare = prepare;
    Tls first = supplied();
    settings = first;
    context = Aside.get(() -> prepare.apply(first));
  }

  @Override
  public synchronized TlsContext get() {
    loader.run(this::renew);
    return context;
  }

  private void renew() {
    try {
      Tls latest = supplied();
      if (!latest.equals(settings)) {
        // Set first, so that faulty settings are tried and reported once.
        settings = latest;
        context = prepare.apply(latest);
      }
    } catch (RuntimeException e) {
      Log.warn("The new TLS settings cannot be used, so the last good ones stay", e);
    }
  }

  private Tls supplied() {
    return requireNonNull(source.get(), "the supplier of Tls returned null");
  }
}
