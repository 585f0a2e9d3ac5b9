package dev.splatrpc.mcp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.modelcontextprotocol.common.McpTransportContext;
import io.modelcontextprotocol.server.McpServer;
import io.modelcontextprotocol.server.transport.HttpServletStreamableServerTransportProvider;
import io.modelcontextprotocol.spec.HttpHeaders;
import io.modelcontextprotocol.spec.McpSchema.JSONRPCMessage;
import io.modelcontextprotocol.spec.McpSchema.JSONRPCRequest;
import io.modelcontextprotocol.spec.McpStreamableServerSession;
import io.modelcontextprotocol.spec.McpStreamableServerTransportProvider;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/**
 * The SDK's servlet, with cancelling. The SDK tells a tool nothing of its request's id, so each
 * message is read here first.
 */
final class HttpTransport {
  private static final String SWEEPER = "session-sweeper";

  private final Gate gate;
  private final Function<String, Caller> callerByAuthorization;
  private final OpenRequests requests = new OpenRequests();
  private final List<Scheduler> sweepers = new ArrayList<>();
  private final HttpServletStreamableServerTransportProvider sdk;

  HttpTransport(McpTools tools, Gate gate, Function<String, Caller> callerByAuthorization) {
    this.gate = gate;
    this.callerByAuthorization = callerByAuthorization;
    sdk = buildSdkServlet();
    try {
      tools.start(McpServer.async(new OurVersions(sdk)));
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /**
   * The SDK starts a thread to sweep idle sessions, and never ends it, which would keep the JVM
   * alive. Reactor shows each new scheduler to its decorators, so we can take note of that one.
   */
  private HttpServletStreamableServerTransportProvider buildSdkServlet() {
    String key = UUID.randomUUID().toString();
    Thread builder = Thread.currentThread();
    Schedulers.addExecutorServiceDecorator(
        key,
        (scheduler, executor) -> {
          if (builder.equals(Thread.currentThread()) && scheduler.toString().contains(SWEEPER)) {
            sweepers.add(scheduler);
          }
          return executor;
        });
    try {
      return HttpServletStreamableServerTransportProvider.builder()
          // The container's mapping decides the path.
          .mcpEndpoint("")
          .jsonMapper(Json.FOR_SDK)
          .maxRequestSize(Frames.MAX_BYTES)
          .contextExtractor(this::contextOf)
          .build();
    } finally {
      Schedulers.removeExecutorServiceDecorator(key);
    }
  }

  private McpTransportContext contextOf(HttpServletRequest request) {
    Map<String, Object> context = new HashMap<>();
    context.put(
        Caller.KEY,
        callerByAuthorization.apply(requireNonNullElse(request.getHeader("Authorization"), "")));
    if (request.getAttribute(OpenRequests.KEY) instanceof OpenRequests.Request open) {
      context.put(OpenRequests.KEY, open);
    }
    return McpTransportContext.create(context);
  }

  void serve(HttpServletRequest request, HttpServletResponse response)
      throws ServletException, IOException {
    if (!gate.admits(request, response)) {
      return;
    }
    if (!request.isAsyncSupported()) {
      throw new ServletException("Switch async support on for McpServlet, and for its filters");
    }
    String session = requireNonNullElse(request.getHeader(HttpHeaders.MCP_SESSION_ID), "");
    switch (request.getMethod()) {
      case "POST" -> post(session, request, response);
      case "GET" -> sdk.service(request, response);
      case "DELETE" -> {
        sdk.service(request, response);
        requests.endSession(session);
      }
      default -> {
        response.setHeader("Allow", "GET, POST, DELETE");
        response.setStatus(HttpServletResponse.SC_METHOD_NOT_ALLOWED);
      }
    }
  }

  private void post(String session, HttpServletRequest request, HttpServletResponse response)
      throws ServletException, IOException {
    byte[] body =
        request.getContentLengthLong() > Frames.MAX_BYTES
            ? null
            : request.getInputStream().readNBytes(Frames.MAX_BYTES + 1);
    if (body == null || body.length > Frames.MAX_BYTES) {
      refuse(response, HttpServletResponse.SC_REQUEST_ENTITY_TOO_LARGE, Frames.tooLong());
      return;
    }
    String text;
    JSONRPCMessage message;
    try {
      text = Frames.text(body);
      message = Frames.read(text);
    } catch (Frames.Refused refused) {
      // A client matches an error to its request only in a response that succeeded.
      refuse(
          response,
          refused.id == null ? HttpServletResponse.SC_BAD_REQUEST : HttpServletResponse.SC_OK,
          refused);
      return;
    }
    HttpServletRequest again = new ReadRequest(request, text.getBytes(UTF_8));
    if (message instanceof JSONRPCRequest call) {
      try (OpenRequests.Request open = requests.open(session, call.id())) {
        again.setAttribute(OpenRequests.KEY, open);
        // This blocks until the request has been answered.
        sdk.service(again, response);
      }
    } else {
      requests.cancelBy(session, message);
      // Only the SDK knows whether the session still exists, and so which status is due.

      sdk.service(again, response);
    }
  }

  static void refuse(HttpServletResponse response, int status, Frames.Refused why)
      throws IOException {
    response.setStatus(status);
    response.setContentType("application/json");
    response.getOutputStream().write(why.answer());
  }

  void close() {
    requests.shutDown();
    sdk.destroy();
    sweepers.forEach(Scheduler::dispose);
  }

  /** The SDK's transport, which offers only the revisions that are spoken here. */
  private record OurVersions(McpStreamableServerTransportProvider sdk)
      implements McpStreamableServerTransportProvider {
    @Override
    public List<String> protocolVersions() {
      return Frames.VERSIONS;
    }

    @Override
    public void setSessionFactory(McpStreamableServerSession.Factory factory) {
      sdk.setSessionFactory(factory);
    }

    @Override
    public Mono<Void> notifyClients(String method, Object params) {
      return sdk.notifyClients(method, params);
    }

    @Override
    public Mono<Void> notifyClient(String session, String method, Object params) {
      return sdk.notifyClient(session, method, params);
    }

    @Override
    public Mono<Void> closeGracefully() {
      return sdk.closeGracefully();
    }
  }
}
