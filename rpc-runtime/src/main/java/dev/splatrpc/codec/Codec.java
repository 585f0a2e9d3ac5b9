package dev.splatrpc.codec;

/**
 * Reads and writes one Java type. The processor writes codecs for the types of a service; write
 * your own, and name it in {@code @RpcCodec}, to choose a type's wire form.
 *
 * <p>A codec is shared between threads. It never sees null, which is handled for it. To refuse a
 * value, throw {@link CodecException}: the error will give the value's path.
 */
public interface Codec<T> {
  /** Reads exactly one value. */
  T read(ValueReader in);

  /** Writes exactly one value. */
  void write(ValueWriter out, T value);
}
