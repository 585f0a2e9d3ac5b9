package dev.splatrpc.internal.call;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.splatrpc.Authenticator;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.Principal;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The built-in kinds of credentials, for the end that sends them and the end that checks them. */
public final class Credentials {
  public static final String AUTHORIZATION = "authorization";
  public static final String SECRET = "splat-secret";

  private record Identity(String name) implements Principal {
    @Override
    public String getName() {
      return name;
    }

    @Override
    public String toString() {
      return name;
    }
  }

  private Credentials() {}

  public static String basicToken(String user, String password) {
    if (user.contains(":")) {
      throw new IllegalArgumentException("A Basic user name cannot contain ':'");
    }
    return Base64.getEncoder().encodeToString((user + ":" + password).getBytes(UTF_8));
  }

  public static Authenticator bearer(Map<String, String> namesByToken) {
    return matching(AUTHORIZATION, "Bearer ", namesByToken);
  }

  public static Authenticator basic(Map<String, String> passwordsByUser) {
    Map<String, String> namesByToken = new HashMap<>();
    passwordsByUser.forEach((user, password) -> namesByToken.put(basicToken(user, password), user));
    return matching(AUTHORIZATION, "Basic ", namesByToken);
  }

  public static Authenticator sharedSecret(String secret) {
    return matching(SECRET, "", Map.of(secret, "shared-secret"));
  }

  /**
   * Compares digests, and all of them, so that timing shows neither a length nor which one matched.
   */
  private static Authenticator matching(
      String key, String scheme, Map<String, String> namesByToken) {
    List<Map.Entry<byte[], Principal>> known = new ArrayList<>();
    namesByToken.forEach(
        (token, name) -> {
          if (token.isBlank()) {
            throw new IllegalArgumentException("A token or secret must not be blank");
          }
          known.add(Map.entry(digest(token), new Identity(name)));
        });
    return call -> {
      String value = call.metadata().get(key);
      if (value == null || !value.regionMatches(true, 0, scheme, 0, scheme.length())) {
        return Optional.empty();
      }
      byte[] offered = digest(value.substring(scheme.length()).strip());
      Principal found = null;
      for (Map.Entry<byte[], Principal> entry : known) {
        found = MessageDigest.isEqual(entry.getKey(), offered) ? entry.getValue() : found;
      }
      return Optional.ofNullable(found);
    };
  }

  private static byte[] digest(String token) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(token.getBytes(UTF_8));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every Java platform has SHA-256", e);
    }
  }
}
