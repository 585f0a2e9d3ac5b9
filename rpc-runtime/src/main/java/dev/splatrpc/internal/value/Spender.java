package dev.splatrpc.internal.value;

import org.jspecify.annotations.Nullable;

/** Counts what the reading of one value costs: memory, and comparisons of items that collide. */
public abstract class Spender {
  /** About what the heap holds for a string, beside its text. */
  private static final int TEXT_BYTES = 24;

  /** The meter is told in steps of this size, so a small value never reaches it. */
  private static final int STEP_BYTES = 16 << 10;

  /** The comparisons of colliding items that one value may cost. */
  private static final int MAX_COMPARISONS = 4_000_000;

  Meter meter = Meter.NONE;
  private @Nullable LongText longText;
  boolean skipping;
  long uncharged;
  private long charged;
  protected int comparisons;

  Spender() {}

  /** Counts memory that is being built from this value. */
  public final void spend(long bytes) {
    uncharged += bytes;
    if (uncharged >= STEP_BYTES) {
      tellMeter();
    }
  }

  private void tellMeter() {
    if (!skipping) {
      meter.charge(uncharged);
      charged += uncharged;
      uncharged = 0;
    }
  }

  /** Returns all that has been spent, whether or not the meter knows of it yet. */
  public final long spent() {
    return charged + uncharged;
  }

  /** Counts a string or some bytes that are about to be read. */
  protected final void atText() {
    spend(TEXT_BYTES);
  }

  /** Returns where to report a long text, which is built even if it is then skipped. */
  protected final LongText longText() {
    if (longText == null) {
      longText = new LongText(meter);
    }
    return longText;
  }

  /** Counts comparisons of items with equal hashes. Returns false once there have been too many. */
  public final boolean mayCompare(int count) {
    comparisons += count;
    return comparisons <= MAX_COMPARISONS;
  }

  /** Takes the count over from another, to go on with the same value. */
  final void continueFrom(Spender other) {
    meter = other.meter;
    uncharged = other.uncharged;
    charged = other.charged;
    comparisons = other.comparisons;
  }
}
