package dev.splatrpc.internal.msgpack;

import dev.splatrpc.internal.message.CountedFramer;
import dev.splatrpc.internal.message.FrameBuffer;
import io.netty.buffer.ByteBuf;

/** Frames that each follow their length, in four bytes, big-endian. */
public class LengthFramer extends CountedFramer {
  private int length;
  private int headerBytes;

  public LengthFramer(FrameBuffer buffer) {
    super(buffer);
  }

  @Override
  protected long header(byte b) {
    length = length << Byte.SIZE | (b & 0xff);
    headerBytes = (headerBytes + 1) % Integer.BYTES;
    return headerBytes == 0 ? Integer.toUnsignedLong(length) : MORE;
  }

  @Override
  protected boolean isMidHeader() {
    return headerBytes > 0;
  }

  @Override
  public void writeHeader(ByteBuf out, int length) {
    out.writeInt(length);
  }
}
