package dev.splatrpc.spi;

import dev.splatrpc.HostedEndpoint;
import dev.splatrpc.HostedRequest;
import dev.splatrpc.HostedResponse;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;

/**
 * The answer to a WebSocket upgrade that a hosted endpoint has accepted. The other HTTP server
 * finishes the handshake, adding the {@link #headers}, and then carries the messages both ways.
 */
public interface HostedSocket extends HostedResponse {
  /** Every {@link HostedEndpoint} is also one of these. */
  interface Acceptor {
    /**
     * As {@link HostedEndpoint#handle}, but the response to an upgrade may be a {@link
     * HostedSocket} if the server says that it {@code mayUpgrade}.
     */
    HostedResponse handle(HostedRequest request, boolean mayUpgrade) throws IOException;
  }

  /**
   * Returns the messages to send, for one subscriber. Close the WebSocket when they end or fail.
   */
  Flow.Publisher<String> messages();

  /**
   * Takes a part of a message, in UTF-8. Pass the next only once the result has completed, which it
   * does on an I/O thread.
   */
  CompletableFuture<Void> receive(byte[] part, boolean last);

  /** Says that the WebSocket has closed, which cancels its calls and streams. */
  void close();

  /** Returns the limit on a message, for a server that gathers each before it passes it on. */
  int maxMessageBytes();
}
