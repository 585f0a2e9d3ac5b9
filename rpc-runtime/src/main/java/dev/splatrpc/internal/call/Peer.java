package dev.splatrpc.internal.call;

import dev.splatrpc.Limit;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.internal.message.Encoded;
import dev.splatrpc.internal.message.Format;
import dev.splatrpc.internal.value.StreamScope;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * One end of a connection. A client's and a server's are the same: each serves the requests that
 * come in, and matches the answers that come in to the calls that it made.
 */
public final class Peer implements Replies.Sink {
  private record Ending(String reason, @Nullable Throwable cause, boolean mayHaveRun) {}

  final Host host;
  final Link link;
  final Inbox inbox;
  final StrayErrors strays = new StrayErrors();

  private final Ingress ingress;
  private final Intake intake;
  private final AtomicInteger outstanding = new AtomicInteger();
  private final CompletableFuture<Void> ended = new CompletableFuture<>();
  private volatile @Nullable StreamTable streams;
  private volatile @Nullable ChannelView channel;
  private volatile boolean kept;

  private volatile boolean connected;
  private volatile boolean proven;
  private volatile boolean needsProof;
  private volatile boolean wasDraining;
  private volatile boolean retired;
  private volatile boolean closed;

  /** Set once no more answers can come. */
  private volatile @Nullable Ending ending;

  public Peer(Host host, Link link, Ingress ingress) {
    this.host = host;
    this.link = link;
    this.ingress = ingress;
    inbox = new Inbox(this, host);
    intake = new Intake(this, host, link, ingress);
  }

  public Intake intake() {
    return intake;
  }

  public Host host() {
    return host;
  }

  public Format format() {
    return ingress.format();
  }

  public void connected() {
    if (!connected) {
      connected = true;
      if (needsProof) {
        ping();
      }
    }
  }

  /** Keeps this peer from being ready until it has answered. */
  void requireProof() {
    needsProof = true;
  }

  @Override
  public void reply(@Nullable Encoded frame) {
    if (frame == null) {
      return;
    }
    long most = host.limits.get(Limit.OUTBOUND_BYTES);
    if (link.backlog() - most - host.limits.get(Limit.MESSAGE_BYTES) > most) {
      link.abort(
          "The peer has stopped reading. "
              + host.limits.exceeded(Limit.OUTBOUND_BYTES).getMessage());
    } else {
      link.send(new Parcel(frame));
    }
  }

  /** Only a server waits for its answers to be read; if both ends did, they could wait for ever. */
  public boolean wantsInput() {
    return !inbox.isCongested()
        && !(host.isServer() && link.backlog() > host.limits.get(Limit.OUTBOUND_BYTES) / 2);
  }

  void callStarted(boolean notification) {
    outstanding.incrementAndGet();
    if (notification) {
      strays.notificationSent();
    }
  }

  void callEnded() {
    outstanding.decrementAndGet();
    checkQuiet();
  }

  /** Returns how many calls made from this end are waiting here. */
  int outstanding() {
    return outstanding.get();
  }

  /** Tells the other end to stop a call that this end made. */
  void cancel(Object id, CallParcel parcel) {
    if (link.isTwoWay()) {
      sendControl(Controls.CANCEL, Map.of("id", id));
    } else if (!parcel.isWanted()) {
      link.abandon(parcel);
    }
  }

  void sendControl(String method, Map<String, ?> params) {
    strays.notificationSent();
    link.send(Controls.notification(format(), method, params));
  }

  void cancelled(Object id) {
    inbox.cancel(id);
    StreamTable table = streams;
    if (table != null) {
      table.cancel(id);
    }
  }

  /** Asks for a sign of life. Any answer is one, even an error. */
  public void ping() {
    channel().callAsync(Controls.PING, List.of(), Map.of());
  }

  synchronized StreamTable streams() {
    StreamTable table = streams;
    if (table == null) {
      table = new StreamTable(this);
      streams = table;
    }
    return table;
  }

