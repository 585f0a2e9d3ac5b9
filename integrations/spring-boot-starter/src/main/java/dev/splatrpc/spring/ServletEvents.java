package dev.splatrpc.spring;

import static java.util.Objects.requireNonNull;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.concurrent.Flow;
import org.jspecify.annotations.Nullable;

/**
 * Writes a stream's events to a servlet's response without blocking, so that it holds no thread.
 */
final class ServletEvents implements Flow.Subscriber<byte[]>, WriteListener, AsyncListener {
  private final AsyncContext exchange;
  private final ServletOutputStream out;

  // Guarded by this. Once the exchange has closed, the container may reuse it for another client.
  private Flow.@Nullable Subscription subscription;
  private byte @Nullable [] unwritten;
  private boolean unflushed;
  private boolean requested;
  private boolean ended;
  private boolean closed;
  private boolean completed;

  private ServletEvents(AsyncContext exchange) throws IOException {
    this.exchange = exchange;
    out = exchange.getResponse().getOutputStream();
  }

  static void send(
      Flow.Publisher<byte[]> events, HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    // This lets the filters add their headers. The events then pass by their wrappers, which may
    // buffer.
    response.flushBuffer();
    AsyncContext exchange = request.startAsync();
    exchange.setTimeout(0);
    ServletEvents writer = new ServletEvents(exchange);
    exchange.addListener(writer);
    events.subscribe(writer);
    writer.out.setWriteListener(writer);
  }

  @Override
  public synchronized void onSubscribe(Flow.Subscription offered) {
    subscription = offered;
  }

  @Override
  public void onNext(byte[] part) {
    synchronized (this) {
      unwritten = part;
      requested = false;
    }
    onWritePossible();
  }

  @Override
  public void onWritePossible() {
    try {
      if (writeAll()) {
        close();
      }
    } catch (IOException | IllegalStateException gone) {
      // The container reports it to the listeners too, and must see the exchange completed there.
      stop();
    }
  }

  /**
   * Writes what it can, asks for more, and returns whether the stream has been written to its end.
   */
  private synchronized boolean writeAll() throws IOException {
    while (!closed && out.isReady()) {
      if (unwritten != null) {
        out.write(unwritten);
        unwritten = null;
        unflushed = true;
      } else if (unflushed) {
        out.flush();
        unflushed = false;
      } else if (requested || ended) {
        return ended;
      } else {
        requested = true;
        requireNonNull(subscription).request(1);
      }
    }
    return false;
  }

  @Override
  public void onComplete() {
    boolean writing;
    synchronized (this) {
      ended = true;
      // Otherwise the container has yet to say that a write is possible.
      writing = requested;
    }
    if (writing) {
      onWritePossible();
    }
  }

  @Override
  public synchronized void onComplete(AsyncEvent event) {
    completed = true;
    stop();
  }

  @Override
  public void onError(Throwable failure) {
    stop();
    synchronized (this) {
      if (completed) {
        return;
      }
    }
    complete();
  }

  @Override
  public void onError(AsyncEvent event) {
    stop();
    complete();
  }

  private void close() {
    if (stop()) {
      complete();
    }
  }

  /** It is called outside the lock, as the container holds its own when it calls us. */
  private void complete() {
    try {
      exchange.complete();
    } catch (IllegalStateException endedAlready) {
      // The container has noticed first that the client is gone.
    }
  }

  /** Cancels the stream, and returns false if that had been done. */
  private synchronized boolean stop() {
    boolean first = !closed;
    closed = true;
    requireNonNull(subscription).cancel();
    return first;
  }

  @Override
  public void onTimeout(AsyncEvent event) {
    close();
  }

  @Override
  public void onStartAsync(AsyncEvent event) {}
}
