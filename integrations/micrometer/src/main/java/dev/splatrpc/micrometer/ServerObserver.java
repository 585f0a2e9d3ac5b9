package dev.splatrpc.micrometer;

import dev.splatrpc.CallContext;
import dev.splatrpc.CallObserver;
import dev.splatrpc.Interceptor;
import dev.splatrpc.Invocation;
import dev.splatrpc.RpcException;
import dev.splatrpc.micrometer.Recorder.Recording;
import dev.splatrpc.spi.Calls;
import io.micrometer.observation.ObservationRegistry;
import io.micrometer.observation.transport.Kind;
import io.micrometer.observation.transport.ReceiverContext;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Observes the calls of a server. As an observer it starts and stops each observation; as an
 * interceptor it makes that current, and learns what the handler threw.
 */
final class ServerObserver implements Interceptor, CallObserver {
  private record Key(ObservationRegistry registry, CallContext call) {}

  private static final class Open {
    final Recording recording;
    volatile @Nullable Throwable thrown;

    Open(Recording recording) {
      this.recording = recording;
    }
  }

  /** Shared, so that a registry counts a call once, however many of these the call passes. */
  private static final Map<Key, Open> OPEN = new ConcurrentHashMap<>();

  private final Recorder recorder;

  /** Stays false if this is wrapped in another interceptor, and so is never shown an arrival. */
  private volatile boolean seesArrivals;

  ServerObserver(Recorder recorder) {
    this.recorder = recorder;
  }

  @Override
  public Consumer<@Nullable RpcException> arrived(CallContext call) {
    if (!seesArrivals) {
      seesArrivals = true;
    }
    Key key = new Key(recorder.registry, call);
    if (OPEN.containsKey(key)) {
      return told -> {};
    }
    Open open = new Open(start(call.method(), call.signature().isPresent(), call.metadata()));
    OPEN.put(key, open);
    Calls.addScope(call, open.recording::run);
    return told -> {
      OPEN.remove(key);
      open.recording.stop(told, open.thrown);
    };
  }

  @Override
  public CompletionStage<?> intercept(Invocation call) {
    CallContext context = contextOf(call);
    Key key = context == null ? null : new Key(recorder.registry, context);
    Open open = key == null ? null : OPEN.get(key);
    if (open != null) {
      return open.recording
          .within(call::proceed)
          .whenComplete(
              (result, failure) -> {
                // A future that is cancelled with its call is an effect of the end, not its cause.
                open.thrown = failure instanceof CancellationException ? null : failure;
              });
    } else if (seesArrivals && key != null) {
      // It was counted on arrival, and has ended.
      return call.proceed();
    }
    Recording recording = start(call.method(), call.signature().isPresent(), call.metadata());
    if (key != null) {
      OPEN.put(key, new Open(recording));
      // A later interceptor may never answer.
      key.call.onCancel(() -> OPEN.remove(key));
    }
    return recording
        .within(call::proceed)
        .whenComplete(
            (result, failure) -> {
              if (key != null) {
                OPEN.remove(key);
              }
              recording.stop(failure, null);
            });
  }

  private static @Nullable CallContext contextOf(Invocation call) {
    try {
      CallContext context = CallContext.current();
      return context.method().equals(call.method()) ? context : null;
    } catch (IllegalStateException none) {
      return null;
    }
  }

  private Recording start(String method, boolean declared, Map<String, String> metadata) {
    Recording recording = recorder.start(method, declared, receiving(metadata));
    if (recording == null) {
      // A tracer may choke on what the caller sent, and the call must count all the same.
      recording = recorder.start(method, declared, receiving(Map.of()));
    }
    return recording != null ? recording : recorder.nothing();
  }

  private static ReceiverContext<Map<String, String>> receiving(Map<String, String> metadata) {
    ReceiverContext<Map<String, String>> context =
        new ReceiverContext<>(Propagation::read, Kind.SERVER);
    context.setCarrier(metadata);
    return context;
  }
}
