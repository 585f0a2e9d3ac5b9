package dev.splatrpc.spring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.splatrpc.spi.HostedSocket;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.websocket.CloseReason;
import jakarta.websocket.DeploymentException;
import jakarta.websocket.Endpoint;
import jakarta.websocket.EndpointConfig;
import jakarta.websocket.SendHandler;
import jakarta.websocket.Session;
import jakarta.websocket.server.ServerContainer;
import jakarta.websocket.server.ServerEndpointConfig;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * Carries a hosted WebSocket's messages through a servlet container. It is public only for Jetty.
 */
public final class ServletSocket extends Endpoint {
  /**
   * Where a container that has WebSockets says so. It is text, so that no class is loaded for it.
   */
  static final String CONTAINER = "jakarta.websocket.server.ServerContainer";

  private static final Log LOG = LogFactory.getLog(SplatServer.class);

  /** How long a client that has stopped reading can hold up the closing of its socket. */
  private static final long LAST_MESSAGE_SECONDS = 30;

  private final HostedSocket socket;

  private ServletSocket(HostedSocket socket) {
    this.socket = socket;
  }

  static void upgrade(HostedSocket socket, HttpServletRequest request, HttpServletResponse response)
      throws IOException, ServletException {
    ServerEndpointConfig config =
        ServerEndpointConfig.Builder.create(ServletSocket.class, "/")
            .subprotocols(WebEndpoints.subprotocolsOf(socket))
            .configurator(
                new ServerEndpointConfig.Configurator() {
                  @Override
                  public <T> T getEndpointInstance(Class<T> type) {
                    return type.cast(new ServletSocket(socket));
                  }
                })
            .build();
    try {
      ((ServerContainer) request.getServletContext().getAttribute(CONTAINER))
          .upgradeHttpToWebSocket(request, response, config, Map.of());
    } catch (DeploymentException e) {
      socket.close();
      throw new ServletException(e);
    }
  }

  @Override
  public void onOpen(Session session, EndpointConfig config) {
    // The server's own idle timeout and pings watch the connection.
    session.setMaxIdleTimeout(0);
    session.addMessageHandler(
        String.class, (text, last) -> socket.receive(text.getBytes(UTF_8), last).join());
    session.addMessageHandler(byte[].class, (bytes, last) -> socket.receive(bytes, last).join());
    socket.messages().subscribe(new Sender(session));
  }

  @Override
  public void onClose(Session session, CloseReason reason) {
    socket.close();
  }

  @Override
  public void onError(Session session, Throwable failure) {
    socket.close();
  }

  /** Sends one message at a time, which is all that a container takes. */
  private final class Sender implements Flow.Subscriber<String> {
    private final Session session;
    private volatile Flow.@Nullable Subscription subscription;

    /** Completes once the latest message has left, or has failed to. */
    private volatile CompletableFuture<Void> sent = CompletableFuture.completedFuture(null);

    Sender(Session session) {
      this.session = session;
    }

    @Override
    public void onSubscribe(Flow.Subscription offered) {
      subscription = offered;
      offered.request(1);
    }

    @Override
    public void onNext(String message) {
      CompletableFuture<Void> sending = new CompletableFuture<>();
      sent = sending;
      SendHandler next =
          result -> {
            sending.complete(null);
            if (result.isOK()) {
              requireNonNull(subscription).request(1);
            } else {
              socket.close();
            }
          };
      try {
        session.getAsyncRemote().sendText(message, next);
      } catch (IllegalStateException closed) {
        sending.complete(null);
        socket.close();
      }
    }

    @Override
    public void onError(Throwable failure) {
      closeSession();
    }

    @Override
    public void onComplete() {
      sent.completeOnTimeout(null, LAST_MESSAGE_SECONDS, SECONDS).join();
      closeSession();
    }

    private void closeSession() {
      try {
        session.close();
      } catch (IOException e) {
        LOG.debug("A WebSocket had failed before it was closed", e);
      }
    }
  }
}
