package dev.splatrpc.micrometer;

import static java.util.Objects.requireNonNullElseGet;

import dev.splatrpc.Interceptor;
import dev.splatrpc.Invocation;
import dev.splatrpc.micrometer.Recorder.Recording;
import dev.splatrpc.spi.Calls;
import io.micrometer.observation.transport.Kind;
import io.micrometer.observation.transport.SenderContext;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;

/**
 * Observes the calls of a channel, to the end of any stream that they return, and sends their
 * traces along.
 */
final class ClientObserver implements Interceptor {
  private final Recorder recorder;
  private final Propagation propagation = new Propagation();

  ClientObserver(Recorder recorder) {
    this.recorder = recorder;
  }

  @Override
  public CompletionStage<?> intercept(Invocation call) {
    Map<String, String> entries = new LinkedHashMap<>();
    SenderContext<Map<String, String>> context =
        new SenderContext<>((carrier, key, value) -> entries.put(key, value), Kind.CLIENT);
    context.setCarrier(entries);
    Recording recording =
        requireNonNullElseGet(
            recorder.start(call.method(), call.signature().isPresent(), context),
            recorder::nothing);
    return recording
        .within(() -> propagation.write(entries, call).proceed())
        .whenComplete(
            (result, failure) -> {
              if (failure != null) {
                recording.stop(failure, null);
              } else {
                Calls.streamEnd(call)
                    .whenComplete(
                        (none, error) ->
                            recording.stop(
                                error instanceof CompletionException ? error.getCause() : error,
                                null));
              }
            });
  }
}
