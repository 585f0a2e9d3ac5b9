package dev.splatrpc.spring;

import dev.splatrpc.spi.HostedSocket;
import java.util.concurrent.Executor;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.http.server.reactive.ServerHttpResponseDecorator;
import org.springframework.web.reactive.socket.server.RequestUpgradeStrategy;
import org.springframework.web.reactive.socket.server.support.HandshakeWebSocketService;
import org.springframework.web.reactive.socket.server.upgrade.ReactorNettyRequestUpgradeStrategy;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import reactor.netty.http.server.HttpServerResponse;
import reactor.netty.http.server.WebsocketServerSpec;

/** What streams need of WebFlux's usual server, beyond Spring's own view of it. */
final class ReactorNetty {
  private ReactorNetty() {}

  /**
   * Writes one part at a time. Through Spring, the server would take dozens ahead of a slow client.
   */
  static Mono<Void> send(Flux<byte[]> parts, ServerHttpResponse response) {
    HttpServerResponse netty = ServerHttpResponseDecorator.getNativeResponse(response);
    // A Mono, or a Flux that shows itself to have one item, would be taken for the whole body.
    Flux<Void> body = parts.concatMap(part -> netty.sendByteArray(Flux.just(part).hide()), 0);
    return response.writeAndFlushWith(Flux.empty()).thenMany(body).then();
  }

  static Mono<Void> upgrade(HostedSocket socket, ServerWebExchange exchange) {
    RequestUpgradeStrategy netty =
        new ReactorNettyRequestUpgradeStrategy(
            () -> WebsocketServerSpec.builder().maxFramePayloadLength(socket.maxMessageBytes()));
    HttpServerResponse response =
        ServerHttpResponseDecorator.getNativeResponse(exchange.getResponse());
    // On any other thread, the client's first message could arrive before the upgrade is complete,
    // and would be dropped.
    return Mono.<Executor>create(
            found ->
                response.withConnection(
                    connection -> found.success(connection.channel().eventLoop())))
        .flatMap(
            loop ->
                Mono.defer(
                        () ->
                            new HandshakeWebSocketService(netty)
                                .handleRequest(exchange, new ReactiveSocket(socket)))
                    .subscribeOn(Schedulers.fromExecutor(loop)));
  }
}
