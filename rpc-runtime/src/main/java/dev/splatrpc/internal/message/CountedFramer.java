package dev.splatrpc.internal.message;

import io.netty.buffer.ByteBuf;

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
  public final boolean decode(ByteBuf bytes) {
    int end = bytes.writerIndex();
    for (int at = bytes.readerIndex(); at < end; ) {
      try {
        while (remaining == MORE && at < end) {
          remaining = header(bytes.getByte(at++));
          declared = remaining;
        }
      } catch (MalformedException e) {
        buffer.refuse(e);
        return false;
      }
      if (remaining == MORE) {
        break;
      }
      int count = (int) Math.min(remaining, end - at);
      if (count == declared) {
        remaining = MORE;
        buffer.takeWhole(bytes, at, count);
      } else {
        buffer.expect(declared);
        buffer.append(bytes, at, count);
        remaining -= count;
        if (remaining == 0) {
          remaining = MORE;
          buffer.end();
        }
      }
      at += count;
    }
    return true;
  }

  @Override
  public final boolean isMidFrame() {
    return remaining != MORE || isMidHeader();
  }
}
