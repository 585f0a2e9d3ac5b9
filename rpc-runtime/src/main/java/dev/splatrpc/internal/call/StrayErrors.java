package dev.splatrpc.internal.call;

import dev.splatrpc.internal.message.Message;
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
  private volatile boolean notified;
  private volatile String hint = "";

  // Touched only by the link's thread.
  private @Nullable Message error;
  private List<CallParcel> suspects = List.of();

  /** A notification can draw such an error too, and it would leave no call waiting. */
  void notificationSent() {
    if (!notified) {
      notified = true;
    }
  }

  String hint() {
    return hint;
  }

  void add(Peer peer, Message stray, String text) {
    hint = "; an error with no id came: " + Texts.clip(text, 300);
    if (!notified && peer.outstanding() > 0) {
      error = stray;
      suspects = new ArrayList<>(peer.host.caller.parcelsAt(peer));
      suspects.removeIf(parcel -> !parcel.wasSent());
      narrow();
    }
  }

  /** Clears the frames that have been answered since. */
  void narrow() {
    if (error == null) {
      return;
    } else if (notified) {
      // A suspect may have been cancelled rather than answered, so blame can no longer be placed.
      error = null;
      suspects = List.of();
      return;
    }
    suspects.removeIf(parcel -> !parcel.isWanted());
    if (suspects.size() <= 1) {
      Message stray = error;
      error = null;
      suspects.forEach(parcel -> parcel.calls.forEach(call -> call.answer(stray)));
      suspects = List.of();
    }
  }
}
