package dev.splatrpc.internal.json;

import com.google.gson.stream.MalformedJsonException;
import java.io.IOException;
import java.io.Reader;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * Refuses what Gson before 2.11 lets through, or throws an unchecked exception for: capitals in
 * {@code true}, {@code false} and {@code null}, raw control characters, and faulty escapes.
 */
final class StrictText extends Reader {
  private final Reader text;
  private boolean inString;
  private boolean escaping;
  private int hexDigitsDue;
  private char previous;
  private @Nullable String fault;

  StrictText(Reader text) {
    this.text = text;
  }

  /** What comes before a fault is still handed over, so the parser fails where a newer one does. */
  @Override
  public int read(char[] out, int offset, int length) throws IOException {
    if (fault == null) {
      int count = text.read(out, offset, length);
      int sound = 0;
      while (sound < count && (fault = faultOf(out[offset + sound])) == null) {
        sound++;
      }
      if (fault == null) {
        return count;
      } else if (sound > 0) {
        return sound;
      }
    }
    throw new MalformedJsonException(fault);
  }

  private @Nullable String faultOf(char c) {
    if (hexDigitsDue > 0) {
      hexDigitsDue--;
      return HexFormat.isHexDigit(c) ? null : "Malformed Unicode escape";
    } else if (escaping) {
      escaping = false;
      hexDigitsDue = c == 'u' ? 4 : 0;
      return "\"\\/bfnrtu".indexOf(c) >= 0 ? null : "Invalid escape sequence";
    } else if (inString) {
      inString = c != '"';
      escaping = c == '\\';
      return c >= ' ' ? null : "Unescaped control characters are not allowed";
    }
    boolean exponent = c == 'E' && previous >= '0' && previous <= '9';
    previous = c;
    inString = c == '"';
    return c < 'A' || c > 'Z' || exponent ? null : "malformed JSON";
  }

  @Override
  public void close() throws IOException {
    text.close();
  }
}
