package dev.splatrpc.internal.message;

import dev.splatrpc.Limit;
import dev.splatrpc.RpcException;
import dev.splatrpc.internal.value.Limits;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import java.util.Arrays;

/**
 * Gathers one frame as its bytes arrive. A frame that passes the limit is refused at that moment,
 * and the rest of it is dropped.
 */
public final class FrameBuffer {
  /** Takes the frames of one connection. */
  public interface Listener {
    void frame(byte[] frame);

    /** A frame was refused. Its first bytes may tell whose it was. */
    void refused(byte[] prefix, RpcException error);
  }

  private static final int PREFIX_BYTES = 512;
  private static final byte[] EMPTY = {};

  private final Limits limits;
  private final Listener listener;
  private byte[] bytes = EMPTY;
  private int size;
  private boolean doomed;
  private boolean dropping;

  public FrameBuffer(Limits limits, Listener listener) {
    this.limits = limits;
    this.listener = listener;
  }

  /** Notes the length that the peer declared. It sizes nothing, but can condemn the frame early. */
  public void expect(long length) {
    doomed = length > limits.get(Limit.MESSAGE_BYTES);
  }

  public boolean isDoomed() {
    return doomed;
  }

  public void append(byte[] chunk, int from, int to) {
    if (dropping) {
      return;
    }
    int limit = limits.getInt(Limit.MESSAGE_BYTES);
    doomed |= to - from > limit - size;
    int length = doomed ? Math.max(0, Math.min(to - from, PREFIX_BYTES - size)) : to - from;
    if (size + length > bytes.length) {
      bytes = Arrays.copyOf(bytes, (int) Math.max(size + length, Math.min(limit, 2L * size)));
    }
    System.arraycopy(chunk, from, bytes, size, length);
    size += length;
    if (doomed) {
      refuse(limits.exceeded(Limit.MESSAGE_BYTES));
    }
  }

  public void append(ByteBuf content) {
    if (!dropping) {
      append(ByteBufUtil.getBytes(content), 0, content.readableBytes());
    }
  }

  /** Refuses the frame, unless that has been done. */
  public void refuse(RpcException error) {
    if (!dropping) {
      dropping = true;
      listener.refused(take(Math.min(size, PREFIX_BYTES)), error);
    }
  }

  /** Ends the frame, and starts the next. */
  public void end() {
    boolean whole = !dropping;
    doomed = false;
    dropping = false;
    if (whole) {
      listener.frame(take(size));
    }
  }

  private byte[] take(int length) {
    byte[] taken = length == bytes.length ? bytes : Arrays.copyOf(bytes, length);
    bytes = EMPTY;
    size = 0;
    return taken;
  }
}
