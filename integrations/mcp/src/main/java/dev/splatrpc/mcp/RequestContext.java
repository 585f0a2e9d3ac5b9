package dev.splatrpc.mcp;

import dev.splatrpc.Authenticator;
import dev.splatrpc.CallContext;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import jakarta.servlet.http.HttpServletRequest;
import java.net.InetSocketAddress;
import java.security.Principal;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;

/** An HTTP request, as an {@link Authenticator} sees it. It is no call, so it has no method. */
record RequestContext(HttpServletRequest request) implements CallContext {
  @Override
  public String method() {
    return "";
  }

  @Override
  public Map<String, String> metadata() {
    return headers();
  }

  @Override
  public Map<String, String> headers() {
    Map<String, String> headers = new LinkedHashMap<>();
    for (String name : Collections.list(request.getHeaderNames())) {
      headers.put(
          name.toLowerCase(Locale.ROOT),
          String.join(", ", Collections.list(request.getHeaders(name))));
    }
    return headers;
  }

  @Override
  public Optional<InetSocketAddress> peerAddress() {
    return Optional.of(new InetSocketAddress(request.getRemoteAddr(), request.getRemotePort()));
  }

  @Override
  public Optional<Principal> identity() {
    return Optional.ofNullable(request.getUserPrincipal());
  }

  @Override
  public Duration timeLeft() {
    return Duration.ofSeconds(30);
  }

  @Override
  public boolean isCancelled() {
    return false;
  }

  @Override
  public void onCancel(Runnable action) {}

  @Override
  public Executor propagate(Executor executor) {
    return executor;
  }

  @Override
  public RpcChannel caller() {
    throw new RpcException(RpcException.INVALID_REQUEST, "An MCP client cannot be called back");
  }
}
