package dev.splatrpc.internal.connection;

import dev.splatrpc.Limit;
import dev.splatrpc.RpcException;
import dev.splatrpc.internal.memory.Account;
import dev.splatrpc.internal.memory.Budget;
import dev.splatrpc.internal.thread.Log;

/**
 * Frees the memory of a peer that has stopped reading or sending. The budget has it run on the
 * connection's loop, several times a second, for as long as memory is tight.
 */
final class Shedder {
  private final Connection connection;
  private final StallWatch output = new StallWatch();
  private final StallWatch subscribers = new StallWatch();

  Shedder(Connection connection) {
    this.connection = connection;
  }

  void shedIfStopped() {
    if (connection.state() == State.CLOSED) {
      return;
    }
    long now = connection.settings().clock().now();
    RpcException error = connection.settings().limits().exceeded(Limit.MEMORY_BYTES);
    if (connection.account().budget().isTight() && connection.arrivals().shedStopped(now, error)) {
      warn("it has stopped in the middle of a message", error);
      connection.link().wake();
    } else if (peerStoppedReading(now)) {
      close("it has stopped reading", error);
    } else if (subscribersStopped(now)) {
      close("nothing takes the items of its streams", error);
    }
  }

  private boolean peerStoppedReading(long now) {
    Account account = connection.account();
    Budget budget = account.budget();
    long stalled =
        output.stalledFor(
            now, connection.outbox().progress(), account.outgoing() > Budget.SMALL_BYTES);
    // Closing loses results, so it waits until they hold up every other connection.
    boolean inTheWay =
        (budget.isCongested() && account.outgoing() > budget.evenShare())
            || (budget.hasManyResults() && connection.flow().hasWaitingResults());
    return inTheWay && connection.isServer() && stalled >= StallWatch.STOPPED_READING_NANOS;
  }

  /**
   * A subscriber could otherwise wait for ever, for an item that lies behind those of the others.
   */
  private boolean subscribersStopped(long now) {
    boolean blocking =
        connection.account().budget().isSpent()
            && connection.arrivals().isOverShare()
            && !connection.listener().isServing();
    return subscribers.stalledFor(now, connection.account().incoming(), blocking)
        > connection.settings().readTimeout();
  }

  private void close(String why, RpcException error) {
    warn(why, error);
    connection.closed(error.getMessage(), null);
  }

  private void warn(String why, RpcException error) {
    Log.warn(
        "Memory is short, so %s is shed: %s. %s"
            .formatted(connection.link(), why, error.getMessage()),
        null);
  }
}
