package dev.splatrpc.internal.client;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.splatrpc.RpcException;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.internal.bind.MethodSignature;
import dev.splatrpc.internal.call.Errors;
import dev.splatrpc.internal.call.Metadata;
import dev.splatrpc.internal.connection.Connection;
import dev.splatrpc.internal.connection.ExchangeLink;
import dev.splatrpc.internal.connection.Refusal;
import dev.splatrpc.internal.connection.RequestFrame;
import dev.splatrpc.internal.connection.Upstream;
import dev.splatrpc.internal.memory.Charge;
import dev.splatrpc.internal.message.Frame;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.stream.StreamTable;
import dev.splatrpc.internal.thread.Log;
import dev.splatrpc.internal.value.Payload;
import dev.splatrpc.internal.value.StreamScope;
import dev.splatrpc.internal.value.Texts;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Makes calls over an {@link ExchangeLink}. Metadata goes into the transport's headers, each frame
 * gets its own reply, and the only way to cancel is to abandon the whole frame.
 */
public final class ExchangeRequester extends Requester {
  /** A longer list of timeouts could pass a proxy's limit on one header. */
  private static final int MAX_TIMEOUTS_CHARS = 4 << 10;

  private final ExchangeLink link;
  private final StreamTable streams;

  public ExchangeRequester(
      Connection connection,
      ExchangeLink link,
      PendingCalls table,
      StreamTable streams,
      Observer observer) {
    super(connection, table, observer);
    this.link = link;
    this.streams = streams;
  }

  @Override
  Layout layOut(OutboundCall<?> call) {
    return new Layout(Frame.of(call.request(Map.of())), call.allMetadata(), false);
  }

  /**
   * What the calls share becomes headers, and only a trace of a call's own goes into its {@code
   * meta}.
   */
  @Override
  Layout layOut(List<OutboundCall<?>> batch) {
    Map<String, String> shared = new LinkedHashMap<>(batch.get(0).usersMetadata());
    batch.forEach(call -> shared.entrySet().retainAll(call.usersMetadata().entrySet()));
    List<Message.Request> requests =
        batch.stream()
            .map(
                call ->
                    call.request(
                        Metadata.filter(call.usersMetadata(), key -> !shared.containsKey(key))))
            .toList();
    List<Long> timeouts = batch.stream().map(OutboundCall::millisToTell).toList();
    long longest = Collections.max(timeouts);
    String each =
        timeouts.stream().map(millis -> millis < 0 ? "" : millis.toString()).collect(joining(","));
    if (longest >= 0) {
      shared.put(Metadata.TIMEOUT, Long.toString(longest));
    }
    if (Collections.min(timeouts) < longest && each.length() <= MAX_TIMEOUTS_CHARS) {
      shared.put(Metadata.TIMEOUTS, each);
    }
    return new Layout(new Frame(requests, true), shared, false);
  }

  /** A request has one set of headers, so a part ends where those change. */
  @Override
  List<List<OutboundCall<?>>> split(List<OutboundCall<?>> batch) {
    List<List<OutboundCall<?>>> parts = new ArrayList<>();
    for (int from = 0, to = 1; to <= batch.size(); to++) {
      if (to == batch.size() || !headersOf(batch.get(to)).equals(headersOf(batch.get(from)))) {
        parts.add(batch.subList(from, to));
        from = to;
      }
    }
    return parts;
  }

  private static Map<String, String> headersOf(OutboundCall<?> call) {
    return Metadata.filter(call.usersMetadata(), key -> !Metadata.describesCall(key));
  }

  @Override
  void cancel(CallFrame frame, OutboundCall<?> call, boolean last) {
    if (last) {
      link.abandon(frame);
    }
  }

  @Override
  StreamTable streams(MethodSignature<?> signature) {
    if (signature.takesStreams()) {
      throw StreamScope.unsupported();
    }
    return streams;
  }

  /** Answers the one call of a frame with a stream, whose items are the rest of the reply. */
  void streamStarted(CallFrame frame, Upstream items) {
    List<OutboundCall<?>> waiting = frame.waiting();
    if (waiting.isEmpty()) {
      items.close(true);
      return;
    }
    OutboundCall<?> call = waiting.get(0);
    requireNonNull(call.streams).receive(items);
    Payload stream = connection().format().payload(Codecs.OBJECT, Map.of("token", call.id));
    Charge charge = new Charge(connection().account());
    answer(frame, call, new Message.Result(call.id, stream), charge, null);
    charge.release();
  }

  /** Ends each call of a frame with what the reply has for it, or tries it again later. */
  void replied(CallFrame frame, RequestFrame.Reply reply) {
    Refusal refusal = reply.refusal();
    if (refusal != null
        && refusal.isTemporary()
        && reply.messages().stream().noneMatch(Message.Result.class::isInstance)) {
      Retries.afterBusy(frame, refusal);
    }
    Message.Failure unaddressed = null;
    Supplier<RpcException> unanswered = reply.trouble();
    for (Message message : reply.messages()) {
      OutboundCall<?> call = table.get(idOf(message));
      if (message instanceof Message.Failure failure && failure.id().equals(Message.NULL_ID)) {
        unaddressed = failure;
      } else if (message instanceof Message.Invalid invalid) {
        int code = invalid.error().code();
        if (code == RpcException.LIMIT_EXCEEDED || code == RpcException.OVERLOADED) {
          unanswered = () -> Errors.unreadable(invalid.error());
        }
      } else if (call != null && !call.isNotification() && call.isIn(frame)) {
        answer(frame, call, message, reply.charge(), refusal);
      }
    }
    if (frame.hasNotification() && unaddressed != null) {
      Log.warn("A notification was refused: " + Texts.clip(unaddressed.message(), 200), null);
    }
    for (OutboundCall<?> call : frame.waiting()) {
      if (call.isNotification()) {
        call.written();
      } else if (unaddressed != null) {
        answer(frame, call, unaddressed, reply.charge(), refusal);
      } else {
        call.fail(unanswered.get());
      }
    }
    if (reply.unwell()) {
      unwell();
    }
  }
}
