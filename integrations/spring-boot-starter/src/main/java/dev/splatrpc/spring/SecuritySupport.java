package dev.splatrpc.spring;

import dev.splatrpc.CallContext;
import dev.splatrpc.Invocation;
import dev.splatrpc.RpcException;
import dev.splatrpc.ServerBuilder;
import java.security.Principal;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.authentication.AuthenticationServiceException;
import org.springframework.security.authentication.AuthenticationTrustResolver;
import org.springframework.security.authentication.AuthenticationTrustResolverImpl;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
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

  @Override
  public void extend(ServerBuilder server) {
    SecurityContextHolderStrategy holder =
        holders.getIfUnique(SecurityContextHolder::getContextHolderStrategy);
    server
        .intercept(call -> proceedAsCaller(call, holder))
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

  /** Whoever a filter or an earlier interceptor has logged in on this thread stays. */
  private CompletionStage<?> proceedAsCaller(
      Invocation call, SecurityContextHolderStrategy holder) {
    SecurityContext outer = holder.getContext();
    Principal identity = identity();
    if (identity == null || trust.isAuthenticated(outer.getAuthentication())) {
      return call.proceed();
    }
    SecurityContext own = holder.createEmptyContext();
    own.setAuthentication(
        identity instanceof Authentication given
            ? given
            : UsernamePasswordAuthenticationToken.authenticated(identity, null, List.of()));
    holder.setContext(own);
    try {
      return call.proceed();
    } finally {
      holder.setContext(outer);
    }
  }

  private boolean isAnonymous(SecurityContextHolderStrategy holder) {
    Principal identity = identity();
    return (identity == null
            || (identity instanceof Authentication given && trust.isAnonymous(given)))
        && !trust.isAuthenticated(holder.getContext().getAuthentication());
  }

  private static @Nullable Principal identity() {
    return CallContext.current().identity().orElse(null);
  }

  private static RpcException unauthenticated() {
    return new RpcException(RpcException.UNAUTHENTICATED, "The credentials are missing or wrong");
  }
}
