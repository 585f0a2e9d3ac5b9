package dev.splatrpc.internal.msgpack;

import dev.splatrpc.RpcException;
import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.codec.ValueReader.Kind;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.message.Slice;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.Meter;
import dev.splatrpc.internal.value.Payload;
import dev.splatrpc.internal.value.Texts;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One message of {@code splat://}.
 *
 * <pre>
 *   [0, id, method, meta, params]
 *   [1, id, result]
 *   [2, id, code, message, data]
 * </pre>
 */
final class CompactEnvelope {
  static final int REQUEST = 0;
  static final int RESULT = 1;
  private static final int FAILURE = 2;
  private static final Codec<Map<String, String>> METADATA = Codecs.map(Codecs.STRING);

  private final PackReader in;
  private Object id = Message.NULL_ID;
  private boolean isRequest;

  CompactEnvelope(PackReader in) {
    this.in = in;
  }

  static void write(PackWriter out, Message message, Numbering numbering) {
    out.beginList();
    if (message instanceof Message.Request request) {
      start(out, REQUEST, request.id());
      int method = numbering.of(request.method());
      if (method == Numbering.NONE) {
        out.value(request.method());
      } else {
        out.value(method);
      }
      if (request.metadata().isEmpty()) {
        out.nullValue();
      } else {
        METADATA.write(out, request.metadata());
      }
      last(out, request.params());
    } else if (message instanceof Message.Result result) {
      start(out, RESULT, result.id());
      last(out, result.value());
    } else if (message instanceof Message.Failure failure) {
      start(out, FAILURE, failure.id());
      out.value(failure.code());
      out.value(failure.writableMessage());
      last(out, failure.data());
    }
    out.endList();
  }

  private static void start(PackWriter out, int kind, @Nullable Object id) {
    out.value(kind);
    if (id instanceof Long number) {
      out.value(number.longValue());
    } else {
      out.nullValue();
    }
  }

  private static void last(PackWriter out, @Nullable Payload payload) {
    if (payload == null) {
      out.nullValue();
    } else {
      out.splice(payload);
    }
  }

  /** Reads a message, or passes over whatever stands in its place. */
  Message read(NameTable table, Meter meter) {
    int start = in.position;
    int depth = in.depth();
    try {
      return readParts(table, meter);
    } catch (CodecException e) {
      in.backTo(start, depth);
      in.skipValue();
      return Message.Invalid.request(id, Texts.describe(e), !isRequest);
    }
  }

  /** Reads as much of a message as it can, to find whom an error is for. */
  Message salvage(RpcException error) {
    try {
      readStart();
    } catch (RpcException | CodecException cutShort) {
      // What was found before the cut is all there is.
    }
    return new Message.Invalid(id, error, !isRequest);
  }

  /** Returns the kind of message. */
  private long readStart() {
    in.beginList();
    long kind = next().nextLong();
    isRequest = kind == REQUEST;
    if (!skipNull()) {
      id = in.nextLong();
    }
    return kind;
  }

  private Message readParts(NameTable table, Meter meter) {
    long kind = readStart();
    Message message;
    if (kind == REQUEST) {
      message = readRequest(table, meter);
    } else if (kind == RESULT) {
      message = new Message.Result(id, next().defer());
    } else if (kind == FAILURE) {
      message =
          new Message.Failure(
              id, next().nextInt(), next().nextString(), skipNull() ? null : in.defer());
    } else {
      throw new CodecException("no message is of the kind " + kind);
    }
    if (in.nextItem()) {
      throw new CodecException("the message has too many parts");
    }
    return message;
  }

  private Message readRequest(NameTable table, Meter meter) {
    String method =
        next().shape() == Kind.STRING ? in.nextString() : table.get(in.nextLong()).method();
    Payload meta = skipNull() ? null : in.defer();
    Payload params = null;
    if (!skipNull()) {
      if (in.shape() != Kind.MAP && in.shape() != Kind.LIST) {
        throw new CodecException("'params' must be an array or an object");
      }
      params = in.defer();
    }
    if (Slice.sizeOf(meta) > Limits.METADATA_BYTES) {
      return new Message.Invalid(id, Limits.metadataExceeded(), false);
    }
    return new Message.Request(
        id instanceof Long ? id : null,
        method,
        params,
        meta == null ? Map.of() : entries(meta, meter));
  }

  /** A record would let a few bytes stand for far more metadata than the limit allows. */
  private static Map<String, String> entries(Payload meta, Meter meter) {
    try {
      return ((Slice) meta).in(Definition.SYNTAX).read(METADATA, meter);
    } catch (CodecException e) {
      throw new CodecException("'meta' must map names to strings", e);
    }
  }

  private PackReader next() {
    if (!in.nextItem()) {
      throw new CodecException("the message has too few parts");
    }
    return in;
  }

  /** Moves to the next part, and consumes it if it is nil. */
  private boolean skipNull() {
    boolean isNull = next().isNull();
    if (isNull) {
      in.nextNull();
    }
    return isNull;
  }
}
