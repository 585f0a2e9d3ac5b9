package dev.splatrpc.benchmarks;

import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.MessageLite;
import com.google.protobuf.Parser;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.rsocket.Payload;
import io.rsocket.util.ByteBufPayload;
import java.io.IOException;
import java.io.UncheckedIOException;

/**
 * Protobuf messages as RSocket's payloads, in pooled buffers. RSocket has no methods, so a first
 * byte names one, which costs less than routing metadata would.
 */
final class Payloads {
  private static final int SCRATCH_BYTES = 64 << 10;

  /** Protobuf is quicker on an array than on a direct buffer, by more than a small copy costs. */
  private static final ThreadLocal<byte[]> SCRATCH =
      ThreadLocal.withInitial(() -> new byte[SCRATCH_BYTES]);

  private Payloads() {}

  static Payload write(int method, MessageLite message) {
    int size = message.getSerializedSize();
    ByteBuf data = ByteBufAllocator.DEFAULT.ioBuffer(1 + size).writeByte(method);
    try {
      if (size <= SCRATCH_BYTES) {
        byte[] scratch = SCRATCH.get();
        message.writeTo(CodedOutputStream.newInstance(scratch, 0, size));
        data.writeBytes(scratch, 0, size);
      } else {
        CodedOutputStream out = CodedOutputStream.newInstance(data.nioBuffer(1, size));
        message.writeTo(out);
        out.flush();
        data.writerIndex(1 + size);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return ByteBufPayload.create(data);
  }

  static int method(Payload payload) {
    ByteBuf data = payload.data();
    return data.getByte(data.readerIndex());
  }

  /** Parses a payload, and releases it. */
  static <T> T read(Payload payload, Parser<T> parser) {
    ByteBuf data = payload.data();
    int start = data.readerIndex() + 1;
    int size = data.readableBytes() - 1;
    try {
      if (size > SCRATCH_BYTES) {
        return parser.parseFrom(data.nioBuffer(start, size));
      }
      byte[] scratch = SCRATCH.get();
      data.getBytes(start, scratch, 0, size);
      return parser.parseFrom(scratch, 0, size);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      payload.release();
    }
  }
}
