package dev.splatrpc.internal.value;

/**
 * Charges the scratch memory of building a long string, which is several times the string if that
 * has a character outside Latin-1. Strings are built one after another, so only the dearest counts.
 */
public final class LongText {
  /** A shorter text need not be reported. */
  public static final int FROM_BYTES = 64 << 10;

  private final Meter meter;
  private long charged;

  public LongText(Meter meter) {
    this.meter = meter;
  }

  /** Says how long the text has become, and whether it may need two bytes for each character. */
  public void reached(long length, boolean wide) {
    long cost = wide ? 4 * length : length;
    if (length > FROM_BYTES && cost > charged) {
      meter.charge(cost - charged);
      charged = cost;
    }
  }

  /**
   * Returns whether some UTF-8 has a character outside Latin-1, as it stands or as a JSON escape.
   */
  public static boolean isWide(byte[] utf8, int from, int to) {
    for (int i = from; i < to; i++) {
      if ((utf8[i] & 0xff) >= 0xc4 || (utf8[i] == 'u' && i > 0 && utf8[i - 1] == '\\')) {
        return true;
      }
    }
    return false;
  }
}
