package dev.splatrpc.internal.msgpack;

/**
 * Big-endian loads and stores. A {@code ByteBuffer} around the array would do each in one step, but
 * is allocated whenever the JIT gives up on a large codec, which costs more than it saves.
 */
final class Words {

  private Words() {}

  static int shortAt(byte[] bytes, int at) {
    return (bytes[at] & 0xff) << Byte.SIZE | (bytes[at + 1] & 0xff);
  }

  static int intAt(byte[] bytes, int at) {
    return shortAt(bytes, at) << Short.SIZE | shortAt(bytes, at + Short.BYTES);
  }

  static long longAt(byte[] bytes, int at) {
    return (long) intAt(bytes, at) << Integer.SIZE
        | Integer.toUnsignedLong(intAt(bytes, at + Integer.BYTES));
  }

  static void putShort(byte[] bytes, int at, int number) {
    bytes[at] = (byte) (number >>> Byte.SIZE);
    bytes[at + 1] = (byte) number;
  }

  static void putInt(byte[] bytes, int at, int number) {
    putShort(bytes, at, number >>> Short.SIZE);
    putShort(bytes, at + Short.BYTES, number);
  }

  static void putLong(byte[] bytes, int at, long number) {
    putInt(bytes, at, (int) (number >>> Integer.SIZE));
    putInt(bytes, at + Integer.BYTES, (int) number);
  }

  static boolean isAscii(byte[] bytes, int at, int length) {
    int all = 0;
    for (int i = 0; i < length; i++) {
      all |= bytes[at + i];
    }
    return all >= 0;
  }

  @SuppressWarnings("deprecation") // It is right for ASCII, and only copies.
  static String ascii(byte[] bytes, int at, int length) {
    return new String(bytes, 0, at, length);
  }
}