  /** Returns a channel whose calls all go over this connection. */
  synchronized ChannelView channel() {
    ChannelView view = channel;
    if (view == null) {
      view =
          new ChannelView(
              new ChannelView.Core(
                  host,
                  new SinglePeer(this),
                  format(),
                  link.isTwoWay(),
                  List.of(),
                  ended,
                  () -> retire(true)),
              0,
              Map.of(),
              null);
      channel = view;
    }
    return view;
  }

  /** As {@link #channel}, for a handler. The connection is then never closed for being idle. */
  RpcChannel keptChannel() {
    if (!link.isTwoWay()) {
      throw StreamScope.unsupported();
    }
    kept = true;
    return channel();
  }

  /** Returns whether something here is waiting to hear from the other end. */
  public boolean isInUse() {
    return kept
        || outstanding() > 0
        || hasStreams()
        || (!host.isServer() && ingress.endpoint().hasMethods());
  }

  public boolean isServing() {
    return !inbox.isEmpty();
  }

  private boolean hasStreams() {
    StreamTable table = streams;
    return table != null && !table.isEmpty();
  }

  boolean isReady() {
    return connected && !retired && (proven || !needsProof);
  }

  boolean isRetired() {
    return retired;
  }

  public boolean isClosed() {
    return closed;
  }

  /** Returns whether the server has really answered on this connection. */
  boolean isProven() {
    return proven;
  }

  void proved() {
    if (!proven && !retired) {
      proven = true;
    }
  }

  /** Takes no new calls, and closes once those under way have ended. */
  public void retire(boolean healthy) {
    proven &= healthy;
    retired = true;
    checkQuiet();
  }

  /** The server has refused a call because it is shutting down. */
  void toldOfDrain() {
    wasDraining = true;
    retire(false);
  }

  boolean wasDraining() {
    return wasDraining;
  }

  void checkQuiet() {
    if (retired && !closed) {
      link.execute(this::closeIfQuiet);
    }
  }

  private void closeIfQuiet() {
    if (intake.sealed || outstanding() > 0 || hasStreams() || inbox.hasRequests()) {
      return;
    }
    if (host.isServer() && link.isTwoWay() && link.isSocket() && ending == null) {
      sendControl(Controls.CLOSING, Map.of());
    }
    intake.sealed = link.isTwoWay();
    link.close();
  }

  /**
   * The other end started no request that it has left unanswered; but a stray error may have been
   * an answer.
   */
  void toldOfClose() {
    if (!host.isServer()) {
      wasDraining = true;
      stopCalls(
          new Ending(
              "The server closed the connection" + strays.hint(), null, !strays.hint().isEmpty()));
      link.close();
    }
  }

  /** The other end will send no more, but still reads. */
  public void inputClosed() {
    stopCalls(new Ending("The peer closed the connection", null, true));
    checkQuiet();
  }

  public void closed(String reason, @Nullable Throwable cause) {
    if (!closed) {
      closed = true;
      stopCalls(new Ending(reason + strays.hint(), cause, true));
      inbox.cancelAll(false);
      ended.complete(null);
    }
  }

  /** Cancels even the notifications, and closes. */
  public void kill(String reason) {
    link.abort(reason);
    inbox.cancelAll(true);
  }

  private void stopCalls(Ending how) {
    if (ending != null) {
      return;
    }
    retired = true;
    ending = how;
    if (outstanding() > 0) {
      host.caller.parcelsAt(this).forEach(this::failIfClosed);
    }
    StreamTable table = streams;
    if (table != null) {
      table.close();
    }
  }

  boolean hasEnded() {
    return ending != null;
  }

  void failIfClosed(CallParcel parcel) {
    Ending how = ending;
    if (how != null) {
      parcel.lost(how.reason, how.cause, how.mayHaveRun);
    }
  }

  /** Completes, on the link's thread, when the connection has closed. */
  public CompletableFuture<Void> ended() {
    return ended;
  }
}
