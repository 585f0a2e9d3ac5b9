package dev.splatrpc.internal.host;

import dev.splatrpc.internal.client.ExchangeRequester;
import dev.splatrpc.internal.client.Requester;
import dev.splatrpc.internal.connection.Connection;
import dev.splatrpc.internal.connection.ExchangeLink;
import dev.splatrpc.internal.memory.Charge;
import dev.splatrpc.internal.message.Frame;
import dev.splatrpc.internal.message.Message;

/**
 * One end of an {@link ExchangeLink}. The link itself pairs requests with replies, so it calls
 * {@link #serve} on a server, and tells each frame of its reply on a client.
 */
final class ExchangePeer extends Peer {
  private final ExchangeLink link;
  private final ExchangeRequester requester;

  ExchangePeer(Host host, Connection connection, ExchangeLink link, Requester.Observer observer) {
    super(host, connection, observer, /* twoWay= */ false);
    this.link = link;
    requester = new ExchangeRequester(connection, link, host.calls, streams, observer);
  }

  @Override
  public Requester requester() {
    return requester;
  }

  @Override
  public void received(Frame frame, int bytes, Charge charge) {
    throw new IllegalStateException("An ExchangeLink must say which exchange a frame belongs to");
  }

  @Override
  boolean holdsUpShutdown() {
    return link.holdsUpShutdown();
  }

  @Override
  boolean takeAnswer(Message message, Charge charge) {
    return false;
  }

  @Override
  boolean isSealed() {
    return false;
  }
}
