package dev.splatrpc.internal.call;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.RpcException;
import dev.splatrpc.internal.thread.Callbacks;
import dev.splatrpc.internal.thread.Threads;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The future of a call, and every stage that is derived from it. A stage runs in the context of
 * whoever attached it, whichever thread completes it. Waiting on an I/O thread throws.
 */
public class CallFuture<T> extends CompletableFuture<T> {
  /**
   * Ties a call to the handler that made it, until the handler of another call takes an interest.
   */
  public static final class Owner {
    private final Context context;
    private volatile boolean shared;

    public Owner(Context context) {
      this.context = context;
    }

    public Context context() {
      return context;
    }

    public boolean isSole() {
      return !shared;
    }
  }

  protected final @Nullable Owner owner;

  public CallFuture(@Nullable Owner owner) {
    this.owner = owner;
  }

  /** Waits as a blocking call does: an interrupt cancels, and a failure is thrown as itself. */
  public static <T> T await(CompletableFuture<T> future, Supplier<RpcException> onInterrupt) {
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

  private void noteInterest() {
    if (owner != null) {
      Context current = Context.current();
      if (current != null && !current.equals(owner.context)) {
        owner.shared = true;
      }
    }
  }

  @Override
  public <U> CompletableFuture<U> newIncompleteFuture() {
    noteInterest();
    return new CallFuture<>(owner);
  }

  @Override
  public CompletableFuture<T> toCompletableFuture() {
    noteInterest();
    return this;
  }

  @Override
  public CompletionStage<T> minimalCompletionStage() {
    noteInterest();
    return super.minimalCompletionStage();
  }

  @Override
  public T get() throws InterruptedException, ExecutionException {
    boolean waits = startWaiting();
    try {
      return super.get();
    } finally {
      stopWaiting(waits);
    }
  }

  @Override
  public T get(long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    boolean waits = startWaiting();
    try {
      return super.get(timeout, unit);
    } finally {
      stopWaiting(waits);
    }
  }

  @Override
  public T join() {
    boolean waits = startWaiting();
    try {
      return super.join();
    } finally {
      stopWaiting(waits);
    }
  }

  /** Returns whether the thread has to wait at all. */
  private boolean startWaiting() {
    if (isDone()) {
      return false;
    }
    Threads.checkMayBlock();
    noteInterest();
    Callbacks.setWaiting(true);
    return true;
  }

  private static void stopWaiting(boolean waited) {
    if (waited) {
      Callbacks.setWaiting(false);
    }
  }

  /**
   * Stages that this class did not wrap, such as those of {@code allOf}, then run in no context.
   */
  @Override
  public boolean cancel(boolean mayInterruptIfRunning) {
    return Context.within(null, () -> super.cancel(mayInterruptIfRunning));
  }

  private static <A, B> Function<A, B> here(Function<A, B> function) {
    Context context = Context.current();
    requireNonNull(function);
    return a -> Context.within(context, () -> function.apply(a));
  }

  private static <A, B, C> BiFunction<A, B, C> here(BiFunction<A, B, C> function) {
    Context context = Context.current();
    requireNonNull(function);
    return (a, b) -> Context.within(context, () -> function.apply(a, b));
  }

  private static <A> Consumer<A> hereAccept(Consumer<A> action) {
    Context context = Context.current();
    requireNonNull(action);
    return a -> Context.run(context, () -> action.accept(a));
  }

  private static <A, B> BiConsumer<A, B> hereAccept(BiConsumer<A, B> action) {
    Context context = Context.current();
    requireNonNull(action);
    return (a, b) -> Context.run(context, () -> action.accept(a, b));
  }

  private static Runnable hereRun(Runnable action) {
    Context context = Context.current();
    requireNonNull(action);
    return () -> Context.run(context, action);
  }

  @Override
  public <U> CompletableFuture<U> thenApply(Function<? super T, ? extends U> fn) {
    return super.thenApply(here(fn));
  }

  @Override
  public CompletableFuture<Void> thenAccept(Consumer<? super T> action) {
    return super.thenAccept(hereAccept(action));
  }

  @Override
  public CompletableFuture<Void> thenRun(Runnable action) {
    return super.thenRun(hereRun(action));
  }

  @Override
  public <U> CompletableFuture<U> thenCompose(
      Function<? super T, ? extends CompletionStage<U>> fn) {
    return super.thenCompose(here(fn));
  }

  @Override
  public <U, V> CompletableFuture<V> thenCombine(
      CompletionStage<? extends U> other, BiFunction<? super T, ? super U, ? extends V> fn) {
    return super.thenCombine(other, here(fn));
  }

  @Override
  public <U> CompletableFuture<Void> thenAcceptBoth(
      CompletionStage<? extends U> other, BiConsumer<? super T, ? super U> action) {
    return super.thenAcceptBoth(other, hereAccept(action));
  }

  @Override
  public CompletableFuture<Void> runAfterBoth(CompletionStage<?> other, Runnable action) {
    return super.runAfterBoth(other, hereRun(action));
  }

  @Override
  public <U> CompletableFuture<U> applyToEither(
      CompletionStage<? extends T> other, Function<? super T, U> fn) {
    return super.applyToEither(other, here(fn));
  }

  @Override
  public CompletableFuture<Void> acceptEither(
      CompletionStage<? extends T> other, Consumer<? super T> action) {
    return super.acceptEither(other, hereAccept(action));
  }

  @Override
  public CompletableFuture<Void> runAfterEither(CompletionStage<?> other, Runnable action) {
    return super.runAfterEither(other, hereRun(action));
  }

  @Override
  public CompletableFuture<T> whenComplete(BiConsumer<? super T, ? super Throwable> action) {
    return super.whenComplete(hereAccept(action));
  }

  @Override
  public <U> CompletableFuture<U> handle(BiFunction<? super T, Throwable, ? extends U> fn) {
    return super.handle(here(fn));
  }

  @Override
  public CompletableFuture<T> exceptionally(Function<Throwable, ? extends T> fn) {
    return super.exceptionally(here(fn));
  }

  @Override
  public CompletableFuture<T> exceptionallyCompose(
      Function<Throwable, ? extends CompletionStage<T>> fn) {
    return super.exceptionallyCompose(here(fn));
  }
}
