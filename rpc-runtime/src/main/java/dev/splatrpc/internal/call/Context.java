package dev.splatrpc.internal.call;

import dev.splatrpc.CallContext;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.Signature;
import dev.splatrpc.internal.bind.MethodSignature;
import dev.splatrpc.internal.connection.Connection;
import dev.splatrpc.internal.connection.Settings;
import dev.splatrpc.internal.thread.Clock;
import dev.splatrpc.internal.thread.ContextLoader;
import dev.splatrpc.internal.thread.LentThread;
import dev.splatrpc.internal.thread.Threads;
import java.net.InetSocketAddress;
import java.security.Principal;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The {@link CallContext} of one incoming call, and the record of which call each thread is
 * serving. Any thread may use it.
 */
public final class Context implements CallContext {
  private static final ThreadLocal<@Nullable Context> CURRENT = new ThreadLocal<>();

  private final Connection connection;
  private final Caller caller;
  private final MethodSignature<?> signature;

  private final Map<String, String> metadata;

  private volatile boolean callerSetDeadline;
  private volatile long deadline = Clock.NEVER;
  private volatile @Nullable Principal identity;

  /** Zero, or the error code that the call was cancelled with. */
  private volatile int cancelCode;

  private volatile boolean ended;

  /** Whether the handler has returned a stream, which the call then lasts for. */
  private volatile boolean streaming;

  /** Runs a task with the thread-local state that integrations keep for this call. */
  private volatile Consumer<Runnable> scopes = Runnable::run;

  private @Nullable Set<Runnable> listeners;

  public Context(Caller caller, MethodSignature<?> signature, Map<String, String> metadata) {
    this.caller = caller;
    this.signature = signature;
    this.metadata = metadata;
    connection = caller.connection();
  }

  public static @Nullable Context current() {
    return CURRENT.get();
  }

  /** Makes a context the current one, and returns the one to go back to. */
  public static @Nullable Context enter(@Nullable Context context) {
    Context outer = CURRENT.get();
    if (outer != context) {
      CURRENT.set(context);
    }
    return outer;
  }

  public static <T> T within(@Nullable Context context, Supplier<T> work) {
    Context outer = enter(context);
    try {
      return work.get();
    } finally {
      enter(outer);
    }
  }

  public static void run(@Nullable Context context, Runnable work) {
    Context outer = enter(context);
    try {
      work.run();
    } finally {
      enter(outer);
    }
  }

  /** Adds thread-local state, such as a trace, to what {@link #runWithScopes} sets up. */
  public synchronized void addScope(Consumer<Runnable> scope) {
    Consumer<Runnable> outer = scopes;
    scopes = task -> outer.accept(() -> scope.accept(task));
  }

  /** Runs a task on this thread, with this context and the state that goes with it. */
  public void runWithScopes(Runnable task) {
    run(this, () -> scopes.accept(task));
  }

  /** Returns the context that the same caller would have for another method. */
  public Context forMethod(MethodSignature<?> other) {
    Context context = new Context(caller, other, metadata);
    context.setDeadline(deadline, callerSetDeadline);
    context.identity = identity;
    return context;
  }

  ContextLoader loader() {
    return connection.settings().loader();
  }

  /**
   * Takes what users' code has thrown on this thread. One that is only lent keeps its interrupt.
   */
  public void keepInterrupt(Throwable thrown) {
    LentThread lent = caller.lentThread();
    if (lent != null) {
      lent.keepInterrupt(thrown);
    }
  }

  public long deadline() {
    return deadline;
  }

  /** Sets when the call expires. Nested calls inherit a deadline that the caller chose. */
  public void setDeadline(long deadline, boolean setByCaller) {
    this.deadline = deadline;
    callerSetDeadline = setByCaller;
  }

  /**
   * Starts the call's time again, unless the caller, the server or the method has set a timeout.
   */
  public void renewDefaultDeadline() {
    Settings settings = connection.settings();
    if (!callerSetDeadline && settings.timeout() == 0 && signature.timeoutMillis() == 0) {
      deadline = settings.clock().after(Settings.DEFAULT_TIMEOUT.toNanos());
    }
  }

  /** Notes that the handler has returned a stream, which has no deadline. */
  public void startStream() {
    streaming = true;
  }

  public boolean callerSetDeadline() {
    return callerSetDeadline;
  }

  public void setIdentity(Principal identity) {
    this.identity = identity;
  }

  /**
   * Returns false once the call has been answered: work that it left running is then on its own.
   * That holds for a stream too, whose source may be shared with other callers.
   */
  public boolean bindsNestedCalls() {
    return !streaming && (!ended || isCancelled());
  }

  public int cancelCode() {
    return cancelCode;
  }

  /** Ends the call, with the code of its cancellation or zero. */
  public void end(int code) {
    Set<Runnable> waiting;
    synchronized (this) {
      cancelCode = code;
      ended = true;
      waiting = listeners;
      listeners = null;
    }
    if (waiting != null && code != 0) {
      waiting.forEach(Threads::runLogged);
    }
  }

  /** Adds a listener that is quick and runs no user code. */
  public void listen(Runnable listener) {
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

  public synchronized void unlisten(Runnable listener) {
    if (listeners != null) {
      listeners.remove(listener);
    }
  }

  @Override
  public String method() {
    return signature.method();
  }

  @Override
  public Optional<Signature<?>> signature() {
    return signature.ifDeclared();
  }

  @Override
  public Map<String, String> metadata() {
    return metadata;
  }

  @Override
  public Map<String, String> headers() {
    return caller.headers();
  }

  @Override
  public Optional<String> query() {
    return Optional.ofNullable(caller.query());
  }

  @Override
  public Optional<InetSocketAddress> peerAddress() {
    return Optional.ofNullable(connection.link().remote().address());
  }

  @Override
  public Optional<Principal> identity() {
    return Optional.ofNullable(
        identity != null || bringsOtherCredentials()
            ? identity
            : connection.link().remote().certified());
  }

  /**
   * Returns whether the call has other credentials than those that its connection was let in with.
   */
  public boolean bringsOtherCredentials() {
    String vouched = connection.link().remote().authorization();
    return vouched != null && !vouched.equals(metadata.getOrDefault(Credentials.AUTHORIZATION, ""));
  }

  @Override
  public Duration timeLeft() {
    return Duration.ofNanos(
        Math.max(0, (streaming ? Clock.NEVER : deadline) - connection.settings().clock().now()));
  }

  @Override
  public boolean isCancelled() {
    return cancelCode != 0;
  }

  @Override
  public void onCancel(Runnable action) {
    listen(() -> connection.settings().background().execute(action));
  }

  @Override
  public Executor propagate(Executor executor) {
    return task -> executor.execute(() -> runWithScopes(task));
  }

  @Override
  public RpcChannel caller() {
    return caller.channel();
  }
}
