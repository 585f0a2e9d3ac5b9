package dev.splatrpc.internal.tls;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One thing in a file: a block of PEM, or a value of DER with the label that PEM would give it.
 *
 * @param body base64, after any headers
 */
record Block(String label, String body) {
  static final String PKCS12 = "PKCS12";

  private static final Pattern BEGIN = Pattern.compile("-BEGIN\\s([\\w #.]+(?:-\\w[\\w ]*)?)-+");
  private static final Pattern CUT_BEGIN = Pattern.compile("\\n-{4,5}(B[A-Z ]*)?\\z");
  private static final Pattern HEADER =
      Pattern.compile("(Proc-Type|DEK-Info):\\s*([\\w-]+,\\s*\\w+)");

  /** Splits a file. Text around PEM's blocks is commentary. */
  static List<Block> allIn(byte[] bytes) {
    // PEM is ASCII, so this is all that UTF-16 adds to it.
    String text = new String(bytes, ISO_8859_1).replace("\0", "");
    List<Block> blocks = new ArrayList<>();
    for (Matcher begin = BEGIN.matcher(text); begin.find(); ) {
      int end = text.indexOf("-END", begin.end());
      Der.expect(end >= 0);
      blocks.add(new Block(begin.group(1).strip(), text.substring(begin.end(), end)));
    }
    Der.expect(blocks.isEmpty() || !CUT_BEGIN.matcher(text).find());
    return blocks.isEmpty() ? allInDer(bytes) : blocks;
  }

  private static List<Block> allInDer(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    List<Block> blocks = new ArrayList<>();
    // An EC key may follow its curve's identifier, whose tag is 6.
    while (in.hasRemaining() && List.of(Der.SEQUENCE, 6).contains((int) in.get(in.position()))) {
      int start = in.position();
      Der value = Der.next(in);
      String label = labelOf(value);
      if (label.equals("CERTIFICATE") && FileTrust.startsWithMarks(in)) {
        Der.next(in);
      }
      blocks.add(
          new Block(
              label,
              Base64.getEncoder().encodeToString(Arrays.copyOfRange(bytes, start, in.position()))));
    }
    return blocks;
  }

  private static String labelOf(Der value) {
    return switch (value.shape()) {
      case "ssb" -> "CERTIFICATE";
      case "sb" -> "PUBLIC KEY";
      case "??" -> "PKCS7";
      case "is", "iss" -> PKCS12;
      default -> EncodedKey.isKey(value) || Encryption.covers(value) ? "PRIVATE KEY" : "DER";
    };
  }

  boolean isKey() {
    return label.endsWith("PRIVATE KEY");
  }

  boolean hasCertificates() {
    return label.endsWith("CERTIFICATE") || label.equals("PKCS7");
  }

  /** Returns the cipher and its IV, with a comma between, if the headers say it is encrypted. */
  @Nullable String dekInfo() {
    return HEADER
        .matcher(body)
        .results()
        .filter(header -> header.group(1).equals("DEK-Info"))
        .map(header -> header.group(2))
        .findFirst()
        .orElse(null);
  }

  byte[] bytes() {
    try {
      return Base64.getDecoder()
          .decode(HEADER.matcher(body).replaceAll("").replaceAll("\\s|-+$", ""));
    } catch (IllegalArgumentException notBase64) {
      throw new Der.Malformed();
    }
  }
}
