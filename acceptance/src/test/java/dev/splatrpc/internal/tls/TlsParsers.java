package dev.splatrpc.internal.tls;

/**
 * The reading of key files, as the fuzzer calls it. It lets out any failure that it does not
 * promise.
 */
public final class TlsParsers {
  private TlsParsers() {}

  public static void keyFile(byte[] bytes) {
    try {
      for (Block block : Block.allIn(bytes)) {
        block.dekInfo();
        walk(Der.of(block.bytes()), 0);
      }
    } catch (Der.Malformed refused) {
      // A refusal is a right answer.
    }
  }

  private static void walk(Der value, int depth) {
    EncodedKey.isKey(value);
    if (value.tag() == 6) {
      value.oid();
    } else if (value.tag() == Der.SEQUENCE && depth < 8) {
      value.items().forEach(item -> walk(item, depth + 1));
    }
  }
}
