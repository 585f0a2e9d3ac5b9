package dev.splatrpc.internal.msgpack;

import static dev.splatrpc.internal.msgpack.CompactEnvelope.REQUEST;
import static dev.splatrpc.internal.msgpack.CompactEnvelope.RESULT;
import static dev.splatrpc.internal.msgpack.PackSyntax.FIXARRAY;
import static dev.splatrpc.internal.msgpack.PackSyntax.FIXMAP;
import static dev.splatrpc.internal.msgpack.PackSyntax.NIL;
import static dev.splatrpc.internal.msgpack.PackSyntax.UINT32;
import static dev.splatrpc.internal.msgpack.PackSyntax.UINT8;

import dev.splatrpc.codec.ValueReader.Kind;
import dev.splatrpc.internal.message.Encoded;
import dev.splatrpc.internal.message.EnvelopeWriter;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.message.Slice;
import dev.splatrpc.internal.message.Syntax;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A short cut for the two commonest frames, which need no reader and no writer: a lone request with
 * no metadata, and a lone result. For any other it returns null, and {@link CompactEnvelope} takes
 * over.
 */
final class PlainEnvelope {
  private static final byte REQUEST_HEAD = (byte) (FIXARRAY | 5);
  private static final byte RESULT_HEAD = (byte) (FIXARRAY | 3);
  private static final int ID_AT = 2;
  private static final int MAX_BYTES = 13;

  private PlainEnvelope() {}

  static @Nullable Encoded write(Message message, Numbering numbering) {
    if (!(message.id() instanceof Long id && id == id.intValue() && id >= 0)
        || !(message.payload() instanceof Slice payload)) {
      return null;
    }
    int copied = EnvelopeWriter.copiedBytes(payload);
    byte[] bytes = new byte[MAX_BYTES + copied];
    int at = put(bytes, ID_AT, id.intValue());
    if (message instanceof Message.Request request) {
      int method = numbering.of(request.method());
      if (method == Numbering.NONE || !request.metadata().isEmpty()) {
        return null;
      }
      bytes[0] = REQUEST_HEAD;
      bytes[1] = REQUEST;
      at = put(bytes, at, method);
      bytes[at++] = (byte) NIL;
    } else {
      bytes[0] = RESULT_HEAD;
      bytes[1] = RESULT;
    }
    System.arraycopy(payload.bytes, payload.offset, bytes, at, copied);
    return new Encoded(bytes, at + copied, copied == 0 ? payload : null, at);
  }

  /** Writes a number in its shortest form, and returns where it ends. */
  private static int put(byte[] bytes, int at, int number) {
    if (number < FIXMAP) {
      bytes[at] = (byte) number;
      return at + 1;
    }
    int form = number < 1 << Byte.SIZE ? 0 : number < 1 << Short.SIZE ? 1 : 2;
    bytes[at] = (byte) (UINT8 + form);
    Words.append(bytes, at + 1, 1 << form, number);
    return at + 1 + (1 << form);
  }

  static @Nullable Message read(byte[] bytes, Syntax syntax, NameTable table) {
    int at = pass(bytes, ID_AT);
    if (at >= bytes.length) {
      return null;
    } else if (bytes[0] == RESULT_HEAD && bytes[1] == RESULT) {
      return new Message.Result(numberAt(bytes, ID_AT), rest(bytes, at, syntax));
    }
    int meta = pass(bytes, at);
    boolean plain =
        bytes[0] == REQUEST_HEAD
            && bytes[1] == REQUEST
            && meta < bytes.length - 1
            && bytes[meta] == (byte) NIL
            && startsParams(bytes[meta + 1]);
    return plain
        ? new Message.Request(
            numberAt(bytes, ID_AT),
            table.get(numberAt(bytes, at)).method(),
            rest(bytes, meta + 1, syntax),
            Map.of())
        : null;
  }

  private static boolean startsParams(byte head) {
    Kind kind = PackScanner.KINDS[head & 0xff];
    return kind == Kind.LIST || kind == Kind.MAP;
  }

  private static Slice rest(byte[] bytes, int from, Syntax syntax) {
    return new Slice(syntax, bytes, from, bytes.length - from);
  }

  /** Returns where an unsigned number ends. If none starts here, that is not within the bytes. */
  private static int pass(byte[] bytes, int at) {
    int head = at < bytes.length ? bytes[at] & 0xff : NIL;
    if (head < FIXMAP) {
      return at + 1;
    }
    return head >= UINT8 && head <= UINT32 ? at + 1 + (1 << (head - UINT8)) : bytes.length;
  }

  private static long numberAt(byte[] bytes, int at) {
    return bytes[at] >= 0 ? bytes[at] : Words.get(bytes, at + 1, 1 << (bytes[at] & 3));
  }
}
