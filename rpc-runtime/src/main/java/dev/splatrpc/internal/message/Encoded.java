package dev.splatrpc.internal.message;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of one frame. A large payload is not copied into its envelope: it stays where it was
 * written until a transport takes it.
 */
public final class Encoded {
  /** Takes a range of bytes. */
  public interface Target {
    void write(byte[] bytes, int offset, int length);
  }

  private final byte[] own;
  private final int length;
  private final @Nullable Slice payload;

  /** Where in its own bytes the payload belongs. */
  private final int gap;

  public Encoded(byte[] own, int ownLength, @Nullable Slice payload, int gap) {
    this.own = own;
    this.length = ownLength + Slice.sizeOf(payload);
    this.payload = payload;
    this.gap = gap;
  }

  /** Returns a frame of bytes that are ready to send. */
  public static Encoded of(byte[] bytes) {
    return new Encoded(bytes, bytes.length, null, 0);
  }

  /** Returns the memory that the frame keeps, which includes the unused ends of its arrays. */
  public long footprint() {
    return (long) own.length + Slice.footprintOf(payload);
  }

  public int length() {
    return length;
  }

  /** Hands over the bytes from {@code from} up to {@code to}, in order. */
  public void copy(int from, int to, Target target) {
    if (payload == null) {
      target.write(own, from, to - from);
      return;
    }
    int after = gap + payload.length;
    copy(own, 0, from, Math.min(to, gap), target);
    copy(payload.bytes, payload.offset - gap, Math.max(from, gap), Math.min(to, after), target);
    copy(own, -payload.length, Math.max(from, after), to, target);
  }

  private static void copy(byte[] bytes, int shift, int from, int to, Target target) {
    if (from < to) {
      target.write(bytes, from + shift, to - from);
    }
  }

  public byte[] toArray() {
    ByteBuffer whole = ByteBuffer.allocate(length);
    copy(0, length, whole::put);
    return whole.array();
  }
}
