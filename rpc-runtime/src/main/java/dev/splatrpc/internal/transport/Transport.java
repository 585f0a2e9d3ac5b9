package dev.splatrpc.internal.transport;

import dev.splatrpc.Protocol;
import dev.splatrpc.internal.connection.ExchangeLink;
import dev.splatrpc.internal.connection.Link;
import dev.splatrpc.internal.message.Format;
import io.netty.buffer.ByteBuf;

/**
 * A protocol that is spoken over a socket. It names its URI schemes, and makes the {@link Link} at
 * each end. The list in {@code net.Transports} is all that knows the implementations.
 *
 * <p>An implementation has no state, and is called on any thread.
 */
public interface Transport {
  /** What a connection's first bytes say about its protocol. */
  enum Match {
    YES,
    NO,
    NEEDS_MORE
  }

  /** Returns the name by which users switch it off. */
  Protocol protocol();

  /** Returns its URI scheme, with or without TLS. */
  String scheme(boolean tls);

  /**
   * Returns false if its links are {@link ExchangeLink}s, which have no stream arguments and no
   * calls back.
   */
  default boolean isTwoWay() {
    return true;
  }

  /** Returns whether a connection starts as HTTP, and so has a path, headers and proxies. */
  default boolean isWeb() {
    return false;
  }

  /** Returns the format of a channel, given the two whose options the user has set. */
  default Format format(Format json, Format xmlRpc) {
    return json;
  }

  /** Returns a client's link, which has not started to connect. */
  Link dial(Dialing dialing);

  /**
   * Tells whether a new connection is this transport's, from its first bytes as lower-case Latin-1.
   */
  default Match recognize(String firstBytes) {
    return Match.NO;
  }

  /**
   * Serves a connection that it has recognized. Called on the socket's loop.
   *
   * @param firstBytes what has been read so far. Whatever is left unread goes to the new link
   * @return false if the connection is to be closed instead
   */
  default boolean accept(Accepting accepting, ByteBuf firstBytes) {
    return false;
  }
}
