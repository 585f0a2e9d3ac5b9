package dev.splatrpc.internal.websocket;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http.websocketx.CorruptedWebSocketFrameException;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;

/**
 * Passes a data frame on as fragments, each as soon as its bytes arrive. Netty's decoder would hold
 * the whole frame, outside the memory budget, and close the connection if it were too large.
 */
public final class FrameSplitter extends ChannelInboundHandlerAdapter {
  /** The most that a length of two bytes can give. */
  static final int FRAGMENT_BYTES = 0xffff;

  private static final int FINAL = 0x80;
  private static final int COMPRESSED = 0x40;
  private static final int OPCODE = 0x0f;
  private static final int CONTROL = 0x08;
  private static final int CLOSE = 0x08;
  private static final int MASKED = 0x80;
  private static final int SHORT_LENGTH = 126;
  private static final int LONG_LENGTH = 127;

  private final byte[] header = new byte[14];
  private int headerBytes;

  /** What is still to come of the payload, or -1 in a header. */
  private long remaining = -1;

  private long passed;

  /** Whether the frame goes on as it is: a control frame, or one that the decoder will refuse. */
  private boolean untouched;

  /** Whether the message is compressed, as its first frame says. */
  private boolean compressed;

  boolean isMidFrame() {
    return headerBytes > 0;
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    if (!(message instanceof ByteBuf bytes)) {
      context.fireChannelRead(message);
      return;
    }
    ByteBuf out = context.alloc().buffer(bytes.readableBytes() + header.length);
    try {
      while (bytes.isReadable()) {
        if (remaining < 0) {
          readHeader(bytes, out);
        }
        if (remaining == 0 || (remaining > 0 && bytes.isReadable())) {
          pass(bytes, out);
        }
      }
    } finally {
      bytes.release();
      context.fireChannelRead(out);
    }
  }

  private void readHeader(ByteBuf bytes, ByteBuf out) {
    header[headerBytes++] = bytes.readByte();
    int code = header[1] & ~MASKED & 0xff;
    int lengthBytes = code == LONG_LENGTH ? Long.BYTES : code == SHORT_LENGTH ? Short.BYTES : 0;
    if (headerBytes < 2 + lengthBytes + (isMasked() ? 4 : 0)) {
      return;
    }
    long length = lengthBytes == 0 ? code : 0;
    for (int i = 0; i < lengthBytes; i++) {
      length = length << Byte.SIZE | (header[2 + i] & 0xff);
    }
    // No limit on a message can be as high as this, so it is not worth reading to its end.
    untouched = (header[0] & CONTROL) != 0 || length < 0 || length > Integer.MAX_VALUE;
    remaining = length < 0 ? Long.MAX_VALUE : length;
    passed = 0;
    if ((header[0] & OPCODE) == CLOSE && length == 1) {
      // The decoder would call this bad text.
      throw new CorruptedWebSocketFrameException(
          WebSocketCloseStatus.PROTOCOL_ERROR, "half a close code");
    } else if (untouched) {
      out.writeBytes(header, 0, headerBytes);
    } else if ((header[0] & OPCODE) != 0) {
      compressed = (header[0] & COMPRESSED) != 0;
      if (compressed && length > 0) {
        // Netty refuses a first fragment that inflates to nothing, unless it is empty.
        writeHeader(out, 0);
      }
    }
  }

  private void pass(ByteBuf bytes, ByteBuf out) {
    int count =
        (int)
            Math.min(
                remaining,
                Math.min(
                    bytes.readableBytes(),
                    compressed ? Compression.FRAGMENT_BYTES : FRAGMENT_BYTES));
    remaining -= count;
    if (!untouched) {
      writeHeader(out, count);
    }
    out.writeBytes(bytes, count);
    passed += count;
    if (remaining == 0) {
      remaining = -1;
      headerBytes = 0;
    }
  }

  private void writeHeader(ByteBuf out, int length) {
    out.writeByte(header[0] & ~(remaining > 0 ? FINAL : 0));
    // The frame's later fragments are continuations.
    header[0] = (byte) (header[0] & ~(OPCODE | COMPRESSED));
    out.writeByte((header[1] & MASKED) | Math.min(length, SHORT_LENGTH));
    if (length >= SHORT_LENGTH) {
      out.writeShort(length);
    }
    // The mask is turned, so that it lines up with where this fragment starts.
    for (int i = 0; isMasked() && i < 4; i++) {
      out.writeByte(header[headerBytes - 4 + (int) ((passed + i) % 4)]);
    }
  }

  private boolean isMasked() {
    return (header[1] & MASKED) != 0;
  }
}
