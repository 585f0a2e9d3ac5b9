package dev.splatrpc.internal.call;

import dev.splatrpc.RpcException;
import dev.splatrpc.internal.thread.Threads;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;

/**
 * The future of a call. Cancelling it cancels the call, and waiting for it on an I/O thread throws.
 */
class CallFuture<T> extends CompletableFuture<T> {
  @Override
  public <U> CompletableFuture<U> newIncompleteFuture() {
    return new CallFuture<>();
  }

  @Override
  public T get() throws InterruptedException, ExecutionException {
    checkMayWait();
    return super.get();
  }

  @Override
  public T get(long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    checkMayWait();
    return super.get(timeout, unit);
  }

  @Override
  public T join() {
    checkMayWait();
    return super.join();
  }

  private void checkMayWait() {
    if (!isDone()) {
      Threads.checkMayBlock();
    }
  }

  /** Waits as a blocking call does: an interrupt cancels, and a failure is thrown as itself. */
  static <T> T await(CompletableFuture<T> future, Supplier<RpcException> onInterrupt) {
    try {
      return future.get();
    } catch (ExecutionException e) {
      throw Errors.<RuntimeException>rethrow(Errors.unwrap(e));
    } catch (InterruptedException e) {
      RpcException error = onInterrupt.get();
      future.cancel(false);
      Thread.currentThread().interrupt();
      throw error;
    }
  }
}
