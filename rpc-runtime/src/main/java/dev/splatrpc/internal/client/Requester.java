package dev.splatrpc.internal.client;

import dev.splatrpc.RpcException;
import dev.splatrpc.internal.bind.MethodSignature;
import dev.splatrpc.internal.call.Errors;
import dev.splatrpc.internal.connection.Connection;
import dev.splatrpc.internal.connection.Refusal;
import dev.splatrpc.internal.connection.State;
import dev.splatrpc.internal.memory.Charge;
import dev.splatrpc.internal.message.Frame;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.stream.StreamTable;
import dev.splatrpc.internal.value.Texts;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The calling side of one connection. It counts the calls that wait here, and matches answers to
 * them. Each of the two shapes of transport has a subclass, which says how calls lie in a frame and
 * how one is cancelled.
 *
 * <p>Answers come on the connection's loop, and calls are made on any thread.
 */
public abstract class Requester {
  /** Is told how the server at the other end is doing. */
  public interface Observer {
    Observer NONE = new Observer() {};

    /** Returns what earlier connections have shown of the server. */
    default Reputation reputation() {
      return new Reputation();
    }

    /** The connection is open. If it was probed, this tells whether the server answered well. */
    default void opened(boolean responsive) {}

    /** The server has served a call. */
    default void succeeded() {}

    /** The server let a call time out, or said that it cannot serve. */
    default void failed() {}

    /** The server is shutting down, or refuses new sockets. */
    default void leaving() {}
  }

  /**
   * The requests of one frame, and the metadata that goes beside them as the transport's headers.
   *
   * @param withholdsMetadata whether a peer that is known to be ours would have been told more
   */
  record Layout(Frame requests, Map<String, String> headers, boolean withholdsMetadata) {}

  final PendingCalls table;
  private final Connection connection;
  private final Observer observer;
  private final AtomicInteger outstanding = new AtomicInteger();

  Requester(Connection connection, PendingCalls table, Observer observer) {
    this.connection = connection;
    this.table = table;
    this.observer = observer;
  }

  abstract Layout layOut(OutboundCall<?> call);

  abstract Layout layOut(List<OutboundCall<?>> batch);

  /** Returns the parts of a batch that can each travel as one frame, in order. */
  List<List<OutboundCall<?>>> split(List<OutboundCall<?>> batch) {
    return List.of(batch);
  }

  /**
   * Tells the other end that a call has given up, if its frame has left.
   *
   * @param last whether no other call waits on the frame
   */
  abstract void cancel(CallFrame frame, OutboundCall<?> call, boolean last);

  /**
   * Returns the table for the streams of a call.
   *
   * @throws RpcException if the transport cannot carry them
   */
  abstract StreamTable streams(MethodSignature<?> signature);

  /** Called on the link's thread as it takes a frame. */
  void frameLeaves(CallFrame frame) {}

  /** Returns what may explain a call's failure, to add to its error's message. */
  public String hint() {
    return "";
  }

  public final Connection connection() {
    return connection;
  }

  /** Returns how many calls made from this end are waiting here. */
  public final int outstanding() {
    return outstanding.get();
  }

  void callStarted(boolean notification) {
    outstanding.incrementAndGet();
  }

  final void callEnded() {
    outstanding.decrementAndGet();
    connection.checkQuiet();
  }

  final void unwell() {
    observer.failed();
  }

  /** Returns the frames that calls are waiting on, oldest first. */
  final List<CallFrame> frames() {
    return outstanding() == 0 ? List.of() : table.framesAt(this);
  }

  /** Gives a call in this frame its answer, or moves it if the server is shutting down. */
  final void answer(
      CallFrame frame,
      OutboundCall<?> call,
      Message answer,
      Charge charge,
      @Nullable Refusal refusal) {
    int code = answer instanceof Message.Failure failure ? failure.code() : 0;
    if (answer instanceof Message.Failure failure && Errors.isDraining(failure, charge)) {
      connection.peerLeft();
      Retries.afterLoss(frame, List.of(call), failure.message(), null, false);
      return;
    } else if (code == RpcException.OVERLOADED || code == RpcException.DEADLINE_EXCEEDED) {
      observer.failed();
    } else if (connection.state() == State.OPEN) {
      observer.succeeded();
    }
    call.answered(answer, charge, refusal);
  }

  /** Reads an id as a number even if a careless server echoed it as a string or as {@code 1.0}. */
  static Long idOf(Message answer) {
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
  public final void moveUnsent() {
    frames().forEach(CallFrame::move);
  }

  /** Fails the calls, or tries them again, now that no more answers can come. */
  public void answersEnded() {
    frames().forEach(this::failIfEnded);
  }

  final void failIfEnded(CallFrame frame) {
    Connection.Ending how = connection.ending();
    if (how != null) {
      frame.lost(how.reason() + hint(), how.cause(), how.mayHaveRun());
    }
  }
}
