package dev.splatrpc.internal.net;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Locale;

/** The reading of a connection's first bytes and of a URI, as the fuzzer calls them. */
public final class NetParsers {
  private NetParsers() {}

  /** More bytes never change a verdict. */
  public static void firstBytes(byte[] bytes) {
    String all =
        new String(bytes, 0, Math.min(bytes.length, 40), ISO_8859_1).toLowerCase(Locale.ROOT);
    Object early = Detector.detect(all.substring(0, all.length() / 2));
    if (early != null && !early.equals(Detector.detect(all))) {
      throw new AssertionError("the transport depends on the cut");
    }
  }

  public static void uri(byte[] bytes) {
    try {
      Target.parse(new String(bytes, ISO_8859_1)).address();
    } catch (IllegalArgumentException refused) {
      // A refusal is a right answer.
    }
  }
}
