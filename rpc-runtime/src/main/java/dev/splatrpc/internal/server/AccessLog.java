package dev.splatrpc.internal.server;

import dev.splatrpc.CallContext;
import dev.splatrpc.CallObserver;
import dev.splatrpc.RpcException;
import dev.splatrpc.internal.value.Texts;
import java.net.InetSocketAddress;
import java.security.Principal;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Logs one line as each call ends. It leaves out an error's message, which can quote an argument.
 */
public record AccessLog(Consumer<String> log) implements CallObserver {
  /** The trace's id in a W3C {@code traceparent}, or in either of B3's headers. */
  private static final Pattern TRACE_ID =
      Pattern.compile("(?:\\p{XDigit}{2}-)?(\\p{XDigit}{16,32})(?:-.*)?");

  @Override
  public Consumer<@Nullable RpcException> arrived(CallContext call) {
    long start = System.nanoTime();
    // In the call's scopes, so that the logging library sees a trace that began on this server.
    return error ->
        call.propagate(Runnable::run)
            .execute(() -> log.accept(line(call, error, System.nanoTime() - start)));
  }

  private static String line(CallContext call, @Nullable RpcException error, long nanos) {
    return String.format(
        Locale.ROOT,
        "method=%s caller=%s address=%s outcome=%s time=%.1fms trace=%s",
        quoted(call.method()),
        call.identity().map(Principal::getName).map(AccessLog::quoted).orElse("-"),
        call.peerAddress().map(InetSocketAddress::getHostString).map(AccessLog::quoted).orElse("-"),
        error == null ? "OK" : Integer.toString(error.code()),
        nanos / 1e6,
        traceOf(call.metadata()));
  }

  /** A caller's text must not pass for another field, or for another line. */
  private static String quoted(String text) {
    return '"' + Texts.clip(text.replace("\\", "\\\\").replace("\"", "\\\""), 200) + '"';
  }

  private static String traceOf(Map<String, String> metadata) {
    return Stream.of("traceparent", "b3", "x-b3-traceid")
        .map(key -> TRACE_ID.matcher(metadata.getOrDefault(key, "")))
        .filter(Matcher::matches)
        .map(found -> found.group(1))
        .findFirst()
        .orElse("-");
  }
}
