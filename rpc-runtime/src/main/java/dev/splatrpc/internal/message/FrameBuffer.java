package dev.splatrpc.internal.message;

import dev.splatrpc.Limit;
import dev.splatrpc.RpcException;
import dev.splatrpc.internal.memory.Account;
import dev.splatrpc.internal.memory.Charge;
import dev.splatrpc.internal.value.Limits;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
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

  private static final int PREFIX_BYTES = 512;

  /** A large frame is held in blocks, so that it takes no more than has arrived. */
  private static final int BLOCK_BYTES = 64 << 10;

  private static final byte[] EMPTY = {};

  private final Limits limits;
  private final Account account;
  private final Listener listener;
  private final List<byte[]> fullBlocks = new ArrayList<>(0);
  private byte[] block = EMPTY;
  private int filled;
  private int size;
  private long received;
  private @Nullable Charge charge;
  private boolean doomed;
  private boolean dropping;

  public FrameBuffer(Limits limits, Account account, Listener listener) {
    this.limits = limits;
    this.account = account;
    this.listener = listener;
  }

  /** Notes the length that the peer declared. It sizes nothing, but can condemn the frame early. */
  public void expect(long length) {
    doomed = length > limits.get(Limit.MESSAGE_BYTES);
  }

  public boolean isDoomed() {
    return doomed;
  }

  /** Returns how much of a frame is held. */
  public int size() {
    return size;
  }

  /** Returns a count that grows whenever a part of a frame arrives. */
  public long received() {
    return received;
  }

  public void append(byte[] chunk, int from, int to) {
    if (dropping) {
      return;
    }
    doomed |= to - from > limits.getInt(Limit.MESSAGE_BYTES) - size;
    try {
      copy(chunk, from, doomed ? Math.min(to, from + PREFIX_BYTES - size) : to);
    } catch (RpcException noRoom) {
      refuse(noRoom);
    }
    if (doomed) {
      refuse(limits.exceeded(Limit.MESSAGE_BYTES));
    }
  }

  /** Takes a frame that has arrived in one piece. */
  public void takeWhole(byte[] chunk, int from, int to) {
    if (dropping || to - from > Math.min(BLOCK_BYTES, limits.getInt(Limit.MESSAGE_BYTES))) {
      append(chunk, from, to);
      end();
    } else {
      listener.frame(Arrays.copyOfRange(chunk, from, to), new Charge(account, to - from));
    }
  }

  public void append(ByteBuf content) {
    if (!dropping && (doomed || content.isReadable())) {
      append(ByteBufUtil.getBytes(content), 0, content.readableBytes());
    }
  }

  private void copy(byte[] chunk, int from, int to) {
    for (int at = from; at < to; ) {
      if (filled == block.length) {
        grow(to - at);
      }
      int count = Math.min(to - at, block.length - filled);
      System.arraycopy(chunk, at, block, filled, count);
      at += count;
      filled += count;
      size += count;
      received += count;
    }
  }

  private void grow(int wanted) {
    if (filled == BLOCK_BYTES) {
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
    doomed = false;
    dropping = false;
    if (whole) {
      listener.frame(joined(), takeCharge());
      // Only now, so that the next frame is judged with this one's call counted.
      account.budget().endTurn(this);
    }
  }

  private byte[] joined() {
    if (size == block.length && fullBlocks.isEmpty()) {
      return block;
    }
    ByteBuffer whole = ByteBuffer.allocate(size);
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
