package dev.splatrpc.internal.client;

import dev.splatrpc.Health;
import dev.splatrpc.RpcException;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.internal.connection.Connection;
import dev.splatrpc.internal.connection.Controls;
import dev.splatrpc.internal.memory.Charge;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.message.Slice;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;

/**
 * Finds out whether the other end of a connection is Splat RPC, and so takes a {@code meta} member.
 *
 * <p>Until that is known, a call goes without its deadline, and is followed by a request for {@code
 * rpc.health} that carries the deadline instead. Every release of ours answers that request at
 * once, in words of its own, and to any other peer it is merely an unknown method. No call waits
 * for the answer.
 *
 * <p>It is called by the link's threads.
 */
final class PeerProbe {
  private static final int MAX_ANSWER_BYTES = 64;

  private final Connection connection;
  private final Reputation reputation;

  /** For each probe that has no answer yet, the way to stop waiting for one. */
  private final Queue<Runnable> unanswered = new ConcurrentLinkedQueue<>();

  private volatile boolean probed;
  private volatile boolean known;
  private volatile boolean hasAnsweredCall;

  PeerProbe(Connection connection, Reputation reputation) {
    this.connection = connection;
    this.reputation = reputation;
  }

  /** Sends a probe straight after a frame that left something out, unless the peer is foreign. */
  void frameLeaves(CallFrame frame) {
    if (probed) {
      frame.followsProbe = true;
    }
    if (!frame.withholdsMetadata
        || !(connection.isPeerOurs() || reputation.mayProbe(hasAnsweredCall))) {
      return;
    }
    Map<String, Long> timeouts = new LinkedHashMap<>();
    for (OutboundCall<?> call : frame.calls()) {
      if (call.signature.method().equals("initialize") && !connection.isPeerOurs()) {
        // LSP and MCP allow no other request until this one is answered, and some servers exit on
        // one.
        return;
      } else if (call.millisToTell() >= 0) {
        timeouts.put(call.id.toString(), call.millisToTell());
      }
    }
    probed = true;
    unanswered.add(
        connection
            .controls()
            .ask(Controls.HEALTH, Map.of(Controls.TIMEOUTS, timeouts), this::answered));
  }

  private void answered(Message answer, Charge charge) {
    unanswered.poll();
    // A server of ours that has too many connections says so to any request.
    if (!(answer instanceof Message.Failure failure && failure.code() == RpcException.OVERLOADED)) {
      learn(isHealth(answer, charge));
    }
  }

  /**
   * Ours answers a probe before any call that came after it, so a peer that does not is foreign.
   */
  void callAnswered(CallFrame frame) {
    if (!hasAnsweredCall) {
      hasAnsweredCall = true;
    }
    if (frame.followsProbe && !known && !unanswered.isEmpty()) {
      learn(false);
    }
  }

  /** Takes an error with no id for the answer to a probe, and returns whether one was awaited. */
  boolean takeStray() {
    Runnable stopWaiting = connection.isPeerOurs() ? null : unanswered.poll();
    if (stopWaiting != null) {
      learn(false);
      stopWaiting.run();
    }
    return stopWaiting != null;
  }

  private void learn(boolean ours) {
    known = true;
    reputation.answered(ours);
    if (ours) {
      connection.peerIdentified();
    }
  }

  /** Notes that the connection has ended with no warning. */
  void cutOff() {
    if (mayHaveCausedLoss()) {
      reputation.hungUp(hasAnsweredCall);
    }
  }

  String hint() {
    return mayHaveCausedLoss() && connection.ending() != null
        ? ", after being asked for rpc.health; sendDeadlines(false) leaves that out"
        : "";
  }

  private boolean mayHaveCausedLoss() {
    return probed && !known && !connection.isPeerOurs();
  }

  private static boolean isHealth(Message answer, Charge charge) {
    if (!(answer instanceof Message.Result result)
        || Slice.sizeOf(result.value()) > MAX_ANSWER_BYTES) {
      return false;
    }
    try {
      Object said = result.value().read(Codecs.nullable(Codecs.OBJECT), charge);
      return Stream.of(Health.values())
          .anyMatch(health -> Map.of("status", health.toString()).equals(said));
    } catch (CodecException | RpcException unreadable) {
      return false;
    }
  }
}
