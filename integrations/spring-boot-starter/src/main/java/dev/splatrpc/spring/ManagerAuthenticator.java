package dev.splatrpc.spring;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.splatrpc.Authenticator;
import dev.splatrpc.CallContext;
import java.security.Principal;
import java.util.Base64;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.authentication.AuthenticationServiceException;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.oauth2.server.resource.authentication.BearerTokenAuthenticationToken;
import org.springframework.util.ClassUtils;

/**
 * Puts a call's bearer token, or its user and password, to Spring Security. The identity has its
 * roles.
 */
record ManagerAuthenticator(AuthenticationManager manager) implements Authenticator {
  static final boolean HAS_BEARER_TOKENS =
      ClassUtils.isPresent(
          "org.springframework.security.oauth2.server.resource.authentication.BearerTokenAuthenticationToken",
          ManagerAuthenticator.class.getClassLoader());

  @Override
  public Optional<Principal> authenticate(CallContext call) {
    try {
      return Optional.ofNullable(requestIn(call.metadata().getOrDefault("authorization", "")))
          .map(manager::authenticate)
          .filter(Authentication::isAuthenticated)
          .map(Principal.class::cast);
    } catch (AuthenticationServiceException ourFault) {
      throw ourFault;
    } catch (AuthenticationException refused) {
      return Optional.empty();
    }
  }

  private static @Nullable Authentication requestIn(String header) {
    String[] parts = header.strip().split(" +", 2);
    if (parts.length == 2 && parts[0].equalsIgnoreCase("Bearer") && HAS_BEARER_TOKENS) {
      return Bearer.request(parts[1]);
    }
    return parts.length == 2 && parts[0].equalsIgnoreCase("Basic") ? logInOf(parts[1]) : null;
  }

  private static @Nullable Authentication logInOf(String base64) {
    try {
      String[] pair = new String(Base64.getDecoder().decode(base64), UTF_8).split(":", 2);
      return pair.length == 2
          ? UsernamePasswordAuthenticationToken.unauthenticated(pair[0], pair[1])
          : null;
    } catch (IllegalArgumentException notBase64) {
      return null;
    }
  }

  /** A class of its own, because only a resource server has this type. */
  private static final class Bearer {
    static Authentication request(String token) {
      return new BearerTokenAuthenticationToken(token);
    }
  }
}
