package dev.splatrpc.internal.connection;

import dev.splatrpc.RpcException;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.internal.memory.Charge;
import dev.splatrpc.internal.message.Format;
import dev.splatrpc.internal.message.Frame;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.server.Reply;
import dev.splatrpc.internal.value.Payload;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The control traffic that one end sends. No limit on calls applies to it, and it leaves first. */
public final class Controls {
  public static final String CANCEL = "$/cancelRequest";
  public static final String PING = "$/ping";
  public static final String CLOSING = "$/closing";
  public static final String NEXT = "$/enumerator/next";
  public static final String ABORT = "$/enumerator/abort";
  public static final String HEALTH = "rpc.health";

  /**
   * The parameter of {@link #HEALTH} that gives earlier calls their timeouts, in milliseconds by
   * id.
   */
  public static final String TIMEOUTS = "timeouts";

  /** Calls have the ids below this one. All ids fit 32 bits, which is all that some peers read. */
  public static final long FIRST_ID = 1L << 30;

  private static final Set<String> NAMES = Set.of(CANCEL, PING, CLOSING, NEXT, ABORT, HEALTH);

  /** Takes the answer to a control request, on the loop. */
  public interface Receiver {
    /** A receiver that keeps the answer must retain its charge. */
    void answered(Message answer, Charge charge);

    /** No answer will come. */
    default void lost() {}
  }

  private final Connection connection;
  private final Map<Long, Receiver> asked = new ConcurrentHashMap<>();
  private final AtomicLong sequence = new AtomicLong();
  private volatile boolean notified;

  Controls(Connection connection) {
    this.connection = connection;
  }

  public static boolean isControl(String method) {
    return (method.startsWith("$/") || method.startsWith("rpc.")) && NAMES.contains(method);
  }

  public void send(String method, Map<String, ?> params) {
    notified = true;
    connection
        .outbox()
        .sendFirst(new OutboundFrame(connection.format().encode(request(null, method, params))));
  }

  /** This one must follow every answer, so it does not go first. */
  public void sendClosing() {
    connection
        .outbox()
        .send(new OutboundFrame(connection.format().encode(request(null, CLOSING, Map.of()))));
  }

  /** Sends a request, and returns a way to stop waiting for its answer. */
  public Runnable ask(String method, Map<String, ?> params, Receiver receiver) {
    Long id;
    do {
      id = FIRST_ID + sequence.getAndIncrement() % FIRST_ID;
    } while (asked.putIfAbsent(id, receiver) != null);
    Question question = new Question(id, request(id, method, params));
    connection.outbox().sendFirst(question);
    if (connection.ending() != null) {
      lose(id);
    }
    return question::abandon;
  }

  /** Asks for a sign of life. Any answer is one, even an error, unless it says "overloaded". */
  public void ping(long timeout, Consumer<Boolean> outcome) {
    CompletableFuture<Boolean> alive = new CompletableFuture<>();
    Runnable abandon =
        ask(
            PING,
            Map.of(),
            new Receiver() {
              @Override
              public void answered(Message answer, Charge charge) {
                alive.complete(
                    !(answer instanceof Message.Failure failure
                        && failure.code() == RpcException.OVERLOADED));
              }

              @Override
              public void lost() {
                alive.complete(false);
              }
            });
    Future<?> timer = connection.settings().clock().schedule(abandon, timeout);
    alive.thenAccept(
        value -> {
          timer.cancel(false);
          outcome.accept(value);
        });
  }

  private Frame request(@Nullable Long id, String method, Map<String, ?> params) {
    Format format = connection.format();
    Object value = format.isPositional() ? List.copyOf(params.values()) : params;
    Payload payload =
        params.isEmpty() && !format.isPositional() ? null : format.payload(Codecs.OBJECT, value);
    return Frame.of(new Message.Request(id, method, payload, Map.of()));
  }

  /** Takes an answer, and returns whether a control request was waiting for it. */
  public boolean answered(Long id, Message answer, Charge charge) {
    Receiver receiver = id < FIRST_ID ? null : asked.remove(id);
    if (receiver != null) {
      receiver.answered(answer, charge);
    }
    return receiver != null;
  }

  /** Returns how many requests await their answers. */
  public int pending() {
    return asked.size();
  }

  /** Returns whether an error with no id could be about control traffic. */
  public boolean mayDrawError() {
    return notified || !asked.isEmpty();
  }

  void loseAll() {
    asked.keySet().forEach(this::lose);
  }

  private void lose(Long id) {
    Receiver receiver = asked.remove(id);
    if (receiver != null) {
      receiver.lost();
    }
  }

  private final class Question extends RequestFrame {
    private final Long id;
    private final Frame request;

    Question(Long id, Frame request) {
      super(connection.format().encode(request), 0);
      this.id = id;
      this.request = request;
    }

    void abandon() {
      if (!connection.outbox().withdraw(this) && connection.link() instanceof ExchangeLink link) {
        link.abandon(this);
      }
      lose(id);
    }

    @Override
    public Frame requests() {
      return request;
    }

    @Override
    public void replied(Reply reply) {
      if (!reply.unwell() && !reply.messages().isEmpty()) {
        answered(id, reply.messages().get(0), reply.charge());
      }
      lose(id);
    }

    @Override
    public void lost(String reason, @Nullable Throwable cause) {
      lose(id);
    }
  }
}
