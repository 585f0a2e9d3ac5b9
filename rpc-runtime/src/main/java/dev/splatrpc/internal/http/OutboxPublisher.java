package dev.splatrpc.internal.http;

import dev.splatrpc.internal.connection.Connection;
import dev.splatrpc.internal.connection.OutboundFrame;
import dev.splatrpc.internal.connection.Settings;
import dev.splatrpc.internal.connection.State;
import dev.splatrpc.internal.stream.Emitter;
import java.util.concurrent.Flow;
import java.util.concurrent.Future;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Hands the frames in a connection's outbox to another HTTP server, one for each that it asks for.
 * It completes when the connection closes, and a cancel closes the connection.
 */
final class OutboxPublisher<T> implements Flow.Publisher<T>, Emitter.Supply<T> {
  private final Connection connection;
  private final Function<byte[], T> convert;
  private final Emitter<T> emitter;

  OutboxPublisher(Connection connection, Function<byte[], T> convert) {
    this.connection = connection;
    this.convert = convert;
    Settings settings = connection.settings();
    emitter = new Emitter<>(this, settings.background());
    Future<?> timer = settings.clock().schedule(this::closeIfUnwanted, settings.readTimeout());
    connection
        .ended()
        .thenRun(
            () -> {
              timer.cancel(false);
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
    if (connection.outbox().hasNext()) {
      emitter.wake();
    } else if (connection.state() == State.CLOSING) {
      connection.closed("All has been sent", null);
    }
  }

  @Override
  public @Nullable T poll() {
    OutboundFrame frame = connection.outbox().take();
    if (frame == null) {
      return null;
    }
    byte[] bytes = frame.bytes().toArray();
    connection.outbox().done(frame);
    frame.written();
    if (frame instanceof Response part && part.last) {
      connection.close();
    }
    connection.link().wake();
    return convert.apply(bytes);
  }

  @Override
  public boolean isFinished() {
    return connection.state() == State.CLOSED;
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
