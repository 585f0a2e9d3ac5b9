package dev.splatrpc.internal.http;

import dev.splatrpc.internal.connection.Connection;
import dev.splatrpc.internal.connection.OutboundFrame;
import dev.splatrpc.internal.connection.Settings;
import dev.splatrpc.internal.connection.State;
import dev.splatrpc.internal.stream.Emitter;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.concurrent.Flow;
import java.util.concurrent.Future;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Hands the frames in a connection's outbox to another HTTP server, a piece for each that it asks
 * for. A frame stays in the memory budget until the server has asked for what follows it.
 *
 * <p>It completes when all has been sent, and fails if the connection is cut before that. A cancel
 * closes the connection.
 */
final class OutboxPublisher<T> implements Flow.Publisher<T>, Emitter.Supply<T> {
  private final Connection connection;
  private final Function<byte[], T> convert;
  private final Emitter<T> emitter;
  private final int pieceBytes;
  private volatile boolean allSent;

  // Guarded by this.
  private @Nullable OutboundFrame current;
  private int offset;

  OutboxPublisher(Connection connection, int pieceBytes, Function<byte[], T> convert) {
    this.connection = connection;
    this.convert = convert;
    this.pieceBytes = pieceBytes;
    Settings settings = connection.settings();
    emitter = new Emitter<>(this, settings.background());
    Future<?> timer = settings.clock().schedule(this::closeIfUnwanted, settings.readTimeout());
    connection
        .ended()
        .thenRun(
            () -> {
              timer.cancel(false);
              takeCurrent().ifPresent(connection.outbox()::done);
              emitter.wake();
            });
  }

  private void closeIfUnwanted() {
    if (!emitter.isTaken()) {
      connection.abort("The other HTTP server did not ask for what there was to send");
    }
  }

  @Override
  public void subscribe(Flow.Subscriber<? super T> subscriber) {
    emitter.start(subscriber);
  }

  /** Does what a link does when it is woken. */
  void flush() {
    if (connection.outbox().hasNext() || isSending()) {
      emitter.wake();
    } else if (connection.state() == State.CLOSING) {
      allSent = true;
      connection.closed("All has been sent", null);
    }
  }

  private synchronized boolean isSending() {
    return current != null;
  }

  private synchronized Optional<OutboundFrame> takeCurrent() {
    Optional<OutboundFrame> frame = Optional.ofNullable(current);
    current = null;
    offset = 0;
    return frame;
  }

  @Override
  public @Nullable T poll() {
    takeIfWritten().ifPresent(this::finish);
    byte[] piece = nextPiece();
    return piece == null ? null : convert.apply(piece);
  }

  private synchronized Optional<OutboundFrame> takeIfWritten() {
    return current != null && offset == current.bytes().length() ? takeCurrent() : Optional.empty();
  }

  private void finish(OutboundFrame frame) {
    connection.outbox().done(frame);
    frame.written();
    if (frame instanceof Response part && part.last) {
      connection.close();
    }
    connection.link().wake();
  }

  private synchronized byte @Nullable [] nextPiece() {
    current =
        current != null || connection.state() == State.CLOSED
            ? current
            : connection.outbox().take();
    if (current == null) {
      return null;
    }
    ByteBuffer piece = ByteBuffer.allocate(Math.min(pieceBytes, current.bytes().length() - offset));
    current.bytes().copy(offset, offset + piece.capacity(), piece::put);
    offset += piece.capacity();
    connection.outbox().progressed();
    return piece.array();
  }

  @Override
  public boolean isFinished() throws IOException {
    Connection.Ending ending = connection.ended().isDone() ? connection.ending() : null;
    if (ending != null && !allSent) {
      throw new IOException(ending.reason(), ending.cause());
    }
    return ending != null;
  }

  @Override
  public void cancel() {
    connection.abort("The client has gone");
  }

  @Override
  public int batchSize(int otherwise) {
    return 1;
  }
}
