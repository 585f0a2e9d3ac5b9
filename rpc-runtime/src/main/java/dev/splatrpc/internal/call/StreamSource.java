package dev.splatrpc.internal.call;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.RpcException;
import dev.splatrpc.codec.Codec;
import dev.splatrpc.internal.bind.MethodSignature;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.message.Slice;
import dev.splatrpc.internal.thread.Threads;
import dev.splatrpc.internal.value.AbstractWriter;
import dev.splatrpc.internal.value.Payload;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Flow;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The producing end of a stream. It keeps a window of items ready, and answers a pull with what is
 * there as soon as anything is.
 */
final class StreamSource<T> implements Flow.Subscriber<T>, StreamTable.Entry {
  /** A batch ends once it is this large, and the window is sized to hold about as much. */
  private static final int BATCH_BYTES = 128 << 10;

  private static final int FIRST_WINDOW = 4;
  private static final int LARGEST_WINDOW = 4096;

  private record Pull(Object id, Consumer<Message> reply) {}

  final Long token;
  private final Peer peer;
  private final Flow.Publisher<T> publisher;
  private final Codec<T> item;
  private final MethodSignature<?> signature;
  private final Runnable onEnd;

  // Guarded by this.
  private final Queue<T> ready = new ArrayDeque<>();
  private @Nullable Object callId;
  private Flow.@Nullable Subscription subscription;
  private @Nullable Pull pull;
  private @Nullable Throwable failure;
  private int window = FIRST_WINDOW;
  private int promised;
  private boolean subscribed;
  private boolean requesting;
  private boolean flushing;
  private boolean complete;
  private boolean ended;

  StreamSource(
      Peer peer,
      long token,
      @Nullable Object callId,
      Flow.Publisher<T> publisher,
      Codec<T> item,
      MethodSignature<?> signature,
      Runnable onEnd) {
    this.peer = peer;
    this.token = token;
    this.callId = callId;
    this.publisher = publisher;
    this.item = item;
    this.signature = signature;
    this.onEnd = onEnd;
  }

  synchronized boolean answers(Object id) {
    return id.equals(callId) || (pull != null && id.equals(pull.id));
  }

  synchronized void pull(Object id, Consumer<Message> reply) {
    if (pull != null || ended) {
      throw new RpcException(
          RpcException.INVALID_REQUEST,
          "A stream takes one " + Controls.NEXT + " at a time, until it ends");
    }
    pull = new Pull(id, reply);
    callId = null;
    if (!subscribed) {
      subscribed = true;
      runPublisher(() -> publisher.subscribe(this));
    }
    advance();
  }

  /**
   * Starts whatever can now be done. A publisher may block in {@code request}, so the two jobs have
   * a thread each.
   */
  private void advance() {
    if (pull != null && !flushing && (complete || !ready.isEmpty())) {
      flushing = true;
      Threads.CALLBACKS.execute(this::flush);
    }
    int room = window - ready.size() - promised;
    Flow.Subscription upstream = subscription;
    if (upstream != null && !requesting && !complete && !ended && room >= (window + 1) / 2) {
      requesting = true;
      promised += room;
      runPublisher(
          () -> {
            upstream.request(room);
            synchronized (this) {
              requesting = false;
              advance();
            }
          });
    }
  }

  private void runPublisher(Runnable step) {
    Threads.CALLBACKS.execute(
        () -> {
          try {
            step.run();
          } catch (RuntimeException | Error e) {
            onError(e);
          }
        });
  }

  @Override
  public synchronized void onSubscribe(Flow.Subscription offered) {
    if (subscription != null || ended) {
      Threads.CALLBACKS.execute(offered::cancel);
    } else {
      subscription = offered;
      advance();
    }
  }

  @Override
  public synchronized void onNext(T value) {
    requireNonNull(value, "item");
    if (ended || complete) {
      return;
    } else if (promised == 0) {
      onError(new IllegalStateException("The publisher sent more items than were requested"));
      return;
    }
    promised--;
    ready.add(value);
    advance();
  }

  @Override
  public synchronized void onError(Throwable error) {
    failure = complete ? failure : error;
    onComplete();
  }

  @Override
  public synchronized void onComplete() {
    complete = true;
    advance();
  }

  private void flush() {
    Pull asked;
    List<T> items;
    boolean last;
    Throwable error;
    synchronized (this) {
      asked = pull;
      items = List.copyOf(ready);
      error = failure;
      last = complete && error == null;
    }
    if (asked == null) {
      return;
    }
    if (items.isEmpty() && error != null) {
      answer(
          asked,
          Errors.encode(asked.id, error, signature.method(), signature.errors(), peer.format()),
          0,
          true);
      return;
    }
    try {
      Encoded batch = encode(items, last);
      answer(
          asked,
          new Message.Result(asked.id, batch.payload),
          batch.count,
          last && batch.count == items.size());
    } catch (RuntimeException | Error e) {
      answer(
          asked, Errors.encode(asked.id, e, signature.method(), List.of(), peer.format()), 0, true);
    }
  }

  private record Encoded(Payload payload, int count) {}

  /**
   * Encodes items until the batch is large. One that cannot be written fails the next batch, not
   * this one.
   */
  private Encoded encode(List<T> items, boolean last) {
    AbstractWriter out = peer.format().newWriter(0);
    out.beginMap();
    out.name("values").beginList();
    int count = 0;
    for (; count < items.size() && out.size() < BATCH_BYTES; count++) {
      try {
        out.value(item, items.get(count));
      } catch (RuntimeException e) {
        if (count == 0) {
          throw e;
        }
        return encode(items.subList(0, count), false);
      }
    }
    out.endList();
    out.name("finished").value(last && count == items.size());
    out.endMap();
    return new Encoded(out.finish(), count);
  }

  private void answer(Pull asked, Message answer, int count, boolean last) {
    synchronized (this) {
      if (ended) {
        return;
      }
      for (int i = 0; i < count; i++) {
        ready.remove();
      }
      if (count > 0 && answer instanceof Message.Result result) {
        long fitting = (long) BATCH_BYTES * count / Math.max(1, Slice.sizeOf(result.value()));
        window = (int) Math.max(1, Math.min(fitting, Math.min(2L * window, LARGEST_WINDOW)));
      }
      pull = null;
      flushing = false;
      advance();
    }
    asked.reply.accept(answer);
    if (last) {
      abort();
    }
  }

  @Override
  public void abort() {
    Pull asked;
    synchronized (this) {
      if (ended) {
        return;
      }
      ended = true;
      ready.clear();
      asked = pull;
      pull = null;
      if (subscription != null && !complete) {
        Threads.CALLBACKS.execute(subscription::cancel);
      }
    }
    if (asked != null) {
      asked.reply.accept(
          new Message.Failure(asked.id, RpcException.CANCELLED, "The stream was closed", null));
    }
    peer.streams().remove(this);
    onEnd.run();
  }
}
