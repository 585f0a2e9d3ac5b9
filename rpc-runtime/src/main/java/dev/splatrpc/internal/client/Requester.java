package dev.splatrpc.internal.client;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.RpcException;
import dev.splatrpc.internal.call.Errors;
import dev.splatrpc.internal.connection.Connection;
import dev.splatrpc.internal.connection.State;
import dev.splatrpc.internal.memory.Charge;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.stream.StreamTable;
import dev.splatrpc.internal.value.Texts;
import java.math.BigDecimal;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The calling side of one connection: it matches the answers that come in to the calls that were
 * made.
 */
public final class Requester {
  /** Is told how the server at the other end is doing. */
  public interface Observer {
    Observer NONE = new Observer() {};

    /** Returns what earlier connections have shown of it. */
    default Reputation reputation() {
      return new Reputation();
    }

    /** The connection is open. If it was probed, this tells whether the server answered well. */
    default void opened(boolean responsive) {}

    /** It served a call. */
    default void succeeded() {}

    /** It let a call time out, or said that it cannot serve. */
    default void failed() {}

    /** It is shutting down, or refuses new sockets. */
    default void leaving() {}
  }

  final StreamTable streams;
  final Acquaintance acquaintance;
  final StrayErrors strays = new StrayErrors(this);
  private final Connection connection;
  private final PendingCalls table;
  private final Observer observer;
  private final AtomicInteger outstanding = new AtomicInteger();

  /** How many frames with a notification have left. Only the writing thread changes it. */
  private volatile long notified;

  /** How many of those left before a call that has been answered, and so have been read. */
  private volatile long confirmed;

  public Requester(
      Connection connection, PendingCalls table, StreamTable streams, Observer observer) {
    this.connection = connection;
    this.table = table;
    this.streams = streams;
    this.observer = observer;
    acquaintance = new Acquaintance(connection, observer.reputation());
  }

  public Connection connection() {
    return connection;
  }

  /** Returns how many calls made from this end are waiting here. */
  public int outstanding() {
    return outstanding.get();
  }

  void callStarted(boolean notification) {
    outstanding.incrementAndGet();
    if (notification) {
      strays.notificationSent();
    }
  }

  /** Notes that a frame leaves, and returns how many with a notification have left before it. */
  long frameLeaves(boolean notifies) {
    long before = notified;
    if (notifies) {
      notified = before + 1;
    }
    return before;
  }

  /** Returns whether a notification has left, and no later call has been answered. */
  public boolean hasUnconfirmedNotifications() {
    return confirmed < notified;
  }

  void callEnded() {
    outstanding.decrementAndGet();
    connection.checkQuiet();
  }

  void unwell() {
    observer.failed();
  }

  /** Returns the text of the last error that came with no id, to add to another error's. */
  public String hint() {
    return strays.hint();
  }

  List<CallFrame> frames() {
    return outstanding() == 0 ? List.of() : table.framesAt(this);
  }

  /**
   * Takes a message that is not a request, and returns whether it was an answer. An answer is never
   * answered, even a broken one.
   */
  public boolean received(Message message, Charge charge) {
    if (message instanceof Message.Invalid invalid) {
      if (!invalid.mayBeAnswer() || answered(invalid, charge, null)) {
        return invalid.mayBeAnswer();
      } else if (connection.isServer()) {
        return false;
      } else if (invalid.id().equals(Message.NULL_ID)) {
        strays.add(invalid, invalid.error().getMessage());
      }
    } else if (message instanceof Message.Failure failure && failure.id().equals(Message.NULL_ID)) {
      strays.add(failure, failure.message());
    } else {
      answered(message, charge, null);
      strays.narrow();
    }
    return true;
  }

  /** Returns whether a call was waiting for an answer: one in {@code asked}, if that is given. */
  boolean answered(Message answer, Charge charge, @Nullable CallFrame asked) {
    Long id = idOf(answer);
    OutboundCall<?> call = table.get(id);
    if (call == null
        || call.isNotification()
        || !(asked == null ? call.isAt(this) : call.isIn(asked))) {
      return connection.controls().answered(id, answer, charge);
    }
    answered(call, answer, charge);
    return true;
  }

  void answered(OutboundCall<?> call, Message answer, Charge charge) {
    int code = answer instanceof Message.Failure failure ? failure.code() : 0;
    if (answer instanceof Message.Failure failure && Errors.isDraining(failure, charge)) {
      connection.peerLeft();
      Retries.afterLoss(List.of(call), false, failure.message(), null, false);
      return;
    } else if (code == RpcException.OVERLOADED || code == RpcException.DEADLINE_EXCEEDED) {
      observer.failed();
    } else if (connection.state() == State.OPEN) {
      observer.succeeded();
    }
    CallFrame frame = call.frame();
    if (frame != null && frame.notifiedBefore > confirmed) {
      confirmed = frame.notifiedBefore;
    }
    acquaintance.callAnswered();
    call.answer(answer, charge);
  }

  /** Reads an id as a number even if a careless server echoed it as a string or as {@code 1.0}. */
  private static Long idOf(Message answer) {
    Object id = answer.id();
    if (id instanceof Long number) {
      return number;
    }
    try {
      return new BigDecimal(Texts.clip(String.valueOf(id), 20).replace('e', '?').replace('E', '?'))
          .longValueExact();
    } catch (NumberFormatException | ArithmeticException e) {
      return -1L;
    }
  }

  /** Has the router choose again for the calls that have not been sent. */
  public void moveUnsent() {
    frames().forEach(CallFrame::move);
  }

  /** Fails the calls, or tries them again, now that no more answers can come. */
  public void answersEnded() {
    if (requireNonNull(connection.ending()).mayHaveRun()) {
      acquaintance.cutOff();
    }
    frames().forEach(this::failIfEnded);
  }

  void failIfEnded(CallFrame frame) {
    Connection.Ending how = connection.ending();
    if (how != null) {
      frame.lost(how.reason() + hint(), how.cause(), how.mayHaveRun());
    }
  }
}
