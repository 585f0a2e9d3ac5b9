package dev.splatrpc.spring;

import dev.splatrpc.CallContext;
import dev.splatrpc.Invocation;
import dev.splatrpc.RpcException;
import dev.splatrpc.ServerBuilder;
import dev.splatrpc.spi.Calls;
import java.security.Principal;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.authentication.AuthenticationServiceException;
import org.springframework.security.authentication.AuthenticationTrustResolver;
import org.springframework.security.authentication.AuthenticationTrustResolverImpl;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.concurrent.DelegatingSecurityContextRunnable;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextHolderStrategy;

/** Lets method security see who is calling, and answers its refusals as such. */
@ConditionalOnClass(name = "org.springframework.security.core.context.SecurityContextHolder")
final class SecuritySupport implements Extension {
  private final AuthenticationTrustResolver trust = new AuthenticationTrustResolverImpl();
  private final ObjectProvider<SecurityContextHolderStrategy> holders;

  SecuritySupport(ObjectProvider<SecurityContextHolderStrategy> holders) {
    this.holders = holders;
  }

  private SecurityContextHolderStrategy holder() {
    return holders.getIfUnique(SecurityContextHolder::getContextHolderStrategy);
  }

  /** No interceptor sees what an earlier call has left on the thread. */
  @Override
  public void prepare(ServerBuilder server) {
    SecurityContextHolderStrategy holder = holder();
    server.intercept(call -> proceedIn(contextFor(this::caller, holder), call, holder));
  }

  /** The customizers' interceptors may have logged someone in, or gone on from another thread. */
  @Override
  public void extend(ServerBuilder server) {
    SecurityContextHolderStrategy holder = holder();
    server
        .intercept(
            call -> {
              SecurityContext own =
                  contextFor(held -> trust.isAuthenticated(held) ? held : caller(held), holder);
              Calls.addScope(CallContext.current(), task -> runIn(own, task, holder));
              return proceedIn(own, call, holder);
            })
        .mapError(
            AuthenticationException.class,
            failure -> failure instanceof AuthenticationServiceException ? null : unauthenticated())
        .mapError(
            AccessDeniedException.class,
            denied ->
                isAnonymous(holder)
                    ? unauthenticated()
                    : new RpcException(
                        RpcException.FORBIDDEN, "The caller may not make this call"));
  }

  @Override
  public boolean expectsGuards() {
    return true;
  }

  @Override
  public boolean isNobody(Principal principal) {
    return principal instanceof Authentication given && trust.isAnonymous(given);
  }

  /** The call has a context of its own, so that a log-in ends with it. */
  private static SecurityContext contextFor(
      Function<@Nullable Authentication, @Nullable Authentication> choice,
      SecurityContextHolderStrategy holder) {
    SecurityContext own = holder.createEmptyContext();
    own.setAuthentication(choice.apply(holder.getContext().getAuthentication()));
    return own;
  }

  private static CompletionStage<?> proceedIn(
      SecurityContext own, Invocation call, SecurityContextHolderStrategy holder) {
    SecurityContext outer = holder.getContext();
    holder.setContext(own);
    try {
      return call.proceed();
    } finally {
      holder.setContext(outer);
    }
  }

  private static void runIn(
      SecurityContext own, Runnable task, SecurityContextHolderStrategy holder) {
    DelegatingSecurityContextRunnable within = new DelegatingSecurityContextRunnable(task, own);
    within.setSecurityContextHolderStrategy(holder);
    within.run();
  }

  /** What the thread holds stays, with its roles, if it is the same caller. */
  private @Nullable Authentication caller(@Nullable Authentication held) {
    Principal identity = identity();
    if (identity == null) {
      return trust.isAnonymous(held) ? held : null;
    } else if (identity instanceof Authentication given) {
      return given;
    }
    return held != null && trust.isAuthenticated(held) && identity.getName().equals(held.getName())
        ? held
        : UsernamePasswordAuthenticationToken.authenticated(identity, null, List.of());
  }

  private boolean isAnonymous(SecurityContextHolderStrategy holder) {
    Principal identity = identity();
    return (identity == null || isNobody(identity))
        && !trust.isAuthenticated(holder.getContext().getAuthentication());
  }

  private static @Nullable Principal identity() {
    return CallContext.current().identity().orElse(null);
  }

  static RpcException unauthenticated() {
    return new RpcException(RpcException.UNAUTHENTICATED, "The credentials are missing or wrong");
  }
}
