package dev.splatrpc.spi;

import dev.splatrpc.CallContext;
import dev.splatrpc.Invocation;
import dev.splatrpc.internal.call.Context;
import dev.splatrpc.internal.call.Interception;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/**
 * What an integration needs in order to follow a call beyond its handler, and through its stream.
 */
public final class Calls {
  private Calls() {}

  /**
   * Makes thread-local state, such as a trace, follow a call's context: into the source of the
   * stream that it returns, and through {@link CallContext#propagate}.
   *
   * @param scope sets the state up, runs the task on the same thread, and restores what was there
   */
  public static void addScope(CallContext call, Consumer<Runnable> scope) {
    ((Context) call).addScope(scope);
  }

  /**
   * Returns a stage that ends as the stream does that a channel's call has returned. Ask once
   * {@link Invocation#proceed} has succeeded. If there is no stream, the stage is complete.
   */
  public static CompletionStage<Void> streamEnd(Invocation call) {
    return ((Interception) call).streamEnd();
  }

  /**
   * Marks an executor as a framework's choice, which gives way if the user calls {@code direct()}.
   */
  public record DefaultExecutor(Executor executor) implements Executor {
    @Override
    public void execute(Runnable task) {
      executor.execute(task);
    }
  }
}
