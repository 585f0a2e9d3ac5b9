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
   * HostedResponse#events}. It does wait until the request's notifications have started. An
   * interrupt is noticed whenever no handler is running, and the thread's flag stays set.
   *
   * @throws IOException if the body cannot be read, or the thread is interrupted while calls
   *     remain; those are then cancelled
   */
  HostedResponse handle(HostedRequest request) throws IOException;
}
