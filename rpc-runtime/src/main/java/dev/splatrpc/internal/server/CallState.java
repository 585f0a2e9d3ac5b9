package dev.splatrpc.internal.server;

import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;

/**
 * The state of a {@link ServerCall}, in one atomic word: some flags, and a count of holds. A hold
 * is taken by each thread that works on the call, and the call lets go of its request once it has
 * ended and no hold is left.
 */
abstract class CallState {
  /** No earlier notification holds the call back any more. */
  static final int IN_TURN = 1;

  /** It has a place in the workers' queue. */
  static final int HAS_PLACE = 1 << 1;

  /** Users' code has begun to run for it. */
  static final int STARTED = 1 << 2;

  /** That code is on a worker just now. */
  static final int ON_WORKER = 1 << 3;

  /** It has its result, and waits for room to encode that. */
  static final int HAS_RESULT = 1 << 4;

  /** Its outcome is decided. No flag is set after this one, and no hold is taken. */
  static final int ENDED = 1 << 5;

  static final int HOLD = 1 << 6;

  private static final AtomicIntegerFieldUpdater<CallState> STATE =
      AtomicIntegerFieldUpdater.newUpdater(CallState.class, "state");

  private volatile int state;

  /** Lets go of what the call holds. It is called once, with the last state. */
  abstract void release(int last);

  static boolean has(int state, int flags) {
    return (state & flags) != 0;
  }

  final boolean is(int flags) {
    return has(state, flags);
  }

  /**
   * Sets flags, and takes a hold if {@link #HOLD} is among them. It changes nothing if the call has
   * ended.
   *
   * @return the earlier state, or -1 if nothing was changed
   */
  final int update(int flags) {
    for (int old = state; !has(old, ENDED); old = state) {
      if (STATE.compareAndSet(this, old, (old | (flags & ~HOLD)) + (flags & HOLD))) {
        return old;
      }
    }
    return -1;
  }

  /** As {@link #update}, and returns false if the call has ended. */
  final boolean set(int flags) {
    return update(flags) >= 0;
  }

  /** Clears flags, and returns the earlier state. */
  final int clear(int flags) {
    int old;
    do {
      old = state;
    } while (has(old, flags) && !STATE.compareAndSet(this, old, old & ~flags));
    return old;
  }

  /** Takes a further hold, for a thread that has one. */
  final void addHold() {
    STATE.addAndGet(this, HOLD);
  }

  final void dropHold() {
    int now = STATE.addAndGet(this, -HOLD);
    if (now < HOLD && has(now, ENDED)) {
      release(now);
    }
  }
}
