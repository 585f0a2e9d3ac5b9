package dev.splatrpc.mcp;

import dev.splatrpc.Authenticator;
import dev.splatrpc.RpcException;
import io.modelcontextprotocol.server.transport.HeaderAccessor;
import io.modelcontextprotocol.server.transport.ServerHttpHeaderValidator;
import io.modelcontextprotocol.server.transport.ServerTransportSecurityException;
import io.modelcontextprotocol.spec.HttpHeaders;
import io.modelcontextprotocol.spec.McpSchema.ErrorCodes;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether an HTTP request is let in, before any of it is read.
 *
 * @param authenticator null if the servlet has been declared open
 * @param challenge the {@code WWW-Authenticate} of a 401
 */
record Gate(
    ServerHttpHeaderValidator validator, @Nullable Authenticator authenticator, String challenge) {
  /** Returns whether the request may go on. If not, it has been answered. */
  boolean admits(HttpServletRequest request, HttpServletResponse response) throws IOException {
    try {
      validator.validate(new Headers(request));
    } catch (ServerTransportSecurityException e) {
      return refuse(
          response,
          e.getStatusCode(),
          e.getMessage() + "; see allowHost and allowOrigin on McpServlet's builder");
    }
    if (authenticator != null && !isAuthenticated(authenticator, request)) {
      response.setHeader("WWW-Authenticate", challenge);
      return refuse(
          response, HttpServletResponse.SC_UNAUTHORIZED, "The credentials are missing or wrong");
    }
    // Before there is a session, the version is still being negotiated in the body.
    String version = request.getHeader(HttpHeaders.PROTOCOL_VERSION);
    if (version != null
        && request.getHeader(HttpHeaders.MCP_SESSION_ID) != null
        && !Frames.VERSIONS.contains(version)) {
      return refuse(
          response,
          HttpServletResponse.SC_BAD_REQUEST,
          "MCP-Protocol-Version must be one of " + Frames.VERSIONS);
    }
    return true;
  }

  private static boolean isAuthenticated(Authenticator authenticator, HttpServletRequest request) {
    try {
      return authenticator.authenticate(new RequestContext(request)).isPresent();
    } catch (RpcException e) {
      if (e.code() != RpcException.UNAUTHENTICATED) {
        throw e;
      }
      return false;
    }
  }

  private static boolean refuse(HttpServletResponse response, int status, String why)
      throws IOException {
    HttpTransport.refuse(
        response, status, new Frames.Refused(null, ErrorCodes.INVALID_REQUEST, why));
    return false;
  }

  /** Host names are alike in either case, and the SDK compares them exactly. */
  private record Headers(HttpServletRequest request) implements HeaderAccessor {
    @Override
    public List<String> getHeader(String name) {
      return Collections.list(request.getHeaders(name)).stream()
          .map(value -> value.toLowerCase(Locale.ROOT))
          .toList();
    }

    @Override
    public List<String> getHeaderNames() {
      return Collections.list(request.getHeaderNames());
    }
  }
}
