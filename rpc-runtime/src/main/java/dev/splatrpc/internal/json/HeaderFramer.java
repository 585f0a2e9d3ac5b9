package dev.splatrpc.internal.json;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.splatrpc.internal.message.CountedFramer;
import dev.splatrpc.internal.message.FrameBuffer;
import dev.splatrpc.internal.message.MalformedException;
import dev.splatrpc.internal.value.Texts;
import io.netty.buffer.ByteBuf;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The framing of the Language Server Protocol: {@code Content-Length} among other headers, then a
 * blank line.
 */
final class HeaderFramer extends CountedFramer {
  private static final int MAX_HEADER_BYTES = 8192;
  private static final Pattern LENGTH =
      Pattern.compile("(?i)content-length[ \\t]*:[ \\t]*(\\d{1,18})");

  private final StringBuilder line = new StringBuilder();
  private long length = MORE;
  private int headerBytes;

  HeaderFramer(FrameBuffer buffer) {
    super(buffer);
  }

  @Override
  protected long header(byte b) {
    if (headerBytes == 0 && b <= ' ') {
      // Space between messages, or a byte-order mark.
      return MORE;
    } else if (++headerBytes > MAX_HEADER_BYTES) {
      throw new MalformedException(
          "the headers of a message are longer than " + MAX_HEADER_BYTES + " bytes");
    } else if (b != '\n') {
      line.append((char) (b & 0xff));
      return MORE;
    }
    String text = line.toString().strip();
    line.setLength(0);
    if (!text.isEmpty()) {
      Matcher header = LENGTH.matcher(text);
      if (header.matches()) {
        length = Long.parseLong(header.group(1));
      } else if (!text.matches("[\\w-]+[ \\t]*:.*")) {
        throw new MalformedException(
            "expected a header such as Content-Length, found " + Texts.quote(text));
      }
      return MORE;
    }
    long found = length;
    if (found == MORE) {
      throw new MalformedException("a message has no Content-Length header with a number");
    }
    length = MORE;
    headerBytes = 0;
    return found;
  }

  @Override
  protected boolean isMidHeader() {
    return headerBytes > 0;
  }

  @Override
  public void writeHeader(ByteBuf out, int length) {
    out.writeCharSequence("Content-Length: " + length + "\r\n\r\n", US_ASCII);
  }
}
