package dev.splatrpc.testing;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.splatrpc.RpcException;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;

/** Waits for what other threads do. */
public final class Await {
  private Await() {}

  public static void until(Callable<Boolean> condition) {
    long deadline = System.nanoTime() + SECONDS.toNanos(20);
    try {
      while (!condition.call()) {
        assertThat(System.nanoTime() - deadline).as("the condition never held").isNegative();
        Thread.sleep(2);
      }
    } catch (Exception e) {
      throw new AssertionError(e);
    }
  }

  public static RpcException failure(CompletableFuture<?> call) {
    return (RpcException)
        catchThrowableOfType(ExecutionException.class, () -> call.get(20, SECONDS)).getCause();
  }

  public static RpcException failure(Runnable call) {
    RpcException error = catchThrowableOfType(RpcException.class, call::run);
    assertThat(error).as("the call's failure").isNotNull();
    return error;
  }
}
