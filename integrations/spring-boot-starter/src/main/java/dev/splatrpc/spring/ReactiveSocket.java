package dev.splatrpc.spring;

import dev.splatrpc.spi.HostedSocket;
import java.util.List;
import org.springframework.web.reactive.socket.WebSocketHandler;
import org.springframework.web.reactive.socket.WebSocketMessage;
import org.springframework.web.reactive.socket.WebSocketSession;
import reactor.adapter.JdkFlowAdapter;
import reactor.core.publisher.Mono;

/** Carries a hosted WebSocket's messages through WebFlux. */
final class ReactiveSocket implements WebSocketHandler {
  private final HostedSocket socket;

  ReactiveSocket(HostedSocket socket) {
    this.socket = socket;
  }

  @Override
  public List<String> getSubProtocols() {
    return WebEndpoints.subprotocolsOf(socket);
  }

  /**
   * One message moves at a time in each direction, so that none waits outside the memory budget.
   */
  @Override
  public Mono<Void> handle(WebSocketSession session) {
    Mono<Void> receiving =
        session
            .receive()
            .filter(
                message ->
                    message.getType() == WebSocketMessage.Type.TEXT
                        || message.getType() == WebSocketMessage.Type.BINARY)
            .map(ReactiveSocket::bytesOf)
            .concatMap(bytes -> Mono.fromFuture(socket.receive(bytes, true)), 0)
            .then();
    Mono<Void> sending =
        JdkFlowAdapter.flowPublisherToFlux(socket.messages())
            .concatMap(text -> session.send(Mono.fromSupplier(() -> session.textMessage(text))), 0)
            .then();
    // A socket that fails has only lost its client, which is nothing to log.
    return Mono.firstWithSignal(receiving, sending)
        .onErrorComplete()
        .doFinally(signal -> socket.close());
  }

  private static byte[] bytesOf(WebSocketMessage message) {
    byte[] bytes = new byte[message.getPayload().readableByteCount()];
    message.getPayload().read(bytes);
    return bytes;
  }
}
