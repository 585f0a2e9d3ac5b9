package dev.splatrpc.micrometer;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.splatrpc.Invocation;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Carries a tracer's entries in a call's metadata, which takes only printable ASCII. Any other
 * value is percent-encoded, and its key is listed in one more entry. The text alone could not say
 * so: some tracers encode values themselves, and must get those back as they wrote them.
 */
final class Propagation {
  private static final String ENCODED = "splat-encoded";

  /** Half of what a server takes. The rest is for HTTP and later interceptors. */
  private static final int MAX_BYTES = 8 << 10;

  /** A trace's ids still go with a call whose own metadata is large. */
  private static final int LEAST_BYTES = 256;

  private static final int ENTRY_BYTES = 8;
  private static final HexFormat HEX = HexFormat.of().withUpperCase();

  private final Warnings warnings = new Warnings();

  /** Returns the call with those of the entries that it can carry. */
  Invocation write(Map<String, String> entries, Invocation call) {
    if (entries.isEmpty()) {
      return call;
    }
    int used = 0;
    for (Map.Entry<String, String> own : call.metadata().entrySet()) {
      used += sizeOf(own.getKey(), own.getValue());
    }
    int room = Math.max(LEAST_BYTES, MAX_BYTES - used);
    Set<String> encoded = new LinkedHashSet<>(encodedKeys(call.metadata()));
    Invocation traced = call;
    for (String name : idsFirst(entries)) {
      String key = name.toLowerCase(Locale.ROOT);
      String value = entries.get(name);
      if (value == null) {
        continue; // That is how a tracer says that a field is not set.
      }
      boolean plain = isPlain(value);
      String text = plain || value.length() > room ? value : encode(value);
      int size = sizeOf(key, text) + (plain ? 0 : key.length() + 1);
      if (isGuarded(key)) {
        skip(key, "the server gives that key a meaning of its own");
      } else if (size > room) {
        skip(key, "the call's metadata would pass " + MAX_BYTES + " bytes");
      } else {
        try {
          traced = traced.withMetadata(key, text);
        } catch (IllegalArgumentException invalid) {
          skip(key, "it is no metadata key");
          continue;
        }
        room -= size;
        if (plain) {
          encoded.remove(key);
        } else {
          encoded.add(key);
        }
      }
    }
    return encoded.isEmpty() && !call.metadata().containsKey(ENCODED)
        ? traced
        : traced.withMetadata(ENCODED, String.join(",", encoded).strip());
  }

  /** Returns an entry as the caller's tracer gave it. */
  static @Nullable String read(Map<String, String> metadata, String name) {
    String key = name.toLowerCase(Locale.ROOT);
    String value = metadata.get(key);
    if (value == null || !encodedKeys(metadata).contains(key)) {
      return value;
    }
    try {
      return URLDecoder.decode(value.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException notEncoded) {
      return value;
    }
  }

  private static List<String> encodedKeys(Map<String, String> metadata) {
    String keys = metadata.get(ENCODED);
    return keys == null ? List.of() : List.of(keys.split(","));
  }

  /** Baggage must not take the room of the trace itself. */
  private List<String> idsFirst(Map<String, String> entries) {
    List<String> names = new ArrayList<>(entries.keySet());
    if (names.remove(null)) {
      skip("null", "it is no metadata key");
    }
    names.sort(Comparator.comparing(name -> !isId(name.toLowerCase(Locale.ROOT))));
    return names;
  }

  private static boolean isId(String key) {
    return key.equals("traceparent") || key.equals("b3") || key.startsWith("x-b3-");
  }

  /** These are valid keys, but would replace the credentials or have the call refused. */
  private static boolean isGuarded(String key) {
    return key.equals("authorization") || key.equals("origin") || key.startsWith("splat-");
  }

  private static boolean isPlain(String value) {
    return !value.startsWith(" ")
        && !value.endsWith(" ")
        && value.chars().allMatch(c -> c >= ' ' && c <= '~');
  }

  private static String encode(String value) {
    StringBuilder text = new StringBuilder();
    for (byte b : value.getBytes(UTF_8)) {
      if (b > ' ' && b <= '~' && b != '%') {
        text.append((char) b);
      } else {
        HEX.toHexDigits(text.append('%'), b);
      }
    }
    return text.toString();
  }

  /** In JSON, a quote or a backslash takes two bytes. */
  private static int sizeOf(String key, String value) {
    long escapes = value.chars().filter(c -> c == '"' || c == '\\').count();
    return ENTRY_BYTES + key.length() + value.length() + (int) escapes;
  }

  /** The value is left out, as it may be a secret. A key may have come from a stranger. */
  private void skip(String key, String reason) {
    String shown = Recorder.clip(key).replaceAll("[^ -~]", "?");
    warnings.warn("The tracer's entry '" + shown + "' is not sent: " + reason, null);
  }
}
