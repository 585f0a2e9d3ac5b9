package dev.splatrpc.internal.call;

import dev.splatrpc.CallContext;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.internal.thread.Clock;
import dev.splatrpc.internal.thread.Threads;
import java.net.InetSocketAddress;
import java.security.Principal;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** The {@link CallContext} of one incoming call. */
public final class Context implements CallContext {
  private static final ThreadLocal<@Nullable Context> CURRENT = new ThreadLocal<>();

  private final Peer peer;
  private final String method;
  private final Map<String, String> metadata;
  final boolean callerSetDeadline;
  volatile long deadline = Clock.NEVER;
  volatile @Nullable Principal identity;

  /** Zero, or the error code that the call was cancelled with. */
  private volatile int cancelCode;

  private volatile boolean ended;
  private @Nullable Set<Runnable> listeners;

  Context(Peer peer, String method, Map<String, String> metadata, boolean callerSetDeadline) {
    this.peer = peer;
    this.method = method;
    this.metadata = metadata;
    this.callerSetDeadline = callerSetDeadline;
  }

  public static @Nullable Context current() {
    return CURRENT.get();
  }

  /** Makes a context the current one, and returns the one to go back to. */
  static @Nullable Context enter(@Nullable Context context) {
    Context outer = CURRENT.get();
    if (outer != context) {
      CURRENT.set(context);
    }
    return outer;
  }

  /** Returns the context that the same caller would have for another method. */
  Context forMethod(String other) {
    Context context = new Context(peer, other, metadata, callerSetDeadline);
    context.deadline = deadline;
    context.identity = identity;
    return context;
  }

  /**
   * Returns false once the call has been answered: work that it left running is then on its own.
   */
  boolean bindsNestedCalls() {
    return !ended || isCancelled();
  }

  int cancelCode() {
    return cancelCode;
  }

  /** Ends the call, with the code of its cancellation or zero. */
  void end(int code) {
    Set<Runnable> waiting;
    synchronized (this) {
      cancelCode = code;
      ended = true;
      waiting = listeners;
      listeners = null;
    }
    if (waiting != null && code != 0) {
      waiting.forEach(Runnable::run);
    }
  }

  /** Adds a listener that is quick and runs no user code. */
  void listen(Runnable listener) {
    synchronized (this) {
      if (!ended) {
        listeners = listeners == null ? new LinkedHashSet<>() : listeners;
        listeners.add(listener);
        return;
      }
    }
    if (isCancelled()) {
      listener.run();
    }
  }

  synchronized void unlisten(Runnable listener) {
    if (listeners != null) {
      listeners.remove(listener);
    }
  }

  @Override
  public String method() {
    return method;
  }

  @Override
  public Map<String, String> metadata() {
    return metadata;
  }

  @Override
  public Optional<InetSocketAddress> peerAddress() {
    return Optional.ofNullable(peer.link.remote().address());
  }

  @Override
  public Optional<Principal> identity() {
    return Optional.ofNullable(identity != null ? identity : peer.link.remote().certified());
  }

  @Override
  public Duration timeLeft() {
    return Duration.ofNanos(Math.max(0, deadline - peer.host.clock.now()));
  }

  @Override
  public boolean isCancelled() {
    return cancelCode != 0;
  }

  @Override
  public void onCancel(Runnable action) {
    listen(() -> Threads.CALLBACKS.execute(action));
  }

  @Override
  public Executor propagate(Executor executor) {
    return task ->
        executor.execute(
            () -> {
              Context outer = enter(this);
              try {
                task.run();
              } finally {
                enter(outer);
              }
            });
  }

  @Override
  public RpcChannel caller() {
    return peer.keptChannel();
  }
}
