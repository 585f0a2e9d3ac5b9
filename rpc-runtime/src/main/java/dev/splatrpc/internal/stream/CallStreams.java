package dev.splatrpc.internal.stream;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.RpcException;
import dev.splatrpc.codec.Codec;
import dev.splatrpc.internal.bind.MethodSignature;
import dev.splatrpc.internal.call.AnswerWriter;
import dev.splatrpc.internal.call.ErrorMapping;
import dev.splatrpc.internal.codec.StreamCodec;
import dev.splatrpc.internal.memory.Charge;
import dev.splatrpc.internal.value.StreamScope;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The streams of one call, on one end. A stream argument lasts until the call ends; or, if the call
 * returns a stream, until that one does.
 */
public final class CallStreams implements StreamScope {
  private final MethodSignature<?> signature;
  private final ErrorMapping errors;
  private final AtomicLong tokens;

  /** The id of the call, on the serving end; null on the calling end. */
  private final @Nullable Object callId;

  // Guarded by this.
  private final List<Function<StreamTable, StreamProducer<?>>> exports = new ArrayList<>();
  private final List<StreamTable.Entry> open = new ArrayList<>();
  private @Nullable StreamTable table;
  private @Nullable Charge request;
  private boolean closed;

  private CallStreams(
      MethodSignature<?> signature,
      ErrorMapping errors,
      AtomicLong tokens,
      @Nullable StreamTable table,
      @Nullable Object callId) {
    this.errors = errors;
    this.signature = signature;
    this.tokens = tokens;
    this.table = table;
    this.callId = callId;
  }

  public static CallStreams calling(MethodSignature<?> signature, AtomicLong tokens) {
    return new CallStreams(signature, ErrorMapping.NONE, tokens, null, null);
  }

  public static CallStreams serving(
      MethodSignature<?> signature, ErrorMapping errors, StreamTable table, Object callId) {
    return new CallStreams(signature, errors, table.shared.tokens(), table, callId);
  }

  /** On the calling end, offers the stream arguments on the connection that the call will take. */
  public void attach(StreamTable to) {
    takeOpen().forEach(StreamTable.Entry::abort);
    synchronized (this) {
      table = to;
    }
    exports.forEach(export -> keep(export.apply(to)));
  }

  public boolean hasExports() {
    return !exports.isEmpty();
  }

  @Override
  public <T> long export(Flow.Publisher<? extends T> publisher, Codec<T> item) {
    long token = tokens.incrementAndGet();
    if (callId == null) {
      exports.add(
          to -> new StreamProducer<>(to, token, null, publisher, item, answers(to), () -> {}));
    } else {
      Runnable onEnd =
          () -> {
            Discardable.discard(publisher);
            close();
          };
      keep(new StreamProducer<>(table(), token, callId, publisher, item, answers(table()), onEnd));
    }
    return token;
  }

  @Override
  public <T> Flow.Publisher<T> connect(@Nullable Object token, List<T> first, Codec<T> item) {
    Runnable onEnd = callId == null ? this::close : () -> {};
    StreamConsumer<T> stream = new StreamConsumer<>(table(), token, first, item, signature, onEnd);
    if (token != null) {
      keep(stream);
    } else {
      onEnd.run();
    }
    return stream;
  }

  private AnswerWriter answers(StreamTable on) {
    return new AnswerWriter(signature, on.connection.format(), false, errors);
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

  public void answered(boolean successfully) {
    if (!successfully
        || !(signature.result() instanceof StreamCodec<?, ?>)
        || (callId != null && !isProducing())) {
      close();
    }
  }

  private synchronized boolean isProducing() {
    return open.stream().anyMatch(StreamProducer.class::isInstance);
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
}
