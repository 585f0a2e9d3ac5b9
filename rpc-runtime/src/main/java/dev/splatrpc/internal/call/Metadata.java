package dev.splatrpc.internal.call;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.splatrpc.internal.value.Texts;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** The rules for metadata, which must be able to travel as HTTP headers. */
public final class Metadata {
  /** The milliseconds that the caller will wait. */
  public static final String TIMEOUT = "splat-timeout-ms";

  /** For a batch in one request, the {@link #TIMEOUT} of each call in turn, separated by commas. */
  public static final String TIMEOUTS = "splat-timeouts-ms";

  private static final Pattern KEY = Pattern.compile("[a-z0-9][a-z0-9._-]*");
  private static final Pattern VALUE = Pattern.compile("([!-~]([ -~]*[!-~])?)?");
  private static final Pattern RESERVED =
      Pattern.compile(
          "host|connection|upgrade|te|trailer|expect|keep-alive|transfer-encoding|accept-encoding|content-(length|type|encoding)|sec-websocket-.*|splat-(timeouts?-ms|wait)");

  private static final Set<String> DESCRIPTIVE =
      Set.of(TIMEOUT, "splat-encoded", "traceparent", "tracestate", "baggage", "b3");

  private Metadata() {}

  /**
   * Returns a copy with an entry from a user. The error leaves the value out, as it may be a
   * secret.
   */
  public static Map<String, String> withChecked(
      Map<String, String> entries, String key, String value) {
    String name = key.toLowerCase(Locale.ROOT);
    if (!KEY.matcher(name).matches() || RESERVED.matcher(name).matches()) {
      throw new IllegalArgumentException(
          Texts.quote(key)
              + " is no metadata key: use letters, digits, '.', '_' and '-', and no name that the transport sets");
    } else if (!VALUE.matcher(value).matches()) {
      throw new IllegalArgumentException(
          "The value of "
              + Texts.quote(key)
              + " must be printable ASCII with no space at either end; encode anything else");
    }
    return with(entries, name, value);
  }

  public static Map<String, String> with(Map<String, String> entries, String key, String value) {
    return merge(entries, Map.of(key, value));
  }

  /** Returns both sets of entries. Of two with one key, that in {@code own} stays. */
  public static Map<String, String> over(Map<String, String> base, Map<String, String> own) {
    return base.isEmpty() ? own : merge(base, own);
  }

  /**
   * Returns the metadata of a call that was posted. A proxy may have set or removed any header, so
   * the body can add only what no proxy vouches for.
   */
  public static Map<String, String> ofExchange(
      Map<String, String> headers, Map<String, String> meta) {
    return meta.isEmpty() ? headers : overlay(filter(meta, Metadata::isCallers), headers);
  }

  /** Returns the metadata of a call on a connection, which has headers if it is a WebSocket. */
  public static Map<String, String> ofMessage(
      Map<String, String> headers, Map<String, String> meta) {
    if (meta.isEmpty()) {
      return headers;
    }
    return headers.isEmpty()
        ? merge(Map.of(), meta)
        : overlay(headers, filter(meta, key -> !belongsToUpgrade(key, headers)));
  }

  /** Returns whether a call on a WebSocket that was opened with these headers cannot set a key. */
  public static boolean belongsToUpgrade(String key, Map<String, String> headers) {
    return key.startsWith("x-forwarded-")
        || key.equals("forwarded")
        || key.equals("x-real-ip")
        || (headers.containsKey(key) && !isCallers(key));
  }

  /**
   * Returns whether a key is the caller's to set with each call: a credential, which the server
   * checks for itself, or a key that only describes the call.
   */
  public static boolean isCallers(String key) {
    return key.equals(Credentials.AUTHORIZATION)
        || key.equals(Credentials.SECRET)
        || describesCall(key);
  }

  /** Returns whether a key might tell a server who is calling, beside {@code authorization}. */
  public static boolean mayIdentify(String key) {
    return !describesCall(key)
        && !Set.of(Credentials.AUTHORIZATION, "user-agent", "accept").contains(key);
  }

  /** Returns whether a key holds a deadline or a trace, and so differs from call to call. */
  public static boolean describesCall(String key) {
    return DESCRIPTIVE.contains(key) || key.startsWith("x-b3-");
  }

  /** Returns the entries whose keys, in lower case, pass a test. */
  public static Map<String, String> filter(Map<String, String> entries, Predicate<String> test) {
    Map<String, String> kept = new LinkedHashMap<>();
    entries.forEach((key, value) -> kept.put(key.toLowerCase(Locale.ROOT), value));
    kept.keySet().removeIf(test.negate());
    return kept;
  }

  private static Map<String, String> overlay(Map<String, String> under, Map<String, String> over) {
    return Collections.unmodifiableMap(new Overlay(under, over));
  }

  static Map<String, String> merge(Map<String, String> base, Map<String, String> own) {
    Map<String, String> merged = new LinkedHashMap<>(base);
    own.forEach((key, value) -> merged.put(key.toLowerCase(Locale.ROOT), value));
    return Collections.unmodifiableMap(merged);
  }

  /** Returns about how much memory the entries take beside their text. */
  public static int footprint(Map<String, String> entries) {
    return 160 * entries.size();
  }

  /** Returns the caller's timeout in nanoseconds, or -1 if it sent none that can be read. */
  public static long timeout(Map<String, String> entries) {
    String millis = entries.get(TIMEOUT);
    try {
      return millis == null ? -1 : MILLISECONDS.toNanos(Math.max(0, Long.parseLong(millis)));
    } catch (NumberFormatException e) {
      return -1;
    }
  }
}
