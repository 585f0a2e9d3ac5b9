package dev.splatrpc.spring;

import dev.splatrpc.HostedRequest;
import dev.splatrpc.HostedResponse;
import dev.splatrpc.spi.HostedSocket;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerRequest;
import org.springframework.web.servlet.function.ServerResponse;

/** Serves the web endpoints through Spring MVC, on the request's own thread. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@ConditionalOnClass(name = "org.springframework.web.servlet.function.RouterFunction")
@ConditionalOnBean(SplatEndpoint.class)
@Import(WebEndpoints.class)
final class ServletEndpoints {
  @Bean
  RouterFunction<ServerResponse> splatServletRoutes(WebEndpoints endpoints) {
    return RouterFunctions.route(
        request -> endpoints.has(request.requestPath()), request -> serve(endpoints, request));
  }

  private static ServerResponse serve(WebEndpoints endpoints, ServerRequest request)
      throws IOException {
    // The raw stream: Spring would rebuild a body that calls itself a form, as curl's does.
    HostedResponse answer =
        endpoints.handle(
            request.requestPath(),
            HostedRequest.of(
                    request.method().name(),
                    WebEndpoints.headersOf(request.headers().asHttpHeaders()),
                    request.servletRequest().getInputStream())
                .withQuery(request.servletRequest().getQueryString())
                .secure(request.servletRequest().isSecure())
                .from(request.remoteAddress().orElse(null)),
            request.principal(),
            request.servletRequest().getServletContext().getAttribute(ServletSocket.CONTAINER)
                != null);
    return ServerResponse.status(answer.status())
        .build(
            (servletRequest, response) -> {
              respond(answer, servletRequest, response);
              return null;
            });
  }

  private static void respond(
      HostedResponse answer, HttpServletRequest request, HttpServletResponse response)
      throws IOException, ServletException {
    WebEndpoints.copyHeaders(answer, response::setHeader, response::addHeader);
    if (answer instanceof HostedSocket socket) {
      ServletSocket.upgrade(socket, request, response);
    } else if (answer.events().isPresent()) {
      ServletEvents.send(answer.events().get(), request, response);
    } else {
      response.setContentLength(answer.body().length);
      response.getOutputStream().write(answer.body());
    }
  }
}
