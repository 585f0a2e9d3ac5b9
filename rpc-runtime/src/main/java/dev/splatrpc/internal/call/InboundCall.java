package dev.splatrpc.internal.call;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.splatrpc.Limit;
import dev.splatrpc.RpcException;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.internal.bind.BoundArguments;
import dev.splatrpc.internal.bind.MethodSignature;
import dev.splatrpc.internal.bind.WireBinder;
import dev.splatrpc.internal.message.MalformedException;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.message.Slice;
import dev.splatrpc.internal.thread.Log;
import dev.splatrpc.internal.thread.Threads;
import dev.splatrpc.internal.value.AbstractWriter;
import dev.splatrpc.internal.value.Meter;
import dev.splatrpc.internal.value.Payload;
import dev.splatrpc.internal.value.StreamScope;
import dev.splatrpc.internal.value.Texts;
import dev.splatrpc.spi.Containers;
import dev.splatrpc.spi.Routes;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/** One call being served. Every ending passes through {@link #finish}, which succeeds once. */
final class InboundCall implements Runnable {
  final @Nullable Object id;
  final int bytes;
  final boolean holdsBackOthers;
  final Context context;

  private final Peer peer;
  private final Host host;
  private final Endpoint endpoint;
  private final Route route;
  private final MethodSignature<?> signature;

  /** Dropped when the call ends, because an ended call can stay in a queue for long. */
  private volatile @Nullable Payload params;

  private final Replies replies;
  private final int index;
  private final @Nullable CallStreams streams;

  // Guarded by this.
  private boolean started;
  private volatile boolean over;

  InboundCall(
      Peer peer, Ingress ingress, Message.Request request, int bytes, Replies replies, int index) {
    this.peer = peer;
    this.bytes = bytes;
    this.replies = replies;
    this.index = index;
    host = peer.host;
    id = request.id();
    params = request.params();
    endpoint = ingress.endpoint();
    route = endpoint.find(request.method());
    signature = route.signature();
    holdsBackOthers = id == null || ingress.format().isPositional();
    streams = signature.hasStreams() ? new CallStreams(host, signature, false) : null;
    Map<String, String> metadata = Metadata.merge(ingress.headers(), request.metadata());
    if (!peer.link.isTwoWay() && !request.metadata().isEmpty()) {
      // A proxy may vouch for a POST's headers, so its body cannot overrule them.
      metadata = Metadata.merge(metadata, ingress.headers());
    }
    long asked = id == null ? -1 : Metadata.timeout(metadata);
    context = new Context(peer, request.method(), metadata, asked >= 0);
    if (id != null) {
      context.deadline = host.clock.after(timeout(asked));
    }
  }

  /** The caller's timeout holds, unless the server's builder set a shorter one. */
  private long timeout(long asked) {
    long set = host.settings.timeout();
    if (asked >= 0) {
      return set > 0 ? Math.min(asked, set) : asked;
    } else if (set > 0) {
      return set;
    }
    return signature.timeoutMillis() > 0
        ? MILLISECONDS.toNanos(signature.timeoutMillis())
        : Settings.DEFAULT_TIMEOUT.toNanos();
  }

  /** Returns false if the call ended while it waited for its turn. */
  boolean start(boolean onIoThread) {
    synchronized (this) {
      if (over) {
        return false;
      }
      started = true;
    }
    if (id == null) {
      // Nobody waits for a notification, so its time runs from when its turn comes.
      context.deadline = host.clock.after(timeout(-1));
      peer.inbox.watch(this);
    }
    if (route.inline() && onIoThread) {
      serve(false);
    } else if (!host.enterWork(id == null)) {
      fail(host.limits.exceeded(Limit.QUEUED_CALLS));
    } else {
      submit();
    }
    return true;
  }

  private void submit() {
    try {
      host.workers.execute(this);
    } catch (RejectedExecutionException e) {
      if (id == null) {
        Threads.CALLBACKS.execute(this);
      } else {
        host.leaveWork();
        fail(
            new RpcException(
                RpcException.OVERLOADED, "The server's executor has no room for the call"));
      }
    }
  }

  @Override
  public void run() {
    serve(true);
  }

  private void serve(boolean holdsWorker) {
    Object result = null;
    Throwable failure = null;
    Context outer = Context.enter(context);
    try {
      if (context.deadline <= host.clock.now()) {
        expire();
      }
      Payload given = params;
      result = over ? null : intercept(given);
    } catch (Throwable e) {
      failure = e;
    } finally {
      Context.enter(outer);
      // Before the answer leaves, so that the caller's next call finds the place free.
      if (holdsWorker) {
        host.leaveWork();
      }
    }
    if (result instanceof CompletionStage<?> stage) {
      if (stage instanceof CompletableFuture<?> future && !isSettled(future)) {
        context.onCancel(() -> future.cancel(false));
      }
      stage.whenComplete(this::settle);
    } else {
      settle(result, failure);
    }
  }

