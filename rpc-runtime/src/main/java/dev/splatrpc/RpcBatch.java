package dev.splatrpc;

/**
 * Calls that are sent together in one frame, each with its own future:
 *
 * <pre>{@code
 * RpcBatch batch = channel.newBatch();
 * CompletableFuture<Integer> sum = calc.async(batch).add(1, 2);
 * CompletableFuture<Long> total = calc.async(batch).total(1, 2, 3);
 * batch.send();
 * }</pre>
 *
 * <p>The calls of a batch that is never sent never end. Thread-safe. Only the runtime implements
 * this interface.
 */
public interface RpcBatch {

  /**
   * Sends the calls, and starts their deadlines. It does not wait. A call that is added later goes
   * alone.
   *
   * @throws IllegalStateException if the batch was sent already
   */
  void send();
}
