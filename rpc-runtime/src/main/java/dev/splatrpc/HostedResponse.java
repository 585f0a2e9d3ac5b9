package dev.splatrpc;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Flow;

/** What a {@link HostedEndpoint} answers. Only the runtime implements this interface. */
public interface HostedResponse {
  /** Returns the HTTP status. */
  int status();

  /** Returns the headers, with names in lower case. The body's length is not among them. */
  Map<String, String> headers();

  /** Returns the body, which may be empty, unless there are {@link #events}. The array is yours. */
  byte[] body();

  /**
   * Returns what to send in place of the body, if the call has returned a stream. Write and flush
   * each part, and ask for the next only when there is room, so that a slow client slows the
   * producer. Cancel if the client leaves.
   *
   * <p>It takes one subscriber, which it calls on a background thread. A stream's error is an event
   * too, so it fails only if the stream is cut, as at a shutdown. Close the response then. With no
   * subscriber, the stream is cancelled after the read timeout.
   */
  default Optional<Flow.Publisher<byte[]>> events() {
    return Optional.empty();
  }
}
