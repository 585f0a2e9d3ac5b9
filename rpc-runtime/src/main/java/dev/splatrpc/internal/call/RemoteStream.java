package dev.splatrpc.internal.call;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.RpcException;
import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.internal.bind.MethodSignature;
import dev.splatrpc.internal.bind.SignatureBuilder;
import dev.splatrpc.internal.thread.Clock;
import dev.splatrpc.internal.thread.Emitter;
import dev.splatrpc.internal.thread.Threads;
import dev.splatrpc.spi.MemberReader;
import dev.splatrpc.spi.MemberWriter;
import dev.splatrpc.spi.Members;
import dev.splatrpc.spi.StructCodec;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import org.jspecify.annotations.Nullable;

/**
 * The consuming end of a stream. It holds one batch at a time, and pulls the next when that is
 * gone.
 */
final class RemoteStream<T> implements Flow.Publisher<T>, StreamTable.Entry {
  private record Chunk<T>(List<T> values, boolean finished) {}

  private final Peer peer;
  private final @Nullable Object token;
  private final MethodSignature<Chunk<T>> next;
  private final Runnable onEnd;
  private final Emitter<T> emitter;

  // Guarded by this.
  private final Queue<T> ready;
  private @Nullable CompletableFuture<Chunk<T>> pull;
  private @Nullable Throwable failure;
  private boolean ended;

  RemoteStream(
      Peer peer,
      @Nullable Object token,
      List<T> first,
      Codec<T> item,
      MethodSignature<?> origin,
      Runnable onEnd) {
    this.peer = peer;
    this.token = token;
    this.onEnd = onEnd;
    ready = new ArrayDeque<>(first);
    ended = token == null;
    SignatureBuilder pulling = new SignatureBuilder(Controls.NEXT);
    pulling.param("token", Codecs.OBJECT);
    origin.errors().forEach(pulling::error);
    next = pulling.returning(chunks(item));
    emitter = new Emitter<>(new Supply(), peer.host.callbacks);
  }

  @Override
  public void subscribe(Flow.Subscriber<? super T> subscriber) {
    emitter.start(subscriber);
  }

  private final class Supply implements Emitter.Supply<T> {
    @Override
    public boolean isFinished() throws Throwable {
      synchronized (RemoteStream.this) {
        if (!ready.isEmpty() || pull != null) {
          return false;
        } else if (failure != null) {
          throw failure;
        } else if (ended) {
          return true;
        }
      }
      startPull();
      return false;
    }

    @Override
    public @Nullable T poll() {
      synchronized (RemoteStream.this) {
        return ready.poll();
      }
    }

    @Override
    public void cancel() {
      abort();
    }
  }

  private void startPull() {
    // A stream may be quiet for as long as it likes; keep-alive finds a dead peer.
    ChannelView patient = new ChannelView(peer.channel().core(), Clock.NEVER, Map.of(), null);
    CompletableFuture<Chunk<T>> call = patient.pack(next).put(token).callAsync();
    synchronized (this) {
      pull = call;
    }
    call.whenComplete(this::pulled);
  }

  private void pulled(@Nullable Chunk<T> chunk, @Nullable Throwable error) {
    synchronized (this) {
      pull = null;
      if (chunk != null) {
        ready.addAll(chunk.values);
      }
    }
    if (chunk == null || chunk.finished) {
      end(error, chunk == null);
    }
    emitter.wake();
  }

  @Override
  public void abort() {
    end(
        peer.hasEnded()
            ? Errors.unavailable("The connection was lost in the middle of a stream", null, true)
            : new RpcException(
                RpcException.CANCELLED, "The stream was closed because its call has ended"),
        true);
    CompletableFuture<Chunk<T>> waiting;
    synchronized (this) {
      waiting = pull;
    }
    if (waiting != null && !peer.hasEnded()) {
      Threads.CALLBACKS.execute(() -> waiting.cancel(false));
    }
    emitter.wake();
  }

  private void end(@Nullable Throwable error, boolean tellPeer) {
    synchronized (this) {
      if (ended) {
        return;
      }
      ended = true;
      failure = error;
    }
    if (tellPeer) {
      peer.sendControl(Controls.ABORT, Map.of("token", requireNonNull(token)));
    }
    peer.streams().remove(this);
    onEnd.run();
  }

  private static <T> Codec<Chunk<T>> chunks(Codec<T> item) {
    return new StructCodec<>(
        Members.of(Members.optional("values"), Members.optional("finished", "false"))) {
      @Override
      protected Chunk<T> readMembers(MemberReader in) {
        List<T> values = null;
        boolean finished = false;
        while (in.next()) {
          if (in.index() == 0) {
            values = in.read(Codecs.nullable(Codecs.list(item)));
          } else {
            finished = in.readBoolean();
          }
        }
        return new Chunk<>(values == null ? List.of() : List.copyOf(values), finished);
      }

      @Override
      protected void writeMembers(MemberWriter out, Chunk<T> chunk) {
        out.write(Codecs.list(item), chunk.values);
        out.write(chunk.finished);
      }
    };
  }
}
