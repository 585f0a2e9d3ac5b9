package dev.splatrpc.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.splatrpc.internal.message.Frame;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.message.Slice;
import dev.splatrpc.internal.msgpack.PackSyntax;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.Payload;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Takes any bytes as a run of choices, and makes of them a valid connection of version 2, and the
 * same frames with plain maps. It uses none of the runtime's writers, so it has forms that they
 * never write.
 */
final class Twins {
  private static final PackSyntax PLAIN = new PackSyntax(Limits.DEFAULTS);
  private static final List<String> NAMES = List.of("a", "b", "c", "d", "e", "é", "n".repeat(127));
  private static final int MAX_CHOICES = 200;
  private static final int MAX_DEPTH = 4;
  private static final byte[] NIL = bytes(0xc0);

  /** One value, in version 2 and with plain maps. */
  private static final class Value {
    final byte[] compact;
    final byte[] plain;

    Value(byte[] compact, byte[] plain) {
      this.compact = compact;
      this.plain = plain;
    }

    Value(byte[] both) {
      this(both, both);
    }

    Payload payload() {
      return new Slice(PLAIN, plain, 0, plain.length);
    }
  }

  final List<Frame> frames = new ArrayList<>();
  private final ByteArrayOutputStream stream = new ByteArrayOutputStream();
  private final List<List<String>> definitions = new ArrayList<>();
  private final ByteBuffer choices;

  Twins(byte[] bytes) {
    choices = ByteBuffer.wrap(bytes, 0, Math.min(bytes.length, MAX_CHOICES));
    while (choices.hasRemaining()) {
      boolean batch = pick(4) == 3;
      List<Message> messages = new ArrayList<>();
      List<byte[]> envelopes = new ArrayList<>();
      for (int left = batch ? 1 + pick(3) : 1; left > 0; left--) {
        envelopes.add(message(messages));
      }
      send(0, batch ? array(envelopes) : envelopes.get(0));
      frames.add(new Frame(messages, batch));
    }
  }

  /** Returns what follows the preamble. */
  byte[] stream() {
    return stream.toByteArray();
  }

  /** Returns zero once the choices have run out, and that always leads to an end. */
  private int pick(int options) {
    return choices.hasRemaining() ? (choices.get() & 0xff) % options : 0;
  }

  private void send(int flag, byte[] body) {
    stream.writeBytes(ByteBuffer.allocate(Integer.BYTES).putInt(flag | body.length).array());
    stream.writeBytes(body);
  }

  private byte[] message(List<Message> messages) {
    long id = (1L << pick(63)) - 1;
    int kind = pick(4);
    Value value = record(0);
    if (kind == 2) {
      messages.add(new Message.Result(id, value.payload()));
      return array(List.of(number(1), number(id), value.compact));
    } else if (kind == 3) {
      messages.add(new Message.Failure(id, 409, "no", value.payload()));
      return array(List.of(number(2), number(id), number(409), string("no"), value.compact));
    }
    String method = name();
    boolean hasMeta = pick(4) == 3;
    messages.add(
        new Message.Request(
            kind == 0 ? id : null, method, value.payload(), hasMeta ? Map.of("k", "v") : Map.of()));
    return array(
        List.of(
            number(0),
            kind == 0 ? number(id) : NIL,
            pick(2) == 0 ? number(define(List.of(method))) : string(method),
            hasMeta ? map(List.of(string("k"), string("v"))) : NIL,
            value.compact));
  }

  private String name() {
    return NAMES.get(pick(NAMES.size()));
  }

  private int define(List<String> names) {
    send(Integer.MIN_VALUE, array(names.stream().map(Twins::string).toList()));
    definitions.add(names);
    return definitions.size() - 1;
  }

