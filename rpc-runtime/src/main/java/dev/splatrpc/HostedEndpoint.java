package dev.splatrpc;

import java.io.IOException;

/**
 * An endpoint inside another HTTP server, such as a servlet container. It takes JSON-RPC and
 * XML-RPC, under the limits, guards and interceptors of its {@link RpcServer}. Thread-safe. Only
 * the runtime implements this interface.
 */
public interface HostedEndpoint {
  /**
   * Serves one request, and waits for its response. Handlers run on this thread, so they see its
   * thread-locals, and a passed deadline is answered only once its handler has returned.
   *
   * <p>It does not wait for the items of a stream, which are the response's {@link
   * HostedResponse#events}. It does wait until the request's notifications have started.
   *
   * <p>Headers over 16 KiB get 400, and so does a body that is shorter than its {@code
   * Content-Length}. A body that is still arriving does not hold up the server's {@code close()},
   * and gets 503 once its read returns.
   *
   * <p>An interrupt cancels the request's remaining calls and notifications, and the thread's flag
   * stays set. It is noticed only while no handler is running. So a handler that polls {@link
   * CallContext#isCancelled} should poll {@link Thread#isInterrupted} too. If a handler throws the
   * {@link InterruptedException}, its call fails. If it catches that and does not set the flag
   * again, the interrupt is lost.
   *
   * @throws IOException if the body cannot be read. It is an {@link java.io.InterruptedIOException}
   *     if the thread is interrupted while calls remain
   */
  HostedResponse handle(HostedRequest request) throws IOException;
}
