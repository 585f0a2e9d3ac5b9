package dev.splatrpc.spring;

import dev.splatrpc.CallContext;
import dev.splatrpc.ServerBuilder;
import java.time.Duration;
import java.time.Instant;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.security.core.Authentication;
import org.springframework.security.oauth2.core.OAuth2Token;
import org.springframework.security.oauth2.jwt.BadJwtException;

/** Answers a token that is not good, or is no longer, as the caller's fault. */
@ConditionalOnClass(name = "org.springframework.security.oauth2.jwt.BadJwtException")
final class TokenSupport implements Extension {
  /** What Spring Security allows for by default. */
  private static final Duration CLOCK_SKEW = Duration.ofSeconds(60);

  @Override
  public void extend(ServerBuilder server) {
    server
        .mapError(BadJwtException.class, refused -> SecuritySupport.unauthenticated())
        .intercept(
            call -> {
              if (hasOutlivedItsToken(CallContext.current())) {
                throw SecuritySupport.unauthenticated();
              }
              return call.proceed();
            });
  }

  /** The application's filters see a WebSocket's token only once, as it opens. */
  private static boolean hasOutlivedItsToken(CallContext call) {
    return call.headers().containsKey("sec-websocket-key")
        && call.identity().orElse(null) instanceof Authentication caller
        && caller.getCredentials() instanceof OAuth2Token token
        && token.getExpiresAt() != null
        && token.getExpiresAt().plus(CLOCK_SKEW).isBefore(Instant.now());
  }
}
