package dev.splatrpc.internal.call;

import java.net.InetSocketAddress;
import java.security.Principal;
import org.jspecify.annotations.Nullable;

/** A transport's side of one connection. It calls its {@link Peer} from one thread at a time. */
public interface Link {
  /** Who is at the other end, as far as the transport knows. */
  record Remote(@Nullable InetSocketAddress address, @Nullable Principal certified) {
    public static final Remote UNKNOWN = new Remote(null, null);
  }

  /** Starts to connect, or to read, after a delay. Parcels sent before then wait. */
  void open(Peer peer, long delayNanos);

  /** Queues a parcel, from any thread, without blocking. */
  void send(Parcel parcel);

  /** Returns the bytes that are queued or that the other end has not taken. */
  long backlog();

  /** Runs a task on the thread that calls the peer. */
  void execute(Runnable task);

  /** Looks at {@link Peer#wantsInput} again. */
  default void resumeInput() {}

  /** Sends what is queued, and closes. */
  void close();

  /** Closes at once. */
  void abort(String reason);

  default Remote remote() {
    return Remote.UNKNOWN;
  }

  /**
   * Returns whether either end may send at any time. Otherwise each request is paired with one
   * reply.
   */
  default boolean isTwoWay() {
    return true;
  }

  /** Returns whether the other end could connect again, and so wants to hear of a planned close. */
  default boolean isSocket() {
    return false;
  }

  /** On a link that is not two-way, stops waiting for the reply to a parcel. */
  default void abandon(CallParcel parcel) {}
}
