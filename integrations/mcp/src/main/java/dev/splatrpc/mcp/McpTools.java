package dev.splatrpc.mcp;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.RpcChannel;
import io.modelcontextprotocol.server.McpServer;
import io.modelcontextprotocol.server.McpServer.AsyncSpecification;
import io.modelcontextprotocol.server.McpServerFeatures.AsyncToolSpecification;
import java.io.InputStream;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * Chosen methods of services, as Model Context Protocol tools. Serve them with {@link #serveStdio},
 * in an {@link McpServlet}, or as {@link #specifications} in a server of your own.
 *
 * <pre>{@code
 * McpTools.builder().add(channel, Shop.class, "search", "order").build().serveStdio();
 * }</pre>
 *
 * <p>A tool makes an ordinary call on its channel, so the server's authenticator, guards,
 * interceptors, limits and deadlines apply. Whoever made a channel closes it. Immutable.
 */
public final class McpTools {
  /**
   * The key in the SDK's transport context whose value, a string, a call sends as its {@code
   * authorization} in place of the channel's. With a transport of your own, set it in the {@code
   * contextExtractor}.
   */
  public static final String AUTHORIZATION = "dev.splatrpc.mcp.authorization";

  private final String serverName;
  private final List<AsyncToolSpecification> tools;
  private final Consumer<AsyncSpecification<?>> settings;

  private McpTools(Builder builder) {
    serverName = builder.serverName;
    tools = List.copyOf(builder.tools);
    settings = builder.settings;
  }

  /** Returns a builder with no tools. */
  public static Builder builder() {
    return new Builder();
  }

  /**
   * Serves the process that started this one, and blocks until standard input ends. Calls under way
   * then get a second to finish, and are cancelled.
   *
   * <p>From this call on, and after it, what is printed to {@link System#out} goes to standard
   * error. Print nothing before it.
   */
  public void serveStdio() {
    PrintStream frames = System.out;
    System.setOut(System.err);
    serve(System.in, frames);
  }

  void serve(InputStream in, PrintStream out) {
    StdioTransport transport = new StdioTransport(in, out);
    start(McpServer.async(transport));
    transport.run();
  }

  /**
   * Returns the tools for a server that you build with the SDK. Cancelling the subscription to a
   * tool's result cancels its call.
   *
   * <p>That server decides the rest, so prefer {@link Builder#configure}. With its defaults, the
   * SDK
   *
   * <ul>
   *   <li>ignores a client's cancellation, so a call runs until its deadline;
   *   <li>reads each fraction as a {@code double}, unless the transport and the server have a
   *       mapper with {@code USE_BIG_DECIMAL_FOR_FLOATS};
   *   <li>checks arguments before your guards run, unless you call {@code
   *       validateToolInputs(false)};
   *   <li>makes every call with the channel's credentials, unless the transport's {@code
   *       contextExtractor} puts the request's header under {@link #AUTHORIZATION};
   *   <li>takes any {@code Host} and {@code Origin}, unless you set the transport's {@code
   *       httpHeaderValidator}.
   * </ul>
   */
  public List<AsyncToolSpecification> specifications() {
    return tools;
  }

  /** Builds the SDK's server, which attaches itself to its transport. */
  void start(AsyncSpecification<?> server) {
    server
        .serverInfo(serverName, "1")
        .jsonMapper(Json.FOR_SDK)
        .jsonSchemaValidator(new ForeignValidator(tools))
        .tools(tools);
    settings.accept(server);
    server.build();
  }

  /** Takes the methods to offer. It calls no server. Not thread-safe. */
  public static final class Builder {
    /** What MCP allows, less what some model API does not. */
    private static final Pattern TOOL_NAME = Pattern.compile("[A-Za-z_][A-Za-z0-9_-]{0,63}");

    private final List<AsyncToolSpecification> tools = new ArrayList<>();
    private final Map<String, String> methodsByTool = new HashMap<>();
    private String serverName = "";
    private Consumer<AsyncSpecification<?>> settings = server -> {};

    private Builder() {}

    /**
     * Offers these methods of a service, and no others. A tool has its method's name, with {@code
     * _} for any punctuation but {@code -}.
     *
     * @param channel the way to a server of the service, in this process or another
     * @param service the interface
     * @param methods wire names, with the service's prefix; at least one
     * @throws IllegalArgumentException if the service has no such method, one has a stream, or a
     *     tool's name is unfit or taken
     */
    public Builder add(RpcChannel channel, Class<?> service, String... methods) {
      ServiceDocument document = ServiceDocument.of(service);
      if (methods.length == 0) {
        throw new IllegalArgumentException(
            "Name the methods of %s to offer. Its wire names are %s"
                .formatted(service.getName(), String.join(", ", document.methods().keySet())));
      }
      for (String method : methods) {
        put(method.replaceAll("[\\p{Punct} &&[^-]]", "_"), channel, document, method);
      }
      return this;
    }

    /**
     * As {@link #add}, for one method under a name of your choice.
     *
     * @param tool up to 64 ASCII letters, digits, {@code _} and {@code -}; the first is a letter or
     *     {@code _}
     */
    public Builder addAs(String tool, RpcChannel channel, Class<?> service, String method) {
      put(tool, channel, ServiceDocument.of(service), method);
      return this;
    }

    private void put(String name, RpcChannel channel, ServiceDocument document, String method) {
      MethodTool tool = new MethodTool(requireNonNull(channel, "channel"), document, method);
      String origin = "'" + method + "' of " + document.service().getName();
      if (!TOOL_NAME.matcher(name).matches()) {
        throw new IllegalArgumentException(
            "%s cannot be the tool '%s', as a tool's name must match %s. Give it another with addAs(...)"
                .formatted(origin, name, TOOL_NAME));
      }
      String earlier = methodsByTool.putIfAbsent(name, origin);
      if (earlier != null) {
        throw new IllegalArgumentException(
            "Both %s and %s would be the tool '%s'. Give one another name with addAs(...)"
                .formatted(earlier, origin, name));
      }
      if (tools.isEmpty()) {
        serverName = document.service().getSimpleName();
      }
      tools.add(tool.named(name));
    }

    /**
     * Adjusts the SDK's server before {@link #serveStdio} or an {@link McpServlet} builds it: give
     * it a name and instructions, or tools, prompts and resources of your own. Each action runs in
     * turn, and must not call {@code build()}.
     */
    public Builder configure(Consumer<AsyncSpecification<?>> action) {
      settings = settings.andThen(action);
      return this;
    }

    /**
     * Returns the tools.
     *
     * @throws IllegalStateException if there are none
     */
    public McpTools build() {
      if (tools.isEmpty()) {
        throw new IllegalStateException("There are no tools; name some methods with add(...)");
      }
      return new McpTools(this);
    }
  }
}
