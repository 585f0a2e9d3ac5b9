package dev.splatrpc.internal.server;

import dev.splatrpc.internal.connection.Connection;
import dev.splatrpc.internal.memory.Budget;
import dev.splatrpc.internal.memory.Charge;
import dev.splatrpc.internal.memory.Forecast;
import dev.splatrpc.internal.memory.Reservation;
import dev.splatrpc.internal.value.Meter;
import org.jspecify.annotations.Nullable;

/** What the budget sets aside for one call, and what its answer then takes. */
final class CallMemory implements Meter {
  private final Budget budget;
  private final Charge charge;
  private final Forecast forecast;
  private final long argumentBytes;

  /** Room for a result of unknown size, while an earlier call has yet to show it. */
  private final @Nullable Reservation guessed;

  private volatile boolean isEarly;
  private volatile long reserved;
  private long answerBytes;

  CallMemory(Connection connection, Route route, Charge charge, long bytes, boolean isAnswered) {
    this.charge = charge;
    budget = connection.account().budget();
    forecast = route.answerBytes();
    argumentBytes = 2 * bytes;
    boolean guesses =
        !forecast.isKnown()
            && isAnswered
            && !route.inline()
            && !route.signature().isVoid()
            && argumentBytes <= Budget.SMALL_BYTES
            && !forecast.startFirst();
    guessed = guesses ? new Reservation(connection.account(), connection.settings().clock()) : null;
  }

  long need() {
    return argumentBytes + (guessed == null ? forecast.peak() : forecast.guess(budget));
  }

  /** Returns whether the call may start. If not, {@code retry} runs later. */
  boolean reserve(Runnable retry) {
    long need = need();
    if (guessed == null || forecast.isKnown()) {
      boolean admitted = charge.startWork(need, retry);
      reserved = admitted ? need : 0;
      return admitted;
    } else if (guessed.take(need, retry)) {
      isEarly = forecast.startAnother();
      return true;
    }
    return false;
  }

  void handlerStarts() {
    if (guessed != null && isEarly) {
      guessed.warmUp();
    }
  }

  void handlerReturned() {
    if (guessed != null) {
      guessed.keep();
    }
  }

  /** Charges the writing of the answer. */
  @Override
  public void charge(long more) {
    answerBytes += more;
    charge.charge(more);
  }

  /** Lets the next call know what to expect. */
  void answered() {
    forecast.record(answerBytes);
  }

  /** A method that has only failed is not held back for results that it may never give. */
  void failed() {
    if (!forecast.isKnown()) {
      forecast.record(0);
    }
  }

  void release() {
    charge.finishWork(reserved);
    if (guessed != null) {
      guessed.release();
    }
  }
}
