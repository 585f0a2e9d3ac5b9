package dev.splatrpc.internal.call;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.splatrpc.Interceptor;
import dev.splatrpc.RpcBatch;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.annotations.ParamsForm;
import dev.splatrpc.internal.bind.BoundArguments;
import dev.splatrpc.internal.bind.MethodSignature;
import dev.splatrpc.internal.bind.ParamsWriter;
import dev.splatrpc.internal.message.Format;
import dev.splatrpc.internal.thread.Clock;
import dev.splatrpc.internal.thread.Threads;
import dev.splatrpc.internal.value.AbstractWriter;
import dev.splatrpc.internal.value.Payload;
import dev.splatrpc.internal.value.StreamScope;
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
      Host host,
      Router router,
      Format format,
      boolean twoWay,
      List<Interceptor> interceptors,
      CompletableFuture<Void> ended,
      Runnable close) {}

  Host host() {
    return core.host;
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
        : host().settings.timeout();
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
        ? start(signature, arguments, metadata, true).await()
        : CallFuture.await(
            callAsync(signature, arguments),
            () -> Errors.local(RpcException.CANCELLED, "Interrupted", null, null, true));
  }

  @SuppressWarnings("unchecked") // An interceptor that changes a result must keep its type.
  <R> CompletableFuture<R> callAsync(MethodSignature<R> signature, BoundArguments arguments) {
    if (core.interceptors.isEmpty()) {
      return send(signature, arguments, metadata);
    }
    return (CompletableFuture<R>)
        Interception.run(
            signature,
            core.interceptors,
            () -> arguments,
            metadata,
            (changed, entries) -> send(signature, requireNonNullElse(changed, arguments), entries));
  }

  private <R> CompletableFuture<R> send(
      MethodSignature<R> signature, BoundArguments arguments, Map<String, String> entries) {
    try {
      return start(signature, arguments, entries, false).future();
    } catch (RpcException e) {
      return CompletableFuture.failedFuture(e);
    }
  }

  private <R> OutboundCall<R> start(
      MethodSignature<R> signature,
      BoundArguments arguments,
      Map<String, String> entries,
      boolean blocking) {
    AbstractWriter out = core.format.newWriter(0);
    CallStreams streams = null;
    if (signature.hasStreams()) {
      if (!core.twoWay) {
        throw Errors.notSent(StreamScope.unsupported());
      }
      streams = new CallStreams(host(), signature, true);
      out.streams = streams;
    }
    Payload params = new ParamsWriter(signature, out).write(arguments, core.format.isPositional());
    return start(new OutboundCall<>(this, signature, params, entries, streams, blocking));
  }

  <R> OutboundCall<R> start(OutboundCall<R> call) {
    if (batch == null || !batch.add(call)) {
      host().caller.start(List.of(call), false);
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
    return new Batch(this);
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
    CompletableFuture<Void> closed = new CallFuture<>();
    core.ended.thenRunAsync(() -> closed.complete(null), Threads.CALLBACKS);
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
