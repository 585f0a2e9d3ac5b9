package dev.splatrpc.internal.msgpack;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * Loads and stores of big-endian numbers. Wherever the array has eight bytes left, a number of any
 * width takes one instruction and no branch.
 */
final class Words {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);
  private static final long HIGH_BITS = 0x8080808080808080L;

  private Words() {}

  /** Returns the unsigned number in one to eight bytes. */
  static long get(byte[] bytes, int at, int width) {
    if (bytes.length - at >= Long.BYTES) {
      return (long) LONGS.get(bytes, at) >>> (Long.SIZE - Byte.SIZE * width);
    }
    long number = 0;
    for (int i = 0; i < width; i++) {
      number = number << Byte.SIZE | (bytes[at + i] & 0xff);
    }
    return number;
  }

  /** As {@link #put}, but it may overwrite the bytes that follow the number. */
  static void append(byte[] bytes, int at, int width, long number) {
    if (bytes.length - at >= Long.BYTES) {
      LONGS.set(bytes, at, number << (Long.SIZE - Byte.SIZE * width));
    } else {
      put(bytes, at, width, number);
    }
  }

  /** Stores the low one to eight bytes of a number. */
  static void put(byte[] bytes, int at, int width, long number) {
    for (int i = 0; i < width; i++) {
      bytes[at + i] = (byte) (number >>> (Byte.SIZE * (width - 1 - i)));
    }
  }

  /** Returns whether a text has at most 32 bytes, all of them ASCII. */
  static boolean isShortAscii(byte[] bytes, int at, int length) {
    if (length <= Long.BYTES) {
      return length == 0 || (get(bytes, at, length) & HIGH_BITS) == 0;
    }
    // The last word overlaps the one before it.
    int last = at + length - Long.BYTES;
    long all = (long) LONGS.get(bytes, at) | (long) LONGS.get(bytes, last);
    if (length > 2 * Long.BYTES) {
      all |= (long) LONGS.get(bytes, at + Long.BYTES) | (long) LONGS.get(bytes, last - Long.BYTES);
    }
    return (all & HIGH_BITS) == 0 && length <= 4 * Long.BYTES;
  }

  @SuppressWarnings("deprecation") // It is right for ASCII, and only copies.
  static String ascii(byte[] bytes, int at, int length) {
    return new String(bytes, 0, at, length);
  }

  @SuppressWarnings("deprecation") // It is right for Latin-1, and only copies.
  static void putLatin1(String text, byte[] bytes, int at) {
    text.getBytes(0, text.length(), bytes, at);
  }
}
