package dev.splatrpc.internal.server;

import dev.splatrpc.internal.bind.MethodSignature;
import dev.splatrpc.internal.call.Caller;
import dev.splatrpc.internal.message.Encoded;
import dev.splatrpc.internal.stream.StreamTable;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The transport's side of a frame of requests: who sent it, and how its reply gets there. A two-way
 * connection has one origin for all its frames, and an exchange has one for each.
 *
 * <p>Its methods are called on any thread.
 */
public interface Origin extends Caller {
  RequestSource source();

  @Override
  default Map<String, String> headers() {
    return source().headers();
  }

  @Override
  default @Nullable String query() {
    return source().query();
  }

  /**
   * Returns a call's metadata: the transport's headers, and what the call's {@code meta} may add.
   */
  Map<String, String> metadata(Map<String, String> meta);

  /**
   * Sends the reply to a frame. It is called once for each.
   *
   * @param reply null if the frame held only notifications
   * @param urgent whether it is control traffic, which may overtake other frames
   */
  void reply(@Nullable Encoded reply, boolean urgent);

  /**
   * Returns the table for the streams of a call.
   *
   * @throws RpcException if the transport cannot carry them
   */
  StreamTable streams(MethodSignature<?> signature);

  /** Says that a notification has been taken in. {@link #notificationEnded} follows. */
  default void notificationArrived() {}

  /** Says that a notification has ended, and that its handler has returned. */
  default void notificationEnded() {}

  /** Says that the authenticator has turned a call away. */
  default void unauthenticated() {}

  /** Says that a call is about to run. Returns false if its caller has been told that none did. */
  default boolean confirmRun() {
    return true;
  }
}
