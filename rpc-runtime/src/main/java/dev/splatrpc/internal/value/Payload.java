package dev.splatrpc.internal.value;

import dev.splatrpc.RpcException;
import dev.splatrpc.codec.Codec;

/** One value of a message, kept encoded until a thread that knows its type reads it. */
public interface Payload {
  /** Returns a new reader at the start of the value. */
  AbstractReader open();

  /** Reads the whole value. */
  default <T> T read(Codec<T> codec) {
    AbstractReader in = open();
    T value = in.next(codec);
    in.finish();
    return value;
  }

  /** Throws the {@link RpcException} for a value that is malformed or past a limit. */
  default void check() {
    AbstractReader in = open();
    in.skipValue();
    in.finish();
  }
}
