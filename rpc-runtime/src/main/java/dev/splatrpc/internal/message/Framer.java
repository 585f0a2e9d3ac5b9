package dev.splatrpc.internal.message;

import io.netty.buffer.ByteBuf;

/**
 * Cuts one connection's bytes into frames, however they are split, and marks off those going out.
 */
public abstract class Framer {
  /** Makes the framer of one connection. */
  public interface Factory {
    Framer create(FrameBuffer buffer);
  }

  protected final FrameBuffer buffer;

  protected Framer(FrameBuffer buffer) {
    this.buffer = buffer;
  }

  /**
   * Takes all the readable bytes, and keeps no reference to them. Returns false if no later frame
   * can be found, so the connection must close.
   */
  public abstract boolean decode(ByteBuf bytes);

  public abstract boolean isMidFrame();

  public final FrameBuffer buffer() {
    return buffer;
  }

  /** Returns the memory that it keeps beside its buffer. */
  public long footprint() {
    return 0;
  }

  /** Takes the end of the input. */
  public void endOfInput() {
    if (isMidFrame()) {
      buffer.refuse(new MalformedException("the input ended in the middle of a message"));
    }
  }

  public void writeHeader(ByteBuf out, int length) {}

  public void writeTrailer(ByteBuf out) {}
}
