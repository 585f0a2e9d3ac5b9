package dev.splatrpc.internal.message;

/** Frames that each follow a header which gives their length. */
public abstract class CountedFramer extends Framer {
  /** From {@link #header}: the header goes on. */
  protected static final long MORE = -1;

  /** The bytes of the body that are still to come, or {@link #MORE} in a header. */
  private long remaining = MORE;

  private long declared;

  protected CountedFramer(FrameBuffer buffer) {
    super(buffer);
  }

  /**
   * Takes a byte of a header. Returns the length of the body after the last one, or else {@link
   * #MORE}.
   *
   * @throws MalformedException if no length can be found
   */
  protected abstract long header(byte b);

  protected abstract boolean isMidHeader();

  @Override
  public final boolean decode(byte[] chunk, int length) {
    int i = 0;
    while (i < length) {
      try {
        while (remaining == MORE && i < length) {
          remaining = header(chunk[i++]);
          declared = remaining;
        }
      } catch (MalformedException e) {
        buffer.refuse(e);
        return false;
      }
      if (remaining == MORE) {
        break;
      } else if (remaining == declared && remaining <= length - i) {
        int from = i;
        i += (int) remaining;
        remaining = MORE;
        buffer.takeWhole(chunk, from, i);
      } else {
        buffer.expect(declared);
        int count = (int) Math.min(remaining, length - i);
        buffer.append(chunk, i, i + count);
        i += count;
        remaining -= count;
        if (remaining == 0) {
          remaining = MORE;
          buffer.end();
        }
      }
    }
    return true;
  }

  @Override
  public final boolean isMidFrame() {
    return remaining != MORE || isMidHeader();
  }
}
