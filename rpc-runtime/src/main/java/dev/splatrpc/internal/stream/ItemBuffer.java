package dev.splatrpc.internal.stream;

import dev.splatrpc.Limit;
import dev.splatrpc.internal.memory.Account;
import dev.splatrpc.internal.message.Slice;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.Payload;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;

/** The encoded items that wait for a pull, and their charge. Its owner guards it. */
final class ItemBuffer {
  private static final int BATCH_BYTES = 128 << 10;
  private static final int BATCH_ITEMS = 4096;

  /** About what an encoded item takes beside its bytes. */
  private static final int ITEM_BYTES = 64;

  /** The account is told in steps, so that a small item costs no shared write. */
  private static final int STEP_BYTES = 2 << 10;

  private final Account account;
  private final long batchBytes;
  private final Queue<Payload> items = new ArrayDeque<>();
  private long bytes;
  private long uncharged;
  private long charged;

  ItemBuffer(Account account, Limits limits) {
    batchBytes = Math.min(BATCH_BYTES, limits.get(Limit.MESSAGE_BYTES) / 4);
    this.account = account;
  }

  boolean isEmpty() {
    return items.isEmpty();
  }

  boolean isFull() {
    return bytes >= batchBytes || items.size() >= BATCH_ITEMS;
  }

  void add(Payload item) {
    items.add(item);
    bytes += Slice.sizeOf(item) + 1;
    uncharged += Slice.footprintOf(item) + ITEM_BYTES;
    if (uncharged >= STEP_BYTES) {
      account.add(uncharged);
      charged += uncharged;
      uncharged = 0;
    }
  }

  /**
   * Takes every item; but a last one that is a batch by itself waits, so that it fits a message.
   */
  List<Payload> takeBatch() {
    List<Payload> batch = new ArrayList<>(items);
    clear();
    if (batch.size() > 1 && Slice.sizeOf(batch.get(batch.size() - 1)) > batchBytes) {
      add(batch.remove(batch.size() - 1));
    }
    return batch;
  }

  void clear() {
    items.clear();
    account.add(-charged);
    bytes = 0;
    uncharged = 0;
    charged = 0;
  }
}
