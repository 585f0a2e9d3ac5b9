package dev.splatrpc.internal.stream;

import dev.splatrpc.Limit;
import dev.splatrpc.RpcException;
import dev.splatrpc.internal.connection.Connection;
import dev.splatrpc.internal.connection.Upstream;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.Payload;
import dev.splatrpc.internal.value.StreamScope;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The open streams of one connection, in both directions. A token means nothing on any other. */
public final class StreamTable {
  /**
   * What the streams of one server or channel share.
   *
   * @param callbacks where subscribers are called
   * @param tokens numbers the streams that this end offers
   * @param threads has a permit for each of the {@link Limit#STREAM_THREADS}
   */
  public record Shared(Executor callbacks, AtomicLong tokens, Semaphore threads) {}

  /** An open stream. */
  interface Entry {
    /** Ends the stream if it has not ended. It is quick, and runs no user code on this thread. */
    void abort();
  }

  final Connection connection;

  final Shared shared;
  private final boolean twoWay;

  private final Set<Entry> open = ConcurrentHashMap.newKeySet();
  private final Map<Object, StreamProducer<?>> producers = new ConcurrentHashMap<>();

  /** Only a {@code twoWay} connection can ask the other end for a stream's items. */
  public StreamTable(Connection connection, Shared shared, boolean twoWay) {
    this.twoWay = twoWay;
    this.connection = connection;
    this.shared = shared;
  }

  /** Returns the way to a stream that the other end has offered under a token. */
  Upstream pullFromPeer(Object token) {
    if (!twoWay) {
      throw StreamScope.unsupported();
    }
    return new PulledItems(connection.controls(), token);
  }

  void add(Entry stream) {
    Limits limits = connection.settings().limits();
    synchronized (this) {
      if (open.size() >= limits.get(Limit.OPEN_STREAMS)) {
        throw limits.exceeded(Limit.OPEN_STREAMS);
      }
      open.add(stream);
    }
    if (stream instanceof StreamProducer<?> producer) {
      producers.put(producer.token, producer);
    }
    if (connection.ending() != null) {
      stream.abort();
    }
  }

  void remove(Entry stream) {
    if (stream instanceof StreamProducer<?> producer) {
      producers.remove(producer.token, producer);
    }
    open.remove(stream);
    connection.checkQuiet();
  }

  public boolean isEmpty() {
    return open.isEmpty();
  }

  /** Takes the other end's request for the next batch, which is answered through {@code reply}. */
  public void pull(Object token, Object id, Consumer<Message> reply) {
    StreamProducer<?> producer = producers.get(token);
    if (producer == null) {
      throw new RpcException(
          RpcException.INVALID_PARAMS,
          "No stream with that token is open on this connection",
          Map.of("reason", "invalid", "path", "token"));
    }
    producer.pull(
        id,
        new Downstream.Receiver() {
          @Override
          public Runnable encode(List<Payload> items, boolean last) {
            Message answer =
                new Message.Result(id, ItemBatch.write(connection.format(), items, last));
            return () -> reply.accept(answer);
          }

          @Override
          public void failed(Message.Failure error) {
            reply.accept(error);
          }
        });
  }

  /** Returns the stream that a call has just returned, or null if it has returned none. */
  public @Nullable Downstream returnedBy(Object id) {
    return producers.values().stream()
        .filter(producer -> producer.answers(id))
        .findAny()
        .orElse(null);
  }

  public void abort(Object token) {
    StreamProducer<?> producer = producers.get(token);
    if (producer != null) {
      producer.abort();
    }
  }

  /** Ends the stream that a cancelled call returned, or that it was pulling from. */
  public void cancel(Object id) {
    producers.values().stream()
        .filter(producer -> producer.answers(id))
        .forEach(StreamProducer::abort);
  }

  /** Returns whether this end reads a stream that the other produces. */
  public boolean hasConsumers() {
    return open.size() > producers.size();
  }

  public void close() {
    open.forEach(Entry::abort);
  }
}
