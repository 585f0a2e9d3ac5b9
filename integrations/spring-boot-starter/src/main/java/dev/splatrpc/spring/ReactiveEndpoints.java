package dev.splatrpc.spring;

import dev.splatrpc.HostedRequest;
import dev.splatrpc.HostedResponse;
import dev.splatrpc.RpcStreams;
import dev.splatrpc.spi.HostedSocket;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.security.Principal;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.core.io.buffer.NettyDataBufferFactory;
import org.springframework.http.HttpHeaders;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.RouterFunctions;
import org.springframework.web.reactive.function.server.ServerRequest;
import org.springframework.web.reactive.function.server.ServerResponse;
import org.springframework.web.server.ServerWebExchange;
import reactor.adapter.JdkFlowAdapter;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Serves the web endpoints through WebFlux. Handlers may block, so they leave its I/O threads. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
@ConditionalOnBean(SplatEndpoint.class)
@Import(WebEndpoints.class)
final class ReactiveEndpoints {
  /** How many of a body's buffers may wait to be read. */
  private static final int READ_AHEAD = 4;

  @Bean
  RouterFunction<ServerResponse> splatReactiveRoutes(
      WebEndpoints endpoints, ApplicationContext context) {
    return RouterFunctions.route(
        request -> isFor(context, request) && endpoints.has(request.requestPath()),
        request ->
            request
                .principal()
                .singleOptional()
                .flatMap(principal -> serveAside(endpoints, request, principal))
                .flatMap(ReactiveEndpoints::respond));
  }

  /** The context of a separate management port inherits these routes. */
  private static boolean isFor(ApplicationContext context, ServerRequest request) {
    ApplicationContext receiver = request.exchange().getApplicationContext();
    return receiver == null || receiver.equals(context);
  }

  /** A stream whose caller left while its handler ran is cancelled as soon as it exists. */
  private static Mono<HostedResponse> serveAside(
      WebEndpoints endpoints, ServerRequest request, Optional<? extends Principal> principal) {
    CompletableFuture<Void> left = new CompletableFuture<>();
    return Mono.fromCallable(
            () -> {
              HostedResponse answer = serve(endpoints, request, principal);
              left.thenRun(() -> discard(answer));
              return answer;
            })
        .subscribeOn(Schedulers.boundedElastic())
        .doOnCancel(() -> left.complete(null));
  }

  private static void discard(@Nullable HostedResponse answer) {
    if (answer instanceof HostedSocket socket) {
      socket.close();
    } else if (answer != null) {
      answer.events().ifPresent(events -> RpcStreams.blocking(events).close());
    }
  }

  /** Returns null if the caller has gone, for which Reactor interrupts this thread. */
  private static @Nullable HostedResponse serve(
      WebEndpoints endpoints, ServerRequest request, Optional<? extends Principal> principal)
      throws IOException {
    // The stream cannot be closed before it has a subscription. This operator gives it one at once.
    Flux<DataBuffer> buffers =
        request.exchange().getRequest().getBody().switchIfEmpty(Flux.empty());
    try (InputStream body = DataBufferUtils.subscriberInputStream(buffers, READ_AHEAD)) {
      return endpoints.handle(
          request.requestPath(),
          HostedRequest.of(
                  request.method().name(),
                  WebEndpoints.headersOf(request.headers().asHttpHeaders()),
                  body)
              .withQuery(request.uri().getRawQuery())
              .secure("https".equalsIgnoreCase(request.uri().getScheme()))
              .from(request.remoteAddress().orElse(null)),
          principal,
          // Any other server would give each WebSocket a buffer of the largest message's size.
          isReactorNetty(request.exchange().getResponse()));
    } catch (InterruptedIOException gone) {
      return null;
    }
  }

  private static boolean isReactorNetty(ServerHttpResponse response) {
    return response.bufferFactory() instanceof NettyDataBufferFactory;
  }

  private static Mono<ServerResponse> respond(HostedResponse answer) {
    return ServerResponse.status(answer.status())
        .build((exchange, context) -> write(answer, exchange));
  }

  private static Mono<Void> write(HostedResponse answer, ServerWebExchange exchange) {
    ServerHttpResponse response = exchange.getResponse();
    HttpHeaders headers = response.getHeaders();
    WebEndpoints.copyHeaders(answer, headers::set, headers::add);
    if (answer instanceof HostedSocket socket) {
      return ReactorNetty.upgrade(socket, exchange);
    } else if (answer.events().isPresent()) {
      Flux<byte[]> parts = JdkFlowAdapter.flowPublisherToFlux(answer.events().get());
      Mono<Void> sending =
          isReactorNetty(response)
              ? ReactorNetty.send(parts, response)
              : response.writeAndFlushWith(parts.map(part -> bufferOf(part, response)));
      // A stream that is cut lacks its last event, which is how the client knows.
      return sending.onErrorComplete(IOException.class);
    }
    headers.setContentLength(answer.body().length);
    return response.writeWith(bufferOf(answer.body(), response));
  }

  private static Mono<DataBuffer> bufferOf(byte[] bytes, ServerHttpResponse response) {
    return Mono.fromSupplier(() -> response.bufferFactory().wrap(bytes));
  }
}
