package dev.splatrpc.internal.json;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.splatrpc.Limit;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.message.Slice;
import dev.splatrpc.internal.value.Payload;
import dev.splatrpc.internal.value.Texts;
import dev.splatrpc.internal.value.Tree;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A short cut for the two commonest frames: a lone request with no metadata, and a lone result,
 * spelled just as we write them. It saves a {@code JsonReader} for the envelope, whose buffers take
 * more memory than the rest of a small call. Gson still parses the arguments and the result.
 *
 * <pre>
 *   {"jsonrpc":"2.0","id":7,"method":"add","params":{…}}
 *   {"jsonrpc":"2.0","id":7,"result":…}
 * </pre>
 */
final class PlainJsonEnvelope {
  private static final byte[] START = "{\"jsonrpc\":\"2.0\",\"id\":".getBytes(US_ASCII);
  private static final byte[] METHOD = ",\"method\":\"".getBytes(US_ASCII);
  private static final byte[] PARAMS = "\",\"params\":".getBytes(US_ASCII);
  private static final byte[] RESULT = ",\"result\":".getBytes(US_ASCII);

  /** Every number with this many digits fits a long. */
  private static final int MAX_DIGITS = 18;

  private static final int MAX_METHOD_BYTES = 256;

  private final JsonFormat format;
  private final byte[] frame;
  private int at;

  private PlainJsonEnvelope(JsonFormat format, byte[] frame) {
    this.format = format;
    this.frame = frame;
  }

  /** Returns the message in a frame, or null if it is spelled in any other way. */
  static @Nullable Message read(JsonFormat format, byte[] frame) {
    return new PlainJsonEnvelope(format, frame).read();
  }

  private @Nullable Message read() {
    Long id = skip(START) && frame[frame.length - 1] == '}' ? number() : null;
    if (id != null && skip(RESULT)) {
      Long number = number();
      Payload result =
          number == null
              ? lastContainer()
              : at == frame.length - 1 ? new Tree(number, format.limits()) : null;
      return result == null ? null : new Message.Result(id, result);
    } else if (id == null || !skip(METHOD)) {
      return null;
    }
    int start = at;
    while (at < Math.min(frame.length, start + MAX_METHOD_BYTES)
        && Texts.isPlain((char) frame[at])) {
      at++;
    }
    String method = new String(frame, start, at - start, US_ASCII);
    Payload params = skip(PARAMS) ? lastContainer() : null;
    return params == null ? null : new Message.Request(id, method, params, Map.of());
  }

  private boolean skip(byte[] text) {
    boolean found =
        frame.length - at > text.length
            && Arrays.equals(frame, at, at + text.length, text, 0, text.length);
    at += found ? text.length : 0;
    return found;
  }

  /**
   * Consumes the digits of a whole number. The frame ends in a brace, so they end before it does.
   */
  private @Nullable Long number() {
    long value = 0;
    int end = at;
    for (; frame[end] >= '0' && frame[end] <= '9'; end++) {
      value = 10 * value + (frame[end] - '0');
    }
    int digits = end - at;
    if (digits == 0
        || digits > Math.min(MAX_DIGITS, format.limits().get(Limit.NUMBER_LENGTH))
        || (digits > 1 && frame[at] == '0')) {
      return null;
    }
    at = end;
    return value;
  }

  /** Returns the array or object that is next, if only the envelope's brace follows it. */
  private @Nullable Payload lastContainer() {
    // In ASCII, '[' + 2 is ']', and '{' + 2 is '}'.
    if ((frame[at] != '{' && frame[at] != '[')
        || frame[frame.length - 2] != frame[at] + 2
        || format.limits().get(Limit.DEPTH) < 2) {
      return null;
    }
    JsonOutline outline = new JsonOutline(format, frame);
    return outline.endOfContainer(at) == frame.length - 2 && !outline.mayHoldNonFinite()
        ? new Slice(format, frame, at, frame.length - 1 - at)
        : null;
  }
}
