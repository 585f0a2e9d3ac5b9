package dev.splatrpc.internal.value;

import dev.splatrpc.RpcException;
import dev.splatrpc.codec.Codec;

/** One value of a message, kept encoded until a thread that knows its type reads it. */
public interface Payload {
  /** Returns a new reader at the start of the value, which charges what is built from it. */
  AbstractReader open(Meter meter);

  /** Returns a reader that is not charged: to skip the value, or because it is ours. */
  default AbstractReader open() {
    return open(Meter.NONE);
  }

  /** Reads the whole value. */
  default <T> T read(Codec<T> codec, Meter meter) {
    AbstractReader in = open(meter);
    T value = in.next(codec);
    in.finish();
    return value;
  }

  /** Throws the {@link RpcException} for a value that is malformed or past a limit. */
  default void check(Meter meter) {
    AbstractReader in = open(meter);
    in.skipValue();
    in.finish();
  }
}
