package dev.splatrpc.internal.stream;

import dev.splatrpc.internal.connection.Controls;
import dev.splatrpc.internal.connection.Upstream;
import java.util.Map;

/** A stream on a two-way connection, where each batch is the answer to a request. */
final class PulledItems implements Upstream {
  private final Controls controls;
  private final Map<String, Object> params;

  // Guarded by this.
  private Runnable abandonPull = () -> {};
  private boolean closed;

  PulledItems(Controls controls, Object token) {
    this.controls = controls;
    params = Map.of("token", token);
  }

  /** A pull has no deadline: a stream may be quiet for as long as it likes. */
  @Override
  public void pull(Controls.Receiver receiver) {
    Runnable abandon = controls.ask(Controls.NEXT, params, receiver);
    synchronized (this) {
      abandonPull = abandon;
      if (!closed) {
        return;
      }
    }
    abandon.run();
  }

  @Override
  public void close(boolean tellProducer) {
    Runnable abandon;
    synchronized (this) {
      closed = true;
      abandon = abandonPull;
    }
    abandon.run();
    if (tellProducer) {
      controls.send(Controls.ABORT, params);
    }
  }
}
