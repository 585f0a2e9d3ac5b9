package dev.splatrpc.internal.call;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.Arguments;
import dev.splatrpc.Interceptor;
import dev.splatrpc.Invocation;
import dev.splatrpc.Signature;
import dev.splatrpc.internal.bind.BoundArguments;
import dev.splatrpc.internal.bind.MethodSignature;
import dev.splatrpc.internal.thread.ContextLoader;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An {@link Invocation}: a call part-way through its interceptors, on either end. */
public final class Interception implements Invocation {
  /** What follows the last interceptor. */
  public interface Terminal {
    /** The arguments are null if no interceptor looked at them. */
    CompletableFuture<?> run(@Nullable BoundArguments arguments, Map<String, String> metadata)
        throws Throwable;
  }

  /** The end of the connection that a call is on. */
  public sealed interface Side {
    /** Returns the loader that the interceptors' stages run under, whoever completes them. */
    ContextLoader loader();
  }

  /** Every interceptor runs in the call's context, even behind one that has changed threads. */
  public record Serving(Context context) implements Side {
    @Override
    public ContextLoader loader() {
      return context.loader();
    }
  }

  /**
   * The side that makes the call.
   *
   * @param gaveUp fails if the call ends though an interceptor has not answered; those around it
   *     then see that failure
   * @param streamEnd gives the end of the stream that the call has returned
   */
  public record Calling(
      CallFuture.@Nullable Owner owner,
      CompletableFuture<?> gaveUp,
      ContextLoader loader,
      Supplier<CompletableFuture<Void>> streamEnd)
      implements Side {}

  /** What all the steps of one call share. */
  private static final class Call {
    final MethodSignature<?> signature;
    final List<Interceptor> interceptors;
    final Supplier<BoundArguments> decode;
    final Terminal terminal;
    final Side side;
    final CallFuture<@Nullable Object> outcome = new CallFuture<>(null);
    @Nullable BoundArguments decoded;

    Call(
        MethodSignature<?> signature,
        List<Interceptor> interceptors,
        Supplier<BoundArguments> decode,
        Side side,
        Terminal terminal) {
      this.side = side;
      this.signature = signature;
      this.interceptors = interceptors;
      this.decode = decode;
      this.terminal = terminal;
    }

    synchronized @Nullable BoundArguments arguments(boolean needed) {
      if (needed && decoded == null) {
        decoded = decode.get();
      }
      return decoded;
    }
  }

  private final Call call;
  private final int next;
  private final @Nullable BoundArguments changed;
  private final Map<String, String> metadata;

  private Interception(
      Call call, int next, @Nullable BoundArguments changed, Map<String, String> metadata) {
    this.call = call;
    this.next = next;
    this.changed = changed;
    this.metadata = metadata;
  }

  /** Runs a call through interceptors. Cancelling the result cancels what the terminal started. */
  public static CompletableFuture<@Nullable Object> run(
      MethodSignature<?> signature,
      List<Interceptor> interceptors,
      Supplier<BoundArguments> arguments,
      Map<String, String> metadata,
      Side side,
      Terminal terminal) {
    Call call = new Call(signature, interceptors, arguments, side, terminal);
    Interception first = new Interception(call, 0, null, metadata);
    first.relay(first.proceed(), call.outcome);
    return call.outcome;
  }

  @Override
  public CompletableFuture<@Nullable Object> proceed() {
    if (call.side instanceof Serving serving) {
      CompletableFuture<@Nullable Object> step = new CallFuture<>(null);
      serving.loader().run(() -> Context.run(serving.context, () -> run(step)));
      return step;
    }
    Calling calling = (Calling) call.side;
    CompletableFuture<@Nullable Object> step = new CallFuture<>(calling.owner);
    if (next > 0 && next < call.interceptors.size() && !calling.gaveUp.isDone()) {
      relay(calling.gaveUp, step);
    }
    run(step);
    return step;
  }

  private void run(CompletableFuture<@Nullable Object> step) {
    try {
      if (next < call.interceptors.size()) {
        CompletionStage<?> stage =
            call.interceptors
                .get(next)
                .intercept(new Interception(call, next + 1, changed, metadata));
        relay(requireNonNull(stage, "an interceptor returned null, not a future"), step);
      } else {
        CompletableFuture<?> work =
            call.terminal.run(changed != null ? changed : call.arguments(false), metadata);
        call.outcome.whenComplete(
            (value, failure) -> {
              if (call.outcome.isCancelled()) {
                work.cancel(false);
              }
            });
        relay(work, step);
      }
    } catch (Throwable failure) {
      if (call.side instanceof Serving serving) {
        serving.context.keepInterrupt(failure);
      }
      step.completeExceptionally(failure);
    }
  }

  /**
   * Passes an outcome on, in no context, and without the wrappers that futures put around a
   * failure.
   */
  private void relay(CompletionStage<?> from, CompletableFuture<@Nullable Object> to) {
    ContextLoader loader = call.side.loader();
    from.whenComplete(
        (value, failure) ->
            loader.run(() -> Context.run(null, () -> complete(to, value, failure))));
  }

  private static void complete(
      CompletableFuture<@Nullable Object> step,
      @Nullable Object value,
      @Nullable Throwable failure) {
    if (failure == null) {
      step.complete(value);
    } else {
      step.completeExceptionally(Errors.unwrap(failure));
    }
  }

  /** Returns the end of the stream that a channel's call has returned, or a completed future. */
  public CompletableFuture<Void> streamEnd() {
    return call.side instanceof Calling calling
        ? calling.streamEnd.get()
        : CompletableFuture.completedFuture(null);
  }

  @Override
  public String method() {
    return call.signature.method();
  }

  @Override
  public Optional<Signature<?>> signature() {
    return call.signature.ifDeclared();
  }

  @Override
  public Arguments arguments() {
    return changed != null ? changed : requireNonNull(call.arguments(true));
  }

  @Override
  public Map<String, String> metadata() {
    return metadata;
  }

  @Override
  public Invocation withArguments(Arguments arguments) {
    if (!(arguments instanceof BoundArguments bound && bound.belongsTo(call.signature))) {
      throw new IllegalArgumentException("These are not arguments of " + call.signature);
    }
    return new Interception(call, next, bound, metadata);
  }

  @Override
  public Invocation withMetadata(String key, String value) {
    return new Interception(call, next, changed, Metadata.withChecked(metadata, key, value));
  }
}
