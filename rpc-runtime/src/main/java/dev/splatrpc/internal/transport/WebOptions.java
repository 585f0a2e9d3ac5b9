package dev.splatrpc.internal.transport;

import dev.splatrpc.internal.value.Texts;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What an endpoint tells browsers and other HTTP clients.
 *
 * @param origins those whose pages may call, in lower case
 * @param credentials whether those pages may send cookies and passwords
 * @param subprotocols tests the name of a WebSocket subprotocol
 * @param page what a GET is answered with, if anything
 */
public record WebOptions(
    Set<String> origins,
    boolean credentials,
    Predicate<String> subprotocols,
    @Nullable WebPage page) {
  /** The subprotocols that are accepted with no setting: the usual spellings of JSON-RPC 2.0. */
  public static final Predicate<String> JSON_RPC =
      Pattern.compile("(?i)json[-_]?rpc([-_.]?v?2(\\.0)?)?").asMatchPredicate();

  /** What HTTP allows in the name of a scheme or a subprotocol. */
  private static final Pattern TOKEN = Pattern.compile("[\\w!#$%&'*+.^`|~-]++");

  private static final Pattern CHALLENGE = Pattern.compile(TOKEN.pattern() + "(,? [ -~]*[!-~])?");
  private static final Pattern BASIC_WITH_NO_REALM =
      Pattern.compile("(?i)basic(?![^ ,])(?!.*\\brealm *=).*");

  public WebOptions {
    if (credentials && (origins.isEmpty() || origins.contains("*"))) {
      throw new IllegalStateException(
          "allowCredentials(true) needs origins named with allowOrigin(…), and not \"*\", which would let any page call as the user");
    }
  }

  public static String checkChallenge(String challenge) {
    if (!CHALLENGE.matcher(challenge).matches()
        || BASIC_WITH_NO_REALM.matcher(challenge).matches()) {
      throw new IllegalArgumentException(
          "A challenge is a scheme and its parameters in printable ASCII, such as Basic realm=\"shop\"; found "
              + Texts.quote(challenge));
    }
    return challenge;
  }

  public static List<String> checkSubprotocols(String... names) {
    for (String name : names) {
      if (!TOKEN.matcher(name).matches()) {
        throw new IllegalArgumentException(
            "A subprotocol is one word, with no space, comma or slash; found " + Texts.quote(name));
      }
    }
    return List.of(names);
  }

  public boolean allows(String origin) {
    return origins.contains("*") || origins.contains(origin.toLowerCase(Locale.ROOT));
  }
}
