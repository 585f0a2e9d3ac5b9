package dev.splatrpc.neighbours;

import dev.splatrpc.RpcChannel;
import java.util.List;
import java.util.function.Supplier;

/** Starts a channel and a server that cannot work, and returns what each says. */
public final class FalseStart implements Supplier<List<String>>, AutoCloseable {
  /** Takes what {@link App} does. */
  public FalseStart(String unusedKeyStore) {}

  @Override
  public List<String> get() {
    return List.of(
        failureOf(() -> RpcChannel.connect("ws://127.0.0.1:1").close()),
        failureOf(() -> App.server().start().close()));
  }

  private static String failureOf(Runnable start) {
    try {
      start.run();
      return "started";
    } catch (IllegalStateException e) {
      return e.toString();
    }
  }

  @Override
  public void close() {}
}