  /** Returns an old definition, or the first names of a node in order, or any names. */
  private int definition() {
    int how = pick(3);
    if (how == 2 && !definitions.isEmpty()) {
      return pick(definitions.size());
    }
    List<String> names = new ArrayList<>();
    for (int size = NAMES.size() - pick(NAMES.size() + 1); names.size() < size; ) {
      names.add(how == 0 ? NAMES.get(names.size()) : name());
    }
    return define(names);
  }

  private Value record(int depth) {
    int number = definition();
    List<String> names = definitions.get(number);
    List<byte[]> items = new ArrayList<>();
    List<byte[]> entries = new ArrayList<>();
    items.add(pick(2) == 0 ? bytes(0xd4, 2, number) : bytes(0xd5, 2, number >> 8, number));
    int slot = 0;
    for (int step; (step = pick(8)) > 0; ) {
      if (step > 1 && slot == names.size()) {
        break;
      } else if (step == 2) {
        int width = 1 + pick(names.size() - slot);
        items.add(bytes(0xd4, 3, width));
        slot += width;
      } else {
        String name = step == 1 ? name() : names.get(slot++);
        if (step == 1) {
          items.addAll(List.of(bytes(0xd4, 3, 0), string(name)));
        }
        Value value = member(name, depth + 1);
        items.add(value.compact);
        entries.addAll(List.of(string(name), value.plain));
      }
    }
    return new Value(array(items), map(entries));
  }

  /** Returns a value that mostly has the type which a node wants under this name. */
  private Value member(String name, int depth) {
    int type = pick(8) == 7 ? pick(NAMES.size()) : NAMES.indexOf(name);
    return switch (depth < MAX_DEPTH ? type : type % 3) {
      case 0, 1 -> new Value(number(pick(256)));
      case 2 -> new Value(string(name()));
      case 3 -> record(depth);
      case 4 -> list(depth);
      case 5 -> {
        String key = name();
        Value inner = member(key, depth + 1);
        yield new Value(
            map(List.of(string(key), inner.compact)), map(List.of(string(key), inner.plain)));
      }
      default -> new Value(NIL);
    };
  }

  private Value list(int depth) {
    List<Value> items = new ArrayList<>();
    for (int left = pick(3); left > 0; left--) {
      items.add(record(depth));
    }
    return new Value(
        array(items.stream().map(item -> item.compact).toList()),
        join(bytes(0x90 | items.size()), items.stream().map(item -> item.plain).toList()));
  }

  private byte[] array(List<byte[]> items) {
    int size = items.size();
    int form = pick(8);
    if (form == 7) {
      return join(bytes(0xdd, 0, 0, size >> 8, size), items);
    }
    return join(form == 6 || size > 15 ? bytes(0xdc, size >> 8, size) : bytes(0x90 | size), items);
  }

  private static byte[] map(List<byte[]> keysAndValues) {
    return join(bytes(0xde, 0, keysAndValues.size() / 2), keysAndValues);
  }

  private static byte[] string(String text) {
    byte[] utf8 = text.getBytes(UTF_8);
    return join(
        utf8.length < 32 ? bytes(0xa0 | utf8.length) : bytes(0xd9, utf8.length), List.of(utf8));
  }

  private static byte[] number(long value) {
    if (value < 1 << 8) {
      return value < 1 << 7 ? bytes((int) value) : bytes(0xcc, (int) value);
    } else if (value < 1 << 16) {
      return bytes(0xcd, (int) value >> 8, (int) value);
    }
    return value < 1L << 32
        ? ByteBuffer.allocate(5).put((byte) 0xce).putInt((int) value).array()
        : ByteBuffer.allocate(9).put((byte) 0xcf).putLong(value).array();
  }

  private static byte[] join(byte[] head, List<byte[]> rest) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    all.writeBytes(head);
    rest.forEach(all::writeBytes);
    return all.toByteArray();
  }

  private static byte[] bytes(int... values) {
    byte[] bytes = new byte[values.length];
    for (int i = 0; i < values.length; i++) {
      bytes[i] = (byte) values[i];
    }
    return bytes;
  }
}
