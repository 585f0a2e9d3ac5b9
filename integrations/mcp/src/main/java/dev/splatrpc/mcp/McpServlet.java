package dev.splatrpc.mcp;

import io.modelcontextprotocol.server.transport.DefaultServerTransportSecurityValidator;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * Serves {@link McpTools} by Streamable HTTP. Map it to one path of your container, with async
 * support on for it and its filters. A call holds one of the container's threads until it ends.
 *
 * <p>Each call carries its own request's {@code Authorization} header to the service. Against DNS
 * rebinding, a request gets 421 unless its {@code Host} is a loopback name or an allowed one, and
 * 403 if it has an {@code Origin} that is not allowed. Thread-safe.
 */
public final class McpServlet extends HttpServlet {
  private static final long serialVersionUID = 1L;

  private final transient HttpTransport transport;

  private McpServlet(HttpTransport transport) {
    this.transport = transport;
  }

  /** Returns a builder of a servlet for loopback names, and for no web page. */
  public static Builder builder(McpTools tools) {
    return new Builder(tools);
  }

  @Override
  protected void service(HttpServletRequest request, HttpServletResponse response)
      throws ServletException, IOException {
    transport.serve(request, response);
  }

  /** Cancels the calls under way, and ends every session. The channels stay open. */
  @Override
  public void destroy() {
    transport.close();
  }

  /** Takes a servlet's options. Not thread-safe. */
  public static final class Builder {
    private final McpTools tools;
    private final List<String> hosts =
        new ArrayList<>(List.of("localhost:*", "127.0.0.1:*", "[::1]:*"));
    private final List<String> origins = new ArrayList<>();
    private boolean forwardsAuthorization = true;

    private Builder(McpTools tools) {
      this.tools = tools;
    }

    /**
     * Takes requests for this host too, at any port.
     *
     * @throws IllegalArgumentException unless it is a bare name or address
     */
    public Builder allowHost(String name) {
      hosts.add(checked(name, "[\\w.-]+|\\[[\\p{XDigit}:.]+]", "shop.example.com") + ":*");
      return this;
    }

    /**
     * Takes requests from pages of this origin. CORS headers are left to the container.
     *
     * @throws IllegalArgumentException unless it is a scheme, a host and perhaps a port
     */
    public Builder allowOrigin(String origin) {
      origins.add(checked(origin, "[\\w+.-]+://[^/*\\s]+", "https://app.example.com"));
      return this;
    }

    /**
     * Makes every call with its channel's own credentials, and passes no {@code Authorization}
     * header on. Whoever reaches the servlet can then call, so put your own check in front of it.
     */
    public Builder useChannelCredentials() {
      forwardsAuthorization = false;
      return this;
    }

    /** Returns the servlet. It has a thread until its {@link #destroy} is called. */
    public McpServlet build() {
      return new McpServlet(
          new HttpTransport(
              tools,
              DefaultServerTransportSecurityValidator.builder()
                  .allowedHosts(hosts)
                  .allowedOrigins(origins)
                  .build(),
              forwardsAuthorization));
    }

    private static String checked(String text, String form, String example) {
      if (!text.matches(form)) {
        throw new IllegalArgumentException(
            "'" + text + "' would match no request. Write it like " + example);
      }
      return text.toLowerCase(Locale.ROOT);
    }
  }
}
