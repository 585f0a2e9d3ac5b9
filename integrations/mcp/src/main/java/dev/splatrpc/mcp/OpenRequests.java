package dev.splatrpc.mcp;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.modelcontextprotocol.spec.McpError;
import io.modelcontextprotocol.spec.McpSchema.ErrorCodes;
import io.modelcontextprotocol.spec.McpSchema.JSONRPCMessage;
import io.modelcontextprotocol.spec.McpSchema.JSONRPCNotification;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/**
 * The requests that have yet to be answered, so that they can be cancelled. The SDK's servers with
 * sessions ignore {@code notifications/cancelled}, and let a call outlive its session. Thread-safe.
 */
final class OpenRequests {
  /** Where a transport context has its {@link Request}. */
  static final String KEY = Request.class.getName();

  /** Close it when it has been answered or cancelled. */
  final class Request implements AutoCloseable {
    private final String session;
    private final Object id;
    private final Sinks.Empty<Void> cancelled = Sinks.empty();

    private Request(String session, Object id) {
      this.session = session;
      this.id = id;
    }

    /** The result is empty if the client cancels, as it then wants no answer. */
    <T> Mono<T> untilCancelled(Mono<T> work) {
      // Unlike takeUntilOther, this cancels the work on an error too.
      return Mono.firstWithSignal(cancelled.asMono().then(Mono.<T>empty()), work);
    }

    @Override
    public void close() {
      remove(this);
    }
  }

  private final Set<Request> open = new HashSet<>();

  synchronized Request open(String session, Object id) {
    Request request = new Request(session, id);
    open.add(request);
    return request;
  }

  private synchronized void remove(Request request) {
    open.remove(request);
    notifyAll();
  }

  /** Acts on a message if it is a cancellation, and returns whether it was one. */
  boolean cancelBy(String session, JSONRPCMessage message) {
    if (!(message instanceof JSONRPCNotification notification
        && notification.method().equals("notifications/cancelled"))) {
      return false;
    }
    if (notification.params() instanceof Map<?, ?> params) {
      select(each -> each.session.equals(session) && each.id.equals(params.get("requestId")))
          .forEach(each -> each.cancelled.tryEmitEmpty());
    }
    return true;
  }

  void endSession(String session) {
    select(each -> each.session.equals(session)).forEach(each -> each.cancelled.tryEmitEmpty());
  }

  /** Cancels every request with an error, since its client may still be waiting. */
  void shutDown() {
    for (Request request : select(each -> true)) {
      request.cancelled.tryEmitError(
          McpError.builder(ErrorCodes.INTERNAL_ERROR)
              .message("The server is shutting down, and has cancelled the request")
              .build());
    }
  }

  synchronized void awaitNone(Duration most) throws InterruptedException {
    long end = System.nanoTime() + most.toNanos();
    while (!open.isEmpty() && end - System.nanoTime() > 0) {
      NANOSECONDS.timedWait(this, end - System.nanoTime());
    }
  }

  private synchronized List<Request> select(Predicate<Request> test) {
    return open.stream().filter(test).toList();
  }
}
