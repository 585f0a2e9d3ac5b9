package dev.splatrpc.internal.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.splatrpc.Limit;
import dev.splatrpc.RpcException;
import dev.splatrpc.internal.message.MalformedException;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.Meter;
import dev.splatrpc.internal.value.Texts;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;

/** Turns an HTTP body, as people save and send them, into plain UTF-8. */
public final class Bodies {
  private static final Pattern CHARSET =
      Pattern.compile("(?i);\\s*charset\\s*=\\s*\"?([^\";\\s]+)");
  private static final Pattern XML_ENCODING =
      Pattern.compile("\\s*<\\?xml[^>]*?encoding\\s*=\\s*[\"']([^\"']+)");

  private static final int BLOCK_BYTES = 64 << 10;

  private Bodies() {}

  /**
   * Undoes a body's compression, byte-order mark and charset.
   *
   * @throws RpcException if that cannot be done, or the result is too large
   */
  public static byte[] decode(
      byte[] body,
      @Nullable String contentEncoding,
      @Nullable String contentType,
      Limits limits,
      Meter meter) {
    byte[] text =
        contentEncoding == null || body.length == 0
            ? body
            : inflate(body, contentEncoding, limits, meter);
    Charset charset = charsetOf(text, contentType);
    if (!charset.equals(UTF_8)) {
      try {
        // As characters, as a string and as UTF-8, which may be three times as long.
        meter.charge(6L * text.length);
        text = charset.newDecoder().decode(ByteBuffer.wrap(text)).toString().getBytes(UTF_8);
      } catch (CharacterCodingException e) {
        throw new MalformedException("the text is not in " + charset + ", as it is marked");
      }
    }
    if (text.length > limits.get(Limit.MESSAGE_BYTES)) {
      throw limits.exceeded(Limit.MESSAGE_BYTES);
    }
    int start = contentStart(text);
    return start == 0 ? text : Arrays.copyOfRange(text, start, text.length);
  }

  /** Returns whether a body is XML, by its first character or, if it has none, by its type. */
  public static boolean isXml(byte[] text, @Nullable String contentType) {
    int start = contentStart(text);
    boolean known =
        start < text.length && (text[start] == '<' || text[start] == '{' || text[start] == '[');
    return known ? text[start] == '<' : contentType != null && contentType.contains("xml");
  }

  public static byte[] gzip(byte[] body) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(body);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packed.toByteArray();
  }

  /** Skips byte-order marks and white space, which may not stand before an XML declaration. */
  private static int contentStart(byte[] text) {
    int i = 0;
    while (i < text.length
        && (Character.isWhitespace(text[i]) || startsWith(text, i, 0xef, 0xbb, 0xbf))) {
      i += text[i] < 0 ? 3 : 1;
    }
    return i;
  }

  private static byte[] inflate(byte[] body, String encoding, Limits limits, Meter meter) {
    InputStream packed = new ByteArrayInputStream(body);
    try (InputStream in =
        switch (encoding.strip().toLowerCase(Locale.ROOT)) {
          case "gzip", "x-gzip" -> new GZIPInputStream(packed);
          case "deflate" -> new InflaterInputStream(packed);
          case "identity", "" -> packed;
          default ->
              throw new MalformedException(
                  "Content-Encoding " + Texts.quote(encoding) + " is not gzip or deflate");
        }) {
      List<byte[]> blocks = new ArrayList<>();
      long size = 0;
      for (byte[] block = in.readNBytes(BLOCK_BYTES);
          block.length > 0;
          block = in.readNBytes(BLOCK_BYTES)) {
        blocks.add(block);
        size += block.length;
        if (size > limits.get(Limit.MESSAGE_BYTES)) {
          throw limits.exceeded(Limit.MESSAGE_BYTES);
        }
        meter.charge(block.length);
      }
      ByteBuffer text = ByteBuffer.allocate((int) size);
      blocks.forEach(text::put);
      return text.array();
    } catch (IOException e) {
      throw new MalformedException("the body is not in its Content-Encoding: " + Texts.describe(e));
    }
  }

  /**
   * The bytes themselves come first, because editors change a file's encoding and not its labels.
   */
  private static Charset charsetOf(byte[] text, @Nullable String contentType) {
    if (startsWith(text, 0, 0xef, 0xbb, 0xbf)) {
      return UTF_8;
    } else if (startsWith(text, 0, 0, 0)) {
      return Charset.forName("UTF-32BE");
    } else if (startsWith(text, 2, 0, 0)) {
      return Charset.forName("UTF-32LE");
    } else if (startsWith(text, 0, 0xfe, 0xff) || startsWith(text, 0, 0)) {
      return UTF_16BE;
    } else if (startsWith(text, 0, 0xff, 0xfe) || startsWith(text, 1, 0)) {
      return UTF_16LE;
    }
    String name = null;
    if (contentType != null && contentType.indexOf(';') >= 0) {
      Matcher header = CHARSET.matcher(contentType);
      name = header.find() ? header.group(1) : null;
    }
    if (name == null && isXml(text, null)) {
      Matcher declaration =
          XML_ENCODING.matcher(new String(text, 0, Math.min(text.length, 256), ISO_8859_1));
      name = declaration.lookingAt() ? declaration.group(1) : null;
    }
    try {
      // Text in UTF-16 has been found above, so such a label here is stale.
      return name == null || name.regionMatches(true, 0, "utf-16", 0, 6)
          ? UTF_8
          : Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw new MalformedException(
          "the charset " + Texts.quote(String.valueOf(name)) + " is not known");
    }
  }

  private static boolean startsWith(byte[] text, int at, int... expected) {
    for (int i = 0; i < expected.length; i++) {
      if (at + i >= text.length || text[at + i] != (byte) expected[i]) {
        return false;
      }
    }
    return true;
  }
}
