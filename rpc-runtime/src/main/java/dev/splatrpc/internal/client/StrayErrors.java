package dev.splatrpc.internal.client;

import dev.splatrpc.internal.memory.Charge;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.thread.Log;
import dev.splatrpc.internal.value.Texts;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Errors that came with a null id, from a peer that could not tell which request was at fault. One
 * is given to a call only when no other frame can be to blame. Otherwise its text goes into the
 * error that the call gets later.
 */
final class StrayErrors {
  private final Requester requester;

  private volatile boolean notified;
  private volatile String hint = "";

  // Touched only on the connection's loop.
  private @Nullable Message error;
  private List<CallFrame> suspects = List.of();
  private boolean warned;

  StrayErrors(Requester requester) {
    this.requester = requester;
  }

  /** A notification can draw such an error too, and it would leave no call waiting. */
  void notificationSent() {
    if (!notified) {
      notified = true;
    }
  }

  String hint() {
    return hint;
  }

  void add(Message stray, String text) {

    String clipped = Texts.clip(text, 300);
    hint = "; an error with no id came: " + clipped;
    if (notified && !warned) {
      warned = true;
      Log.warn(
          "A notification may have been refused, as an error with no id came: "
              + Texts.quote(clipped),
          null);
    }
    error = stray;
    suspects = new ArrayList<>(isBlameless() ? requester.frames() : List.of());
    suspects.removeIf(frame -> !frame.wasSent());
    narrow();
  }

  /**
   * Returns whether only a call can have drawn an error. After a cancel, say, a suspect may be gone
   * unanswered.
   */
  private boolean isBlameless() {
    return !notified && !requester.connection().controls().mayDrawError();
  }

  /** Clears the frames that have been answered since. */
  void narrow() {
    Message stray = error;
    if (stray == null) {
      return;
    }
    suspects.removeIf(frame -> !isBlameless() || frame.waiting().isEmpty());
    if (suspects.size() <= 1) {
      error = null;
      Charge none = new Charge(requester.connection().account());
      suspects.forEach(frame -> frame.waiting().forEach(call -> call.answered(stray, none, null)));
      none.release();
      suspects = List.of();
    }
  }
}
