package dev.splatrpc.mcp;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.Authenticator;
import dev.splatrpc.CallContext;
import io.modelcontextprotocol.server.transport.DefaultServerTransportSecurityValidator;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Serves {@link McpTools} by Streamable HTTP. Map it to one path of your container, with async
 * support on for it and its filters. A call holds one of the container's threads until it ends.
 *
 * <p>A request gets 401 unless the container has logged its user in, the {@link
 * Builder#authenticator} accepts it, or the servlet is {@link Builder#open}. Its {@code
 * Authorization} header goes on only to a server in this process. Against DNS rebinding, a request
 * gets 421 unless its {@code Host} is a loopback name or an allowed one, and 403 if it has an
 * {@code Origin} that is not allowed. Thread-safe.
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
    private @Nullable Authenticator authenticator = CallContext::identity;
    private String challenge = "Bearer";
    private boolean usesChannel;
    private boolean forwards;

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
     * Checks each request with this, in place of asking for the container's principal. It sees the
     * request's headers as the metadata, and that principal, if any, as the identity.
     */
    public Builder authenticator(Authenticator authenticator) {
      this.authenticator = requireNonNull(authenticator, "authenticator");
      return this;
    }

    /**
     * Lets anyone who reaches the servlet list and call the tools, in place of any authenticator.
     */
    public Builder open() {
      authenticator = null;
      return this;
    }

    /**
     * Sets the {@code WWW-Authenticate} of a 401, which is {@code Bearer} by default. For OAuth,
     * name your metadata there: {@code Bearer resource_metadata="https://…"}.
     *
     * @throws IllegalArgumentException unless it is printable ASCII
     */
    public Builder challenge(String value) {
      if (!value.matches("[!-~][ -~]*")) {
        throw new IllegalArgumentException("A challenge must be printable ASCII");
      }
      challenge = value;
      return this;
    }

    /**
     * Makes every call with its channel's own credentials, for whoever the servlet lets in. Without
     * this, the channel's {@code authorization} is not sent, and a channel that has a certificate,
     * cookies or other metadata refuses its calls.
     */
    public Builder useChannelCredentials() {
      usesChannel = true;
      return this;
    }

    /**
     * Passes each request's {@code Authorization} header on to servers in other processes too. MCP
     * forbids that for a token that was issued for the servlet alone.
     */
    public Builder forwardAuthorization() {
      forwards = true;
      return this;
    }

    /** Returns the servlet. It has a thread until its {@link #destroy} is called. */
    public McpServlet build() {
      Gate gate =
          new Gate(
              DefaultServerTransportSecurityValidator.builder()
                  .allowedHosts(hosts)
                  .allowedOrigins(origins)
                  .build(),
              authenticator,
              challenge);
      // Copies, because the builder may change later.
      boolean asChannel = usesChannel;
      boolean forwarding = forwards;
      return new McpServlet(
          new HttpTransport(tools, gate, header -> new Caller(header, asChannel, forwarding)));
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
