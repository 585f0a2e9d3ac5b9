package dev.splatrpc;

import static java.util.Objects.requireNonNull;

import java.io.InputStream;
import java.net.InetSocketAddress;
import java.security.Principal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An HTTP request that another server has received, for a {@link HostedEndpoint}. */
public final class HostedRequest {
  private final String method;
  private final Map<String, ? extends List<String>> headers;
  private final InputStream body;
  private final @Nullable InetSocketAddress peerAddress;
  private final @Nullable Principal identity;
  private final @Nullable String query;
  private final boolean secure;

  private HostedRequest(
      String method,
      Map<String, ? extends List<String>> headers,
      InputStream body,
      @Nullable InetSocketAddress peerAddress,
      @Nullable Principal identity,
      @Nullable String query,
      boolean secure) {
    this.method = requireNonNull(method, "method");
    this.headers = requireNonNull(headers, "headers");
    this.body = requireNonNull(body, "body");
    this.peerAddress = peerAddress;
    this.identity = identity;
    this.query = query;
    this.secure = secure;
  }

  /**
   * Returns a request from nobody in particular.
   *
   * @param method the HTTP method, such as {@code POST}
   * @param body read no further than the limit on a message, and not closed
   */
  public static HostedRequest of(
      String method, Map<String, ? extends List<String>> headers, InputStream body) {
    return new HostedRequest(method, headers, body, null, null, null, false);
  }

  /** Returns the request with its {@link CallContext#peerAddress}, if that is known. */
  public HostedRequest from(@Nullable InetSocketAddress address) {
    return new HostedRequest(method, headers, body, address, identity, query, secure);
  }

  /** Returns the request with whoever has logged in, if anyone, as {@link CallContext#identity}. */
  public HostedRequest as(@Nullable Principal principal) {
    return new HostedRequest(method, headers, body, peerAddress, principal, query, secure);
  }

  /** Returns the request with its {@link CallContext#query}, if it has one, as that was sent. */
  public HostedRequest withQuery(@Nullable String rawQuery) {
    return new HostedRequest(method, headers, body, peerAddress, identity, rawQuery, secure);
  }

  /**
   * Returns the request with whether it came over HTTPS. If so, an {@code http://} origin is
   * foreign.
   */
  public HostedRequest secure(boolean https) {
    return new HostedRequest(method, headers, body, peerAddress, identity, query, https);
  }

  /** Returns the HTTP method. */
  public String method() {
    return method;
  }

  /** Returns the headers, which become the calls' metadata. */
  public Map<String, ? extends List<String>> headers() {
    return headers;
  }

  /** Returns the body. */
  public InputStream body() {
    return body;
  }

  /** Returns what {@link #from} set. */
  public Optional<InetSocketAddress> peerAddress() {
    return Optional.ofNullable(peerAddress);
  }

  /** Returns what {@link #as} set. */
  public Optional<Principal> identity() {
    return Optional.ofNullable(identity);
  }

  /** Returns what {@link #withQuery} set. */
  public Optional<String> query() {
    return Optional.ofNullable(query);
  }

  /** Returns what {@link #secure} set. */
  public boolean isSecure() {
    return secure;
  }
}
