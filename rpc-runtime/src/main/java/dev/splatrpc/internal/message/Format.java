package dev.splatrpc.internal.message;

import dev.splatrpc.RpcException;
import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.internal.value.AbstractWriter;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.Meter;
import dev.splatrpc.internal.value.Payload;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A way to turn frames and their values into bytes. Implementations are thread-safe. */
public interface Format {
  Limits limits();

  String contentType();

  /** Returns a writer for one value of a message, which will be about {@code sizeHint} bytes. */
  AbstractWriter newWriter(int sizeHint);

  /**
   * Encodes a frame whose payloads came from {@link #newWriter}.
   *
   * @throws RpcException if it is too large
   */
  Encoded encode(Frame frame);

  /**
   * Decodes the envelopes of a frame, and charges what it builds. Whatever is wrong with the frame
   * comes back as a {@link Message.Invalid}.
   */
  Frame decode(byte[] bytes, Meter meter);

  /** Decodes the answer to a frame, on a transport that pairs the two. */
  default Frame decodeReply(byte[] bytes, Frame request, Meter meter) {
    return decode(bytes, meter);
  }

  /** Returns false for a document in this format's syntax that makes no claim to be a message. */
  default boolean isRpc(byte[] bytes) {
    return true;
  }

  /** Refuses a frame that cannot be read whole, under its id if that is in these first bytes. */
  default Frame reject(byte[] prefix, RpcException error) {
    return Frame.invalid(error);
  }

  /** Returns the format in which to answer a request with these headers, named in lower case. */
  default Format forCaller(Map<String, String> headers) {
    return this;
  }

  /** Returns the format in which to read a response with this {@code Server} header. */
  default Format forServer(@Nullable String server) {
    return this;
  }

  /** Returns whether every peer that reads this format takes metadata in a request. */
  default boolean definesMetadata() {
    return false;
  }

  /** Returns whether arguments go by position. */
  default boolean isPositional() {
    return false;
  }

  /** Returns whether the calls of a batch run in turn. */
  default boolean isSequential() {
    return false;
  }

  /** Returns the result of a {@code void} method. */
  default Payload nothing() {
    return payload(Codecs.VOID, null);
  }

  default <T> Payload payload(Codec<T> codec, @Nullable T value) {
    AbstractWriter out = newWriter(0);
    out.value(codec, value);
    return out.finish();
  }

  /** Returns the answer that carries an error. */
  default Message.Failure failure(Object id, RpcException error) {
    Object data = error.data();
    return new Message.Failure(
        id, error.code(), error.getMessage(), data == null ? null : payload(Codecs.OBJECT, data));
  }
}
