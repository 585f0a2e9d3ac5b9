package dev.splatrpc.internal.bind;

/** How large a method's messages tend to be, so that a buffer seldom has to grow. */
public final class SizeHint {
  private static final int MAX_BYTES = 64 << 10;

  /** Threads race on this, and any value will do. */
  private int bytes;

  public int get() {
    return bytes;
  }

  public void learn(int size) {
    // A buffer that is sure to be outgrown may as well start small.
    int wanted = size > MAX_BYTES ? MAX_BYTES / 8 : Math.min(size + size / 8 + 16, MAX_BYTES);
    if (wanted != bytes && (size + 16 > bytes || wanted < bytes / 2)) {
      bytes = wanted;
    }
  }
}