  /** A minimal stage refuses every method of {@code Future}, {@code cancel} among them. */
  private static boolean isSettled(CompletableFuture<?> future) {
    try {
      return future.isDone();
    } catch (UnsupportedOperationException minimal) {
      return true;
    }
  }

  private @Nullable Object intercept(@Nullable Payload given) throws Throwable {
    try {
      endpoint.admit(route, context);
    } catch (RpcException e) {
      if (given != null && e.code() == RpcException.METHOD_NOT_FOUND) {
        given.check();
      }
      throw e;
    }
    if (streams != null) {
      streams.attach(peer, requireNonNullElse(id, Message.NULL_ID));
    }
    if (endpoint.interceptors().isEmpty()) {
      return bind(given, route.invoker());
    }
    return Interception.run(
        signature,
        endpoint.interceptors(),
        () ->
            (BoundArguments) requireNonNull(bind(given, in -> BoundArguments.read(signature, in))),
        context.metadata(),
        (arguments, metadata) -> invokeIntercepted(given, arguments));
  }

  private CompletableFuture<?> invokeIntercepted(
      @Nullable Payload given, @Nullable BoundArguments arguments) throws Throwable {
    if (over) {
      throw new CancellationException();
    }
    Context outer = Context.enter(context);
    try {
      Object result =
          arguments == null
              ? bind(given, route.invoker())
              : route.invoker().invoke(arguments.replay());
      return result instanceof CompletionStage<?> stage
          ? stage.toCompletableFuture()
          : CompletableFuture.completedFuture(result);
    } finally {
      Context.enter(outer);
    }
  }

  private @Nullable Object bind(@Nullable Payload given, Routes.Invoker invoker) {
    WireBinder binder =
        new WireBinder(
            signature,
            given,
            replies.format.isPositional(),
            streams == null ? StreamScope.NONE : streams,
            Meter.NONE);
    try {
      return invoker.invoke(binder);
    } catch (Throwable e) {
      throw Errors.<RuntimeException>rethrow(binder.explain(e));
    }
  }

  private void settle(@Nullable Object result, @Nullable Throwable failure) {
    if (over) {
      Log.debug(
          "The handler of " + Texts.quote(signature.method()) + " ended after its call did", null);
    } else if (failure != null) {
      fail(failure);
    } else {
      finish(id == null ? null : encode(id, result), 0);
    }
  }

  private Message encode(Object to, @Nullable Object result) {
    if (signature.isVoid()) {
      return new Message.Result(to, replies.format.nothing());
    }
    try {
      AbstractWriter out = replies.format.newWriter(signature.resultSize.get());
      if (streams != null) {
        out.streams = streams;
      }
      out.value(Containers.cast(signature.result()), result);
      Payload payload = out.finish();
      signature.resultSize.learn(Slice.sizeOf(payload));
      return new Message.Result(to, payload);
    } catch (CodecException e) {
      Log.warn("The result of " + Texts.quote(signature.method()) + " could not be written", e);
      return new Message.Failure(
          to,
          RpcException.INTERNAL_ERROR,
          "The result could not be written: " + e.getMessage(),
          null);
    } catch (RuntimeException | Error e) {
      return Errors.encode(to, e, signature.method(), List.of(), replies.format);
    }
  }

  private void fail(Throwable failure) {
    // Text that is not JSON has no id to speak of, even if the envelope seemed to give one.
    Object to = id == null || failure instanceof MalformedException ? Message.NULL_ID : id;
    Message.Failure answer =
        Errors.encode(to, failure, signature.method(), signature.errors(), replies.format);
    if (id == null && answer.code() != RpcException.INTERNAL_ERROR) {
      Log.debug(
          "The notification "
              + Texts.quote(signature.method())
              + " failed with code "
              + answer.code(),
          null);
    }
    finish(id == null ? null : answer, 0);
  }

  void expire() {
    cancel(
        RpcException.DEADLINE_EXCEEDED,
        "The deadline passed before " + Texts.quote(signature.method()) + " had finished");
  }

  void cancel(int code, String message) {
    finish(id == null ? null : new Message.Failure(id, code, message, null), code);
  }

  private void finish(@Nullable Message answer, int cancelCode) {
    boolean wasStarted;
    synchronized (this) {
      if (over) {
        return;
      }
      over = true;
      wasStarted = started;
    }
    params = null;
    context.end(cancelCode);
    if (streams != null) {
      streams.answered(answer instanceof Message.Result);
    }
    try {
      if (id != null) {
        peer.inbox.answering();
      }
      if (id != null || replies.sink.awaitsNotifications()) {
        replies.settle(index, answer);
      }
    } finally {
      peer.inbox.remove(this);
      if (holdsBackOthers && wasStarted) {
        peer.inbox.unblock();
      }
    }
  }
}
