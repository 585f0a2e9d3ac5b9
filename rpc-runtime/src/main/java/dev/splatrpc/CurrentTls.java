package dev.splatrpc;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.splatrpc.internal.host.Host;
import dev.splatrpc.internal.socket.TlsContext;
import dev.splatrpc.internal.thread.Aside;
import dev.splatrpc.internal.thread.ContextLoader;
import dev.splatrpc.internal.thread.SystemClock;
import dev.splatrpc.internal.tls.Reloading;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The context for the next handshake. It is made anew when the user supplies other settings, or
 * their files change.
 */
final class CurrentTls implements Supplier<TlsContext> {
  private static final long REFRESH_NANOS = SECONDS.toNanos(1);

  private final Supplier<Tls> source;
  private final Function<Tls, Reloading.Recipe<TlsContext>> prepare;
  private final ContextLoader loader = ContextLoader.current();

  // Guarded by this.
  private Tls settings;
  private Reloading<TlsContext> context;
  private boolean supplierFails;

  CurrentTls(Supplier<Tls> source, Function<Tls, Reloading.Recipe<TlsContext>> prepare) {
    this.source = source;
    this.prepare = prepare;
    Tls first = supplied();
    settings = first;
    context = Aside.get(() -> follow(first, null));
  }

  /** Looks at the files once a second, off the I/O threads, until the server or channel closes. */
  CurrentTls watchFor(Host host) {
    SystemClock.INSTANCE.schedule(() -> loader.run(() -> refresh(host)), REFRESH_NANOS);
    return this;
  }

  private void refresh(Host host) {
    if (!host.isClosed()) {
      try {
        current().refresh();
      } finally {
        watchFor(host);
      }
    }
  }

  private synchronized Reloading<TlsContext> current() {
    return context;
  }

  @Override
  public TlsContext get() {
    return latest().get();
  }

  private synchronized Reloading<TlsContext> latest() {
    loader.run(this::renew);
    return context;
  }

  private void renew() {
    try {
      Tls latest = supplied();
      supplierFails = false;
      if (!latest.equals(settings)) {
        settings = latest;
        context = follow(latest, context.get());
      }
    } catch (RuntimeException e) {
      if (!supplierFails) {
        Reloading.warn(e);
      }
      supplierFails = true;
    }
  }

  private Reloading<TlsContext> follow(Tls tls, @Nullable TlsContext lastGood) {
    return new Reloading<>(prepare.apply(tls), lastGood);
  }

  private Tls supplied() {
    return requireNonNull(source.get(), "the supplier of Tls returned null");
  }
}
