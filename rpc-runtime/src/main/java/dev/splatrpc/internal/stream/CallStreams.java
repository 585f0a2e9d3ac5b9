package dev.splatrpc.internal.stream;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.RpcException;
import dev.splatrpc.codec.Codec;
import dev.splatrpc.internal.bind.MethodSignature;
import dev.splatrpc.internal.call.AnswerWriter;
import dev.splatrpc.internal.call.Context;
import dev.splatrpc.internal.call.ErrorMapping;
import dev.splatrpc.internal.connection.Upstream;
import dev.splatrpc.internal.memory.Charge;
import dev.splatrpc.internal.value.StreamScope;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The streams of one call, on one end. A stream argument lasts until the call ends; or, if the call
 * returns a stream, until that one does.
 */
public final class CallStreams implements StreamScope {
  /** What the serving end knows of a call. */
  private record Served(Object id, Context context, ErrorMapping errors) {}

  private final MethodSignature<?> signature;
  private final AtomicLong tokens;

  /** Null on the calling end. */
  private final @Nullable Served served;

  private final CompletableFuture<Void> resultEnd = new CompletableFuture<>();
  private volatile Runnable onArgumentMoved = () -> {};

  // Guarded by this.
  private final List<Function<StreamTable, StreamProducer<?>>> exports = new ArrayList<>();
  private final List<StreamTable.Entry> open = new ArrayList<>();
  private @Nullable StreamTable table;
  private @Nullable Upstream pushed;
  private @Nullable Charge request;
  private boolean hasResult;
  private boolean closed;

  private CallStreams(MethodSignature<?> signature, AtomicLong tokens, @Nullable Served served) {
    this.signature = signature;
    this.tokens = tokens;
    this.served = served;
  }

  public static CallStreams calling(MethodSignature<?> signature, AtomicLong tokens) {
    return new CallStreams(signature, tokens, null);
  }

  public static CallStreams serving(
      MethodSignature<?> signature,
      ErrorMapping errors,
      StreamTable table,
      Object id,
      Context context) {
    CallStreams streams =
        new CallStreams(
            signature, table.shared.tokens(), new Served(id, context, errors.within(context)));
    streams.attach(table);
    streams.onArgumentMoved(context::renewDefaultDeadline);
    return streams;
  }

  /** Names the connection that the call takes, and offers the caller's stream arguments on it. */
  public void attach(StreamTable to) {
    takeOpen().forEach(StreamTable.Entry::abort);
    synchronized (this) {
      table = to;
    }
    exports.forEach(export -> keep(export.apply(to)));
  }

  /** Sets a quick action to run whenever an item of a stream argument is asked for, or taken. */
  public void onArgumentMoved(Runnable action) {
    onArgumentMoved = action;
  }

  /** On the calling end, takes a result whose items are arriving as the rest of the reply. */
  public void receive(Upstream items) {
    synchronized (this) {
      pushed = items;
    }
    closeWithCall(() -> items.close(true));
  }

  public boolean hasExports() {
    return !exports.isEmpty();
  }

  @Override
  public <T> long export(Flow.Publisher<? extends T> publisher, Codec<T> item) {
    long token = tokens.incrementAndGet();
    if (served == null) {
      exports.add(
          to ->
              new StreamProducer<>(to, token, null, publisher, item, answers(to), new Argument()));
    } else {
      StreamOwner owner = new Result(publisher);
      keep(
          new StreamProducer<>(
              table(), token, served.id, publisher, item, answers(table()), owner));
    }
    return token;
  }

  @Override
  public <T> Flow.Publisher<T> connect(@Nullable Object token, List<T> first, Codec<T> item) {
    StreamOwner owner = served == null ? new Result(null) : new Argument();
    Upstream upstream = token == null ? null : upstreamOf(token);
    StreamConsumer<T> stream =
        new StreamConsumer<>(table(), upstream, first, item, signature, owner);
    if (upstream != null) {
      keep(stream);
    } else {
      owner.ending(null);
      owner.ended();
    }
    return stream;
  }

  private synchronized Upstream upstreamOf(Object token) {
    return pushed != null ? pushed : table().pullFromPeer(token);
  }

  private AnswerWriter answers(StreamTable on) {
    return new AnswerWriter(
        signature,
        on.connection.format(),
        false,
        served == null ? ErrorMapping.NONE : served.errors);
  }

  private synchronized StreamTable table() {
    return requireNonNull(table);
  }

  private void keep(StreamTable.Entry stream) {
    try {
      table().add(stream);
    } catch (RpcException tooMany) {
      stream.abort();
      throw tooMany;
    }
    closeWithCall(stream);
  }

  private void closeWithCall(StreamTable.Entry stream) {
    synchronized (this) {
      if (!closed) {
        open.add(stream);
        return;
      }
    }
    stream.abort();
  }

  /**
   * On the serving end, keeps a request charged for as long as its streams may hold on to parts of
   * it.
   */
  public synchronized void keepCharged(Charge charge) {
    request = charge.retain();
  }

  /** Ends the call's streams with its answer, unless that answer is itself a stream. */
  public void answered(boolean successfully) {
    if (!successfully || !(served == null ? signature.returnsStream() : hasResult())) {
      close();
    }
  }

  /** Returns whether the call has returned a stream, and not null. */
  public synchronized boolean hasResult() {
    return hasResult;
  }

  /** Completes, on any thread, as the stream that the call returned ends. It fails if that does. */
  public CompletableFuture<Void> resultEnd() {
    return resultEnd;
  }

  /** Ends every stream of the call that is still open. */
  public void close() {
    synchronized (this) {
      closed = true;
      if (request != null) {
        request.release();
        request = null;
      }
    }
    takeOpen().forEach(StreamTable.Entry::abort);
  }

  private synchronized List<StreamTable.Entry> takeOpen() {
    List<StreamTable.Entry> taken = List.copyOf(open);
    open.clear();
    return taken;
  }

  private final class Argument implements StreamOwner {
    @Override
    public void moved() {
      onArgumentMoved.run();
    }
  }

  private final class Result implements StreamOwner {
    /** The handler's publisher, or null on the calling end. */
    private final @Nullable Object source;

    Result(@Nullable Object source) {
      this.source = source;
      synchronized (CallStreams.this) {
        hasResult = true;
      }
    }

    @Override
    public void runSource(Runnable step) {
      Context context = requireNonNull(served).context;
      if (context.equals(Context.current())) {
        step.run();
      } else {
        context.runWithScopes(step);
      }
    }

    @Override
    public void ending(@Nullable Throwable error) {
      if (error == null) {
        resultEnd.complete(null);
      } else {
        resultEnd.completeExceptionally(error);
      }
    }

    @Override
    public void ended() {
      Discardable.discard(source);
      close();
    }
  }
}
