package dev.splatrpc.internal.call;

import dev.splatrpc.Limit;
import dev.splatrpc.RpcException;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The open streams of one connection, in both directions. A token means nothing on any other. */
final class StreamTable {
  /** An open stream. */
  interface Entry {
    /** Ends the stream if it has not ended. It is quick, and runs no user code on this thread. */
    void abort();
  }

  private final Peer peer;
  private final Set<Entry> open = ConcurrentHashMap.newKeySet();
  private final Map<Object, StreamSource<?>> sources = new ConcurrentHashMap<>();

  StreamTable(Peer peer) {
    this.peer = peer;
  }

  void add(Entry stream) {
    synchronized (this) {
      if (open.size() >= peer.host.limits.get(Limit.OPEN_STREAMS)) {
        throw peer.host.limits.exceeded(Limit.OPEN_STREAMS);
      }
      open.add(stream);
    }
    if (stream instanceof StreamSource<?> source) {
      sources.put(source.token, source);
    }
    if (peer.hasEnded()) {
      stream.abort();
    }
  }

  void remove(Entry stream) {
    if (stream instanceof StreamSource<?> source) {
      sources.remove(source.token, source);
    }
    open.remove(stream);
    peer.checkQuiet();
  }

  boolean isEmpty() {
    return open.isEmpty();
  }

  StreamSource<?> source(Object token) {
    StreamSource<?> source = sources.get(token);
    if (source == null) {
      throw new RpcException(
          RpcException.INVALID_PARAMS,
          "No stream with that token is open on this connection",
          Map.of("reason", "invalid", "path", "token"));
    }
    return source;
  }

  void abort(Object token) {
    StreamSource<?> source = sources.get(token);
    if (source != null) {
      source.abort();
    }
  }

  /** Ends the stream that a cancelled call returned, or that it was pulling from. */
  void cancel(Object id) {
    sources.values().stream().filter(source -> source.answers(id)).forEach(StreamSource::abort);
  }

  void close() {
    open.forEach(Entry::abort);
  }
}
