package dev.splatrpc.internal.message;

import dev.splatrpc.Limit;
import dev.splatrpc.RpcException;
import dev.splatrpc.internal.memory.Account;
import dev.splatrpc.internal.memory.Charge;
import dev.splatrpc.internal.value.Limits;
import io.netty.buffer.ByteBuf;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Gathers one frame as its bytes arrive, and charges them. A frame that passes a limit is refused
 * at that moment, and the rest of it is dropped. Only its link's thread uses it.
 */
public final class FrameBuffer {
  /** Takes the frames of one connection. */
  public interface Listener {
    /** Takes a frame, and must release its charge. */
    void frame(byte[] frame, Charge charge);

    /** A frame was refused. Its first bytes may tell whose it was. */
    void refused(byte[] prefix, RpcException error);
  }

  /** An array or a buffer that bytes are copied from. */
  private interface Source {
    void copy(int from, byte[] target, int at, int count);
  }

  private static final int PREFIX_BYTES = 512;

  /** A large frame starts in blocks, so that it takes no more than has arrived. */
  private static final int BLOCK_BYTES = 64 << 10;

  /** A frame may get one array of its declared length, once this fraction of it has arrived. */
  private static final int PROOF_DIVISOR = 8;

  private static final byte[] EMPTY = {};

  private final Limits limits;
  private final Account account;
  private final Listener listener;
  private final List<byte[]> fullBlocks = new ArrayList<>(0);
  private byte[] block = EMPTY;
  private int filled;
  private int size;
  private long declared;
  private long received;
  private @Nullable Charge charge;
  private boolean doomed;
  private boolean dropping;

  public FrameBuffer(Limits limits, Account account, Listener listener) {
    this.limits = limits;
    this.account = account;
    this.listener = listener;
  }

  /**
   * Notes the length that the peer declared. By itself it takes no memory, but can condemn the
   * frame.
   */
  public void expect(long length) {
    declared = length;
    doomed = length > limits.get(Limit.MESSAGE_BYTES);
  }

  public boolean isDoomed() {
    return doomed;
  }

  /** Returns the memory that is held for a frame which is not whole yet. */
  public int size() {
    return size - filled + block.length;
  }

  /** Returns a count that grows whenever a part of a frame arrives. */
  public long received() {
    return received;
  }

  public void append(byte[] chunk, int from, int to) {
    take(
        (start, target, at, count) -> System.arraycopy(chunk, start, target, at, count),
        from,
        to - from);
  }

  /** Takes a frame that has arrived in one piece. */
  void takeWhole(ByteBuf bytes, int from, int length) {
    if (dropping || length > Math.min(BLOCK_BYTES, limits.getInt(Limit.MESSAGE_BYTES))) {
      expect(length);
      append(bytes, from, length);
      end();
    } else {
      byte[] frame = new byte[length];
      bytes.getBytes(from, frame);
      listener.frame(frame, new Charge(account, length));
    }
  }

  public void append(ByteBuf content) {
    append(content, content.readerIndex(), content.readableBytes());
  }

  void append(ByteBuf bytes, int from, int length) {
    take(bytes::getBytes, from, length);
  }

  private void take(Source bytes, int from, int length) {
    if (dropping) {
      return;
    }
    doomed |= length > limits.getInt(Limit.MESSAGE_BYTES) - size;
    try {
      copy(bytes, from, from + (doomed ? Math.min(length, PREFIX_BYTES - size) : length));
    } catch (RpcException noRoom) {
      refuse(noRoom);
    }
    if (doomed) {
      refuse(limits.exceeded(Limit.MESSAGE_BYTES));
    }
  }

  private void copy(Source bytes, int from, int to) {
    for (int at = from; at < to; ) {
      if (filled == block.length) {
        grow(to - at);
      }
      int count = Math.min(to - at, block.length - filled);
      bytes.copy(at, block, filled, count);
      at += count;
      filled += count;
      size += count;
      received += count;
    }
  }

  private void grow(int wanted) {
    long arrived = (long) size + wanted;
    if (!doomed
        && arrived <= declared
        && arrived >= declared / PROOF_DIVISOR
        && account.hasPlenty(declared)) {
      // The rest is read straight into place, which saves a copy of it.
      charge().add(declared - size());
      block = joined((int) declared);
      filled = size;
      fullBlocks.clear();
    } else if (filled >= BLOCK_BYTES) {
      charge().chargeNow(BLOCK_BYTES);
      fullBlocks.add(block);
      block = new byte[BLOCK_BYTES];
      filled = 0;
    } else {
      // The first bytes are always taken, so that a refusal can say whose frame it was.
      int length = (int) Math.min(BLOCK_BYTES, Math.max((long) filled + wanted, 2L * filled));
      int more = length - block.length;
      if (filled == 0) {
        charge().add(more);
      } else {
        charge().chargeNow(more);
      }
      block = Arrays.copyOf(block, length);
    }
  }

  private Charge charge() {
    Charge held = charge;
    if (held == null) {
      held = new Charge(account);
      charge = held;
    }
    return held;
  }

  /** Refuses the frame, unless that has been done. */
  public void refuse(RpcException error) {
    if (!dropping) {
      byte[] prefix =
          Arrays.copyOf(
              fullBlocks.isEmpty() ? block : fullBlocks.get(0), Math.min(size, PREFIX_BYTES));
      discard();
      listener.refused(prefix, error);
    }
  }

  /** Drops the frame, and tells nobody. */
  public void discard() {
    dropping = true;
    takeCharge().release();
    account.budget().endTurn(this);
  }

  /** Ends the frame, and starts the next. */
  public void end() {
    boolean whole = !dropping;
    declared = 0;
    doomed = false;
    dropping = false;
    if (whole) {
      listener.frame(
          size == block.length && fullBlocks.isEmpty() ? block : joined(size), takeCharge());
      // Only now, so that the next frame is judged with this one's call counted.
      account.budget().endTurn(this);
    }
  }

  /** Returns an array of some length that starts with all that has arrived. */
  private byte[] joined(int length) {
    ByteBuffer whole = ByteBuffer.allocate(length);
    fullBlocks.forEach(whole::put);
    return whole.put(block, 0, filled).array();
  }

  private Charge takeCharge() {
    Charge taken = charge();
    charge = null;
    fullBlocks.clear();
    block = EMPTY;
    filled = 0;
    size = 0;
    return taken;
  }
}
