package dev.splatrpc;

import dev.splatrpc.internal.call.Context;
import java.net.InetSocketAddress;
import java.security.Principal;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/**
 * What a handler can know about the call that it is serving. It is thread-safe, so keep the object
 * to use it after an async hop.
 *
 * <p>While a context is current, calls made on any channel inherit its caller's deadline and are
 * cancelled with it. A stage of such a call's future, such as {@code thenApply}, runs in the
 * context of whoever attached it. Only the runtime implements this interface.
 */
public interface CallContext {
  /**
   * Returns the context of the call that this thread is serving.
   *
   * @throws IllegalStateException if there is none
   */
  static CallContext current() {
    CallContext context = Context.current();
    if (context == null) {
      throw new IllegalStateException(
          "This thread is not serving a call; take the context in the handler and pass it on, or use CallContext.propagate");
    }
    return context;
  }

  /**
   * Runs some work in no context. The calls that it makes have deadlines of their own, and are not
   * cancelled with the call that this thread is serving. Use it for a result that several callers
   * will share.
   */
  static <T> T detached(Supplier<T> work) {
    return Context.within(null, work);
  }

  /**
   * As {@link #detached(Supplier)}, for work with no result, such as cleaning up after a deadline.
   */
  static void detached(Runnable work) {
    Context.run(null, work);
  }

  /** Returns the method's wire name. */
  String method();

  /**
   * Returns the method's signature. The call has none if no handler has its name, or the fallback
   * serves it.
   */
  default Optional<Signature<?>> signature() {
    return Optional.empty();
  }

  /**
   * Returns what the caller sent with the call, together with the {@link #headers}. Keys are in
   * lower case.
   */
  Map<String, String> metadata();

  /**
   * Returns the headers of the call's POST, or of its WebSocket's upgrade, with names in lower
   * case. Other transports have none. Read here what a proxy vouches for: nothing in a message can
   * add to it.
   */
  Map<String, String> headers();

  /**
   * Returns the query of the URL that the call was posted to, or that its WebSocket was opened at:
   * what follows the {@code ?}, still percent-encoded. It is no part of the metadata, and is
   * neither logged nor passed on.
   */
  default Optional<String> query() {
    return Optional.empty();
  }

  /** Returns the caller's address, if it came by a socket. */
  Optional<InetSocketAddress> peerAddress();

  /**
   * Returns who the {@link Authenticator} found; or else the subject of the client's certificate,
   * or the identity of a {@link HostedRequest}.
   */
  Optional<Principal> identity();

  /**
   * Returns the time until the call's deadline, or zero once it has passed. A stream that the call
   * has returned has no deadline.
   */
  Duration timeLeft();

  /** Returns whether the caller cancelled the call or its stream, ran out of time or went away. */
  boolean isCancelled();

  /**
   * Runs an action on another thread when the call is cancelled, or soon if it already is. The
   * handler's thread is never interrupted. A future that it returned is not cancelled, because
   * other calls may share it.
   */
  void onCancel(Runnable action);

  /**
   * Returns an executor whose tasks run with this context as the current one. They also get the
   * trace and the security context, if our integrations have set those.
   */
  Executor propagate(Executor executor);

  /**
   * Returns a channel to the caller, for the dispatchers that it registered. It is the same object
   * for every call on a connection, and works until {@link RpcChannel#closed} completes.
   *
   * @throws RpcException if the transport is one-way, as HTTP is
   */
  RpcChannel caller();
}
