package dev.splatrpc.internal.msgpack;

import dev.splatrpc.internal.message.FrameBuffer;
import io.netty.buffer.ByteBuf;
import org.jspecify.annotations.Nullable;

/**
 * The frames of version 2, and the definitions between them. A definition is no message: it has
 * bounds of its own, and is never refused by itself, as all later numbers would then be wrong.
 */
final class CompactFramer extends LengthFramer {
  /** The bit of a length that marks a definition. */
  private static final long DEFINES = 1L << 31;

  /** A table this small counts with what the socket costs by itself. */
  private static final int FREE_BYTES = 8 << 10;

  private final NameTable outgoing;
  private final NameTable incoming;
  private int announced;
  private byte @Nullable [] arriving;
  private int arrived;

  CompactFramer(FrameBuffer buffer, NameTable outgoing, NameTable incoming) {
    super(buffer);
    this.outgoing = outgoing;
    this.incoming = incoming;
  }

  @Override
  protected long header(byte b) {
    byte[] definition = arriving;
    if (definition != null) {
      definition[arrived++] = b;
    } else {
      long length = super.header(b);
      if (length < DEFINES) {
        return length;
      }
      definition = new byte[Definition.within(length - DEFINES, Definition.MAX_BYTES, "bytes")];
      arriving = definition;
      arrived = 0;
    }
    if (arrived == definition.length) {
      arriving = null;
      incoming.add(new Definition(definition));
    }
    return MORE;
  }

  @Override
  protected boolean isMidHeader() {
    return arriving != null || super.isMidHeader();
  }

  @Override
  public long footprint() {
    return Math.max(
        0, incoming.footprint() + (arriving == null ? 0 : arriving.length) - FREE_BYTES);
  }

  @Override
  public void writeHeader(ByteBuf out, int length) {
    while (announced < outgoing.size()) {
      byte[] definition = outgoing.get(announced++).definition;
      out.writeInt((int) (DEFINES | definition.length)).writeBytes(definition);
    }
    super.writeHeader(out, length);
  }
}
