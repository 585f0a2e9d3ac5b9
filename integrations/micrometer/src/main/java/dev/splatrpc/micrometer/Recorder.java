package dev.splatrpc.micrometer;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.RpcException;
import io.micrometer.common.KeyValue;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Makes the observations of one interceptor, and keeps their keys bounded. Every observation has
 * the same keys, as Prometheus demands. A handler in the registry that throws fails no call.
 */
final class Recorder {
  private static final String OTHER = "_OTHER";
  private static final String SYSTEM = "jsonrpc";
  private static final int LONGEST_NAME = 128;

  /** No flood of other codes may hide these. */
  private static final Set<Integer> OWN_CODES =
      Set.of(
          RpcException.CANCELLED,
          RpcException.DEADLINE_EXCEEDED,
          RpcException.FORBIDDEN,
          RpcException.INTERNAL_ERROR,
          RpcException.INVALID_PARAMS,
          RpcException.INVALID_REQUEST,
          RpcException.LIMIT_EXCEEDED,
          RpcException.METHOD_NOT_FOUND,
          RpcException.OVERLOADED,
          RpcException.PARSE_ERROR,
          RpcException.UNAUTHENTICATED,
          RpcException.UNAVAILABLE);

  final ObservationRegistry registry;
  private final String name;
  private final Predicate<String> known;
  private final Warnings warnings = new Warnings();

  /** Kept for each method, so that what a fallback passes on cannot use up a handler's room. */
  private final Map<String, FirstFew<Integer>> codes = new ConcurrentHashMap<>();

  Recorder(String name, ObservationRegistry registry, Predicate<String> known) {
    this.name = name;
    this.registry = requireNonNull(registry, "registry");
    this.known = known;
  }

  /** Starts to observe a call. Returns null, with a warning, if that failed. */
  @Nullable Recording start(String method, boolean declared, Observation.Context context) {
    try {
      boolean named =
          declared || (!method.isEmpty() && method.length() <= LONGEST_NAME && known.test(method));
      String label = named ? method : OTHER;
      Observation observation =
          Observation.createNotStarted(name, () -> context, registry)
              .contextualName(named ? method : SYSTEM)
              .lowCardinalityKeyValue("rpc.system.name", SYSTEM)
              .lowCardinalityKeyValue("rpc.method", label);
      if (!named) {
        observation.highCardinalityKeyValue("rpc.method_original", clip(method));
      }
      return new Recording(observation.start(), label);
    } catch (RuntimeException e) {
      warn("start", e);
      return null;
    }
  }

  /** Returns the recording of a call that goes unobserved. */
  Recording nothing() {
    return new Recording(Observation.NOOP, OTHER);
  }

  static String clip(String text) {
    if (text.length() <= LONGEST_NAME) {
      return text;
    }
    boolean splitsPair = Character.isHighSurrogate(text.charAt(LONGEST_NAME - 1));
    return text.substring(0, splitsPair ? LONGEST_NAME - 1 : LONGEST_NAME) + "...";
  }

  private void warn(String step, RuntimeException cause) {
    warnings.warn("An observation of " + name + " failed to " + step + "; the call goes on", cause);
  }

  /** The observation of one call. */
  final class Recording {
    private final Observation observation;
    private final String method;

    private Recording(Observation observation, String method) {
      this.observation = observation;
      this.method = method;
    }

    /** Runs the rest of the call, with the observation as the current one. */
    CompletableFuture<@Nullable Object> within(
        Supplier<CompletableFuture<@Nullable Object>> proceed) {
      Observation.Scope scope = open();
      try {
        return proceed.get();
      } finally {
        close(scope);
      }
    }

    /** Runs a task, with the observation as the current one. */
    void run(Runnable task) {
      Observation.Scope scope = open();
      try {
        task.run();
      } finally {
        close(scope);
      }
    }

    private Observation.Scope open() {
      try {
        return observation.openScope();
      } catch (RuntimeException e) {
        warn("become current", e);
        return Observation.Scope.NOOP;
      }
    }

    private void close(Observation.Scope scope) {
      try {
        scope.close();
      } catch (RuntimeException e) {
        warn("close its scope", e);
      }
    }

    /** Stops with what the caller got, which is null for a result, and the exception behind it. */
    void stop(@Nullable Throwable outcome, @Nullable Throwable cause) {
      if (outcome == null) {
        setStatus("OK", "OK");
      } else if (outcome instanceof RpcException error) {
        setCode(error.code());
      } else if (outcome instanceof CancellationException) {
        setCode(RpcException.CANCELLED);
      } else {
        Class<?> type = outcome.getClass();
        setStatus(type.getSimpleName(), KeyValue.NONE_VALUE);
        setErrorType(type.getName());
      }
      try {
        try {
          if (outcome != null) {
            observation.error(cause != null ? cause : outcome);
          }
        } finally {
          observation.stop();
        }
      } catch (RuntimeException e) {
        warn("stop", e);
      }
    }

    private void setCode(int code) {
      boolean kept =
          OWN_CODES.contains(code)
              || codes.computeIfAbsent(method, unused -> new FirstFew<>()).admits(code);
      String label = kept ? Integer.toString(code) : OTHER;
      setStatus(label, label);
      setErrorType(label);
      if (!kept) {
        observation.highCardinalityKeyValue("rpc.status_original", Integer.toString(code));
      }
    }

    private void setStatus(String status, String code) {
      observation
          .lowCardinalityKeyValue("rpc.status", status)
          .lowCardinalityKeyValue("rpc.status_code", code);
    }

    /**
     * OpenTelemetry has this key only on a failure. A meter must have the same keys for every call,
     * so it goes on the span alone.
     */
    private void setErrorType(String type) {
      observation.highCardinalityKeyValue("error.type", type);
    }
  }
}
