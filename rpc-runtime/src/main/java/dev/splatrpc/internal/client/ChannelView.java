package dev.splatrpc.internal.client;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.splatrpc.Interceptor;
import dev.splatrpc.RpcBatch;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcStats;
import dev.splatrpc.annotations.ParamsForm;
import dev.splatrpc.internal.bind.BoundArguments;
import dev.splatrpc.internal.bind.MethodSignature;
import dev.splatrpc.internal.bind.ParamsWriter;
import dev.splatrpc.internal.call.CallFuture;
import dev.splatrpc.internal.call.Errors;
import dev.splatrpc.internal.call.Metadata;
import dev.splatrpc.internal.connection.Connection;
import dev.splatrpc.internal.connection.Settings;
import dev.splatrpc.internal.message.Format;
import dev.splatrpc.internal.stream.CallStreams;
import dev.splatrpc.internal.thread.Clock;
import dev.splatrpc.internal.thread.Threads;
import dev.splatrpc.internal.value.AbstractWriter;
import dev.splatrpc.internal.value.Payload;
import dev.splatrpc.spi.Packer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * An {@link RpcChannel}: a way to a server, and the settings of the calls made through it.
 *
 * @param timeout set for these calls in particular, or zero
 * @param batch where calls wait to be sent together, if anywhere
 */
public record ChannelView(
    Core core, long timeout, Map<String, String> metadata, @Nullable Batch batch)
    implements RpcChannel {
  /** What all the views of one channel share. */
  public record Core(
      PendingCalls calls,
      Router router,
      Format format,
      List<Interceptor> interceptors,
      CompletableFuture<Void> ended,
      Runnable close,
      RpcStats stats,
      Extras extras) {}

  /** Returns a channel like this one whose calls take one connection, and end with it. */
  public RpcChannel boundTo(Requester requester) {
    Connection connection = requester.connection();
    return new ChannelView(
        new Core(
            core.calls,
            new SingleConnection(requester),
            core.format,
            core.interceptors,
            connection.ended(),
            connection::drain,
            core.stats,
            core.extras),
        timeout,
        metadata,
        null);
  }

  Router router() {
    return core.router;
  }

  /** Returns the timeout that the user chose for a call, or zero. */
  long timeoutOf(MethodSignature<?> signature) {
    if (timeout > 0) {
      return timeout;
    }
    return signature.timeoutMillis() > 0
        ? MILLISECONDS.toNanos(signature.timeoutMillis())
        : core.calls.settings.timeout();
  }

  public <R> Packer<R> pack(MethodSignature<R> signature) {
    boolean plain =
        core.interceptors.isEmpty()
            && signature.form() == ParamsForm.MAP
            && !core.format.isPositional()
            && !signature.hasStreams();
    return plain ? new StreamingPacker<>(this, signature) : new HoldingPacker<>(this, signature);
  }

  <R> R call(MethodSignature<R> signature, BoundArguments arguments) {
    checkMayBlock();
    return core.interceptors.isEmpty()
        ? start(newCall(signature, arguments, metadata, null, true)).await()
        : CallFuture.await(
            callAsync(signature, arguments),
            () -> Errors.local(RpcException.CANCELLED, "Interrupted", null, null, true));
  }

  <R> CompletableFuture<R> callAsync(MethodSignature<R> signature, BoundArguments arguments) {
    if (!core.interceptors.isEmpty()) {
      return intercept(signature, arguments);
    }
    try {
      return start(newCall(signature, arguments, metadata, null, false));
    } catch (RpcException e) {
      return CompletableFuture.failedFuture(e);
    }
  }

  private <R> CompletableFuture<R> intercept(
      MethodSignature<R> signature, BoundArguments arguments) {
    InterceptedCall<R> call = new InterceptedCall<>(this, signature);
    if (batch == null || !batch.add(call)) {
      core.calls.start(call);
    }
    call.intercept(arguments);
    return call;
  }

  /** Encodes the arguments of a call, or of one attempt at an intercepted call. */
  <R> OutboundCall<R> newCall(
      MethodSignature<R> signature,
      BoundArguments arguments,
      Map<String, String> entries,
      @Nullable InterceptedCall<R> whole,
      boolean blocking) {
    AbstractWriter out = core.format.newWriter(0);
    CallStreams streams = null;
    if (signature.hasStreams()) {

      streams = CallStreams.calling(signature, core.calls.streamTokens);
      out.streams = streams;
    }
    Payload params = new ParamsWriter(signature, out).write(arguments, core.format.isPositional());
    return new OutboundCall<>(this, signature, params, entries, streams, whole, blocking);
  }

  <R> OutboundCall<R> start(OutboundCall<R> call) {
    if (batch == null || !batch.add(call)) {
      core.calls.start(call);
      LoneFrame.send(call, null);
    }
    return call;
  }

  void checkMayBlock() {
    Threads.checkMayBlock();
    if (batch != null) {
      throw new IllegalStateException(
          "A call in a batch cannot block, as the batch has yet to be sent; use async()");
    }
  }

  @Override
  public @Nullable Object call(String method, List<?> args, Map<String, ?> kwargs) {
    MethodSignature<Object> signature = MethodSignature.open(method);
    return call(signature, BoundArguments.of(signature, List.of(args, kwargs)));
  }

  @Override
  public CompletableFuture<@Nullable Object> callAsync(
      String method, List<?> args, Map<String, ?> kwargs) {
    MethodSignature<Object> signature = MethodSignature.open(method);
    return callAsync(signature, BoundArguments.of(signature, List.of(args, kwargs)));
  }

  @Override
  public CompletableFuture<Void> sendNotification(
      String method, List<?> args, Map<String, ?> kwargs) {
    MethodSignature<Void> signature = MethodSignature.openNotification(method);
    return callAsync(signature, BoundArguments.of(signature, List.of(args, kwargs)));
  }

  @Override
  public RpcBatch newBatch() {
    return new Batch(core);
  }

  @Override
  public RpcChannel withTimeout(Duration timeout) {
    return new ChannelView(
        core, Math.min(Settings.nanos(timeout), Clock.NEVER / 2), metadata, batch);
  }

  @Override
  public RpcChannel withMetadata(String key, String value) {
    return new ChannelView(core, timeout, Metadata.withChecked(metadata, key, value), batch);
  }

  @Override
  public RpcChannel in(RpcBatch other) {
    if (!(other instanceof Batch target && target.belongsTo(core))) {
      throw new IllegalArgumentException("The batch was started on another channel");
    }
    return new ChannelView(core, timeout, metadata, target);
  }

  @Override
  public CompletableFuture<Void> closed() {
    CompletableFuture<Void> closed = new CallFuture<>(null);
    core.ended.thenRunAsync(() -> closed.complete(null), core.calls.settings.background());
    return closed;
  }

  @Override
  public void close() {
    core.close.run();
  }

  /** Leaves the metadata out, because it may hold credentials. */
  @Override
  public String toString() {
    return "RpcChannel[" + core.router + "]";
  }
}
