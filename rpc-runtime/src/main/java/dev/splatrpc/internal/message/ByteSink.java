package dev.splatrpc.internal.message;

import dev.splatrpc.Limit;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.Meter;
import java.io.OutputStream;
import java.util.Arrays;

/** A growing array of bytes that refuses to pass the limit on a message. */
public final class ByteSink extends OutputStream {
  private static final int CHARGED_FROM_BYTES = 16 << 10;

  private final Limits limits;
  private final int limit;
  public byte[] bytes;
  public int size;
  Meter meter = Meter.NONE;

  public ByteSink(Limits limits, int sizeHint) {
    this.limits = limits;
    this.limit = limits.getInt(Limit.MESSAGE_BYTES);
    this.bytes = new byte[Math.min(limit, Math.max(sizeHint, 16))];
  }

  /** Makes room for {@code count} more bytes, and returns the array. */
  public byte[] reserve(int count) {
    if (count > bytes.length - size) {
      grow((long) size + count);
    }
    return bytes;
  }

  private void grow(long needed) {
    if (needed > limit) {
      throw limits.exceeded(Limit.MESSAGE_BYTES);
    }
    // One large value pays for this copy by itself, so it gets no more room than it needs.
    long doubled = needed - size > bytes.length ? 0 : 2L * bytes.length;
    int capacity = (int) Math.min(limit, Math.max(needed + 32, doubled));
    if (capacity >= CHARGED_FROM_BYTES) {
      // Half as much again, for the old array and the value that is being written.
      meter.charge((capacity - bytes.length) * 3L / 2);
    }
    bytes = Arrays.copyOf(bytes, capacity);
  }

  @Override
  public void write(int b) {
    reserve(1)[size++] = (byte) b;
  }

  @Override
  public void write(byte[] source, int offset, int length) {
    System.arraycopy(source, offset, reserve(length), size, length);
    size += length;
  }

  @Override
  public void write(byte[] source) {
    write(source, 0, source.length);
  }

  public void writeAscii(String text) {
    byte[] target = reserve(text.length());
    for (int i = 0; i < text.length(); i++) {
      target[size + i] = (byte) text.charAt(i);
    }
    size += text.length();
  }
}
