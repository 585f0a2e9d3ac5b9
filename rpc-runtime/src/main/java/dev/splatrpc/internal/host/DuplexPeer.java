package dev.splatrpc.internal.host;

import dev.splatrpc.RpcChannel;
import dev.splatrpc.internal.bind.MethodSignature;
import dev.splatrpc.internal.call.Metadata;
import dev.splatrpc.internal.client.ChannelView;
import dev.splatrpc.internal.client.DuplexRequester;
import dev.splatrpc.internal.client.Extras;
import dev.splatrpc.internal.client.Requester;
import dev.splatrpc.internal.client.SingleConnection;
import dev.splatrpc.internal.connection.Connection;
import dev.splatrpc.internal.connection.OutboundFrame;
import dev.splatrpc.internal.connection.State;
import dev.splatrpc.internal.memory.Charge;
import dev.splatrpc.internal.message.Encoded;
import dev.splatrpc.internal.message.Frame;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.server.Origin;
import dev.splatrpc.internal.server.RequestSource;
import dev.splatrpc.internal.stream.StreamTable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One end of a connection on which either end may send at any time. It has streams and calls back.
 */
final class DuplexPeer extends Peer implements Origin {
  private final DuplexRequester requester;
  private final RequestSource source;
  private final boolean announcesClose;
  private volatile boolean kept;

  /** The channel to the other end, once a handler has asked for it. Guarded by this. */
  private @Nullable RpcChannel channel;

  /**
   * {@code announcesClose} is for a client that could connect again, and so wants to hear of a
   * planned close.
   */
  DuplexPeer(
      Host host,
      Connection connection,
      RequestSource source,
      Requester.Observer observer,
      boolean announcesClose) {
    super(host, connection, observer, /* twoWay= */ true);
    this.source = source;
    this.announcesClose = announcesClose;
    requester = new DuplexRequester(connection, host.calls, streams, observer);
  }

  @Override
  public DuplexRequester requester() {
    return requester;
  }

  @Override
  public void keep() {
    kept = true;
  }

  @Override
  public void received(Frame frame, int bytes, Charge charge) {
    if (connection().state() == State.CLOSED) {
      return;
    }
    Message lone = frame.batch() ? null : frame.messages().get(0);
    if (lone == null || lone instanceof Message.Request || !takeAnswer(lone, charge)) {
      serve(frame, bytes, charge, this, connection().agreedFormat());
    }
  }

  @Override
  boolean takeAnswer(Message message, Charge charge) {
    return requester.received(message, charge);
  }

  @Override
  boolean isSealed() {
    return !connection().state().isBefore(State.CLOSING);
  }

  @Override
  public void closing() {
    if (announcesClose) {
      connection().controls().sendClosing();
    }
  }

  @Override
  public boolean isInUse() {
    return kept
        || requester.outstanding() > 0
        || !streams.isEmpty()
        || (!connection().isServer() && source.endpoint().hasMethods());
  }

  @Override
  public boolean hasUnconfirmedNotifications() {
    return requester.hasUnconfirmedNotifications();
  }

  @Override
  public boolean expectsNotifications() {
    return connection().isServer() || isServing();
  }

  @Override
  public RequestSource source() {
    return source;
  }

  @Override
  public Map<String, String> metadata(Map<String, String> meta) {
    return Metadata.ofMessage(source.headers(), meta);
  }

  @Override
  public void reply(@Nullable Encoded reply, boolean urgent) {
    if (reply != null && urgent) {
      connection().outbox().sendFirst(new OutboundFrame(reply));
    } else if (reply != null) {
      connection().outbox().send(new OutboundFrame(reply));
    }
  }

  @Override
  public StreamTable streams(MethodSignature<?> signature) {
    return streams;
  }

  @Override
  public synchronized RpcChannel channel() {
    if (channel == null) {
      Connection connection = connection();
      ChannelView.Core core =
          new ChannelView.Core(
              host.calls,
              new SingleConnection(requester),
              connection.format(),
              List.of(),
              connection.ended(),
              connection::drain,
              host,
              Extras.DEFAULT);
      channel = new ChannelView(core, 0, Map.of(), null);
      keep();
    }
    return channel;
  }
}
