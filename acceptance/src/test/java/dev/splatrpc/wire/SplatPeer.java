package dev.splatrpc.wire;

import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.testing.FakeServer;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.msgpack.core.MessageBufferPacker;
import org.msgpack.core.MessagePack;
import org.msgpack.core.MessageUnpacker;
import org.msgpack.value.ExtensionValue;
import org.msgpack.value.Value;

/**
 * Either end of a {@code splat://} connection, as docs/wire.md describes it. It shares no code with
 * the runtime, and holds the other end to the page's bounds. Records come back as maps, method
 * numbers as names, and integers as longs.
 */
public final class SplatPeer implements AutoCloseable {
  /** In a record, comes before a key and its value. */
  static final Raw KEYED = gap(0);

  private static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();
  private static final int MAGIC = 0xC153504C;

  /** The definitions that the other end has sent. */
  final List<List<String>> heard = new ArrayList<>();

  private final Socket socket;
  private final DataInputStream in;
  private int heardBytes;
  private int defined;
  private byte[] lastFrame = {};

  /** Bytes to send as they are. */
  public record Raw(String hex) {}

  /** A map in which a key may be repeated. */
  record Entries(List<Object> keysAndValues) {}

  private SplatPeer(Socket socket) throws IOException {
    this.socket = socket;
    socket.setSoTimeout(20_000);
    socket.setTcpNoDelay(true);
    in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
  }

  public static SplatPeer connect(int port) throws IOException {
    return connect(port, 2, 2);
  }

  static SplatPeer connect(int port, int offered, int expected) throws IOException {
    SplatPeer peer = new SplatPeer(new Socket(InetAddress.getLoopbackAddress(), port));
    peer.greet(offered);
    peer.expectGreeting(expected);
    return peer;
  }

  static SplatPeer accept(FakeServer server, int version) throws IOException {
    SplatPeer peer = acceptSilently(server);
    peer.greet(version);
    return peer;
  }

  /** Leaves the client waiting for {@link #greet}. */
  static SplatPeer acceptSilently(FakeServer server) throws IOException {
    SplatPeer peer = new SplatPeer(server.accept().socket);
    peer.expectGreeting(2);
    return peer;
  }

  void greet(int version) throws IOException {
    write(ByteBuffer.allocate(5).putInt(MAGIC).put((byte) version).array());
  }

  private void expectGreeting(int version) throws IOException {
    assertThat(in.readInt()).isEqualTo(MAGIC);
    assertThat(in.read()).isEqualTo(version);
  }

  static List<Object> list(Object... items) {
    return Arrays.asList(items);
  }

  static Map<String, Object> map(Object... keysAndValues) {
    Map<String, Object> map = new LinkedHashMap<>();
    for (int i = 0; i < keysAndValues.length; i += 2) {
      map.put((String) keysAndValues[i], keysAndValues[i + 1]);
    }
    return map;
  }

  static List<Object> record(int number, Object... items) {
    List<Object> record = new ArrayList<>(list(items));
    record.add(
        0,
        new Raw(
            number < 256
                ? "D4 02 %02X".formatted(number)
                : "D5 02 %02X %02X".formatted(number >> 8, number & 255)));
    return record;
  }

  static Raw gap(int members) {
    return new Raw("D4 03 %02X".formatted(members));
  }

  static List<Object> request(Object id, Object method, Object params) {
    return list(0, id, method, null, params);
  }

  /** Sends a definition, and returns its number. */
  int define(String... names) throws IOException {
    return define(List.of(names));
  }

  int define(List<?> names) throws IOException {
    return define(new Raw(HEX.formatHex(pack(names))));
  }

  int define(Raw body) throws IOException {
    write(framed(0x8000_0000, pack(body)));
    return defined++;
  }

  void send(Object value) throws IOException {
    write(framed(0, pack(value)));
  }

  void write(String hex) throws IOException {
    write(HEX.parseHex(hex));
  }

  private void write(byte[] bytes) throws IOException {
    socket.getOutputStream().write(bytes);
  }

  String readHex(int count) throws IOException {
    return HEX.formatHex(in.readNBytes(count));
  }

  /** Reads a message or a batch of version 2. */
  List<Object> read() throws IOException {
    @SuppressWarnings("unchecked")
    List<Object> frame = (List<Object>) readValue();
    for (Object message : frame.get(0) instanceof List ? frame : list(frame)) {
      @SuppressWarnings("unchecked")
      List<Object> items = (List<Object>) message;
      if (items.get(0).equals(0L) && items.get(2) instanceof Long number) {
        assertThat(heard.get(number.intValue())).hasSize(1);
        items.set(2, heard.get(number.intValue()).get(0));
      }
    }
    return frame;
  }

  /** Reads the next frame, and the definitions before it. */
  Object readValue() throws IOException {
    int length = in.readInt();
    for (; length < 0; length = in.readInt()) {
      byte[] body = in.readNBytes(length & Integer.MAX_VALUE);
      List<String> names =
          unpack(body).asArrayValue().list().stream()
              .map(name -> name.asStringValue())
              .peek(name -> assertThat(name.asByteArray().length).isLessThan(128))
              .map(name -> name.asString())
              .toList();
      heard.add(names);
      heardBytes += body.length;
      assertThat(names.size()).isLessThanOrEqualTo(255);
      assertThat(body.length).isLessThanOrEqualTo(8192);
      assertThat(heard.size()).isLessThanOrEqualTo(4096);
      assertThat(heardBytes).isLessThanOrEqualTo(262_144);
    }
    lastFrame = in.readNBytes(length);
    return plain(unpack(lastFrame));
  }

  byte[] lastFrame() {
    return lastFrame.clone();
  }

  public List<Object> ask(Object frame) throws IOException {
    send(frame);
    return read();
  }

  List<Object> call(Object method, Object params) throws IOException {
    return ask(request(1, method, params));
  }

  void answer(List<?> request, Object result) throws IOException {
    send(list(1, request.get(1), result));
  }

  static void assertError(Object answer, Long id, int code) {
    assertThat(new ArrayList<Object>((List<?>) answer)).hasSize(5).startsWith(2L, id, (long) code);
  }

  boolean hasEnded() throws IOException {
    return in.read() < 0;
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }

  private static byte[] framed(int flag, byte[] body) {
    return ByteBuffer.allocate(4 + body.length).putInt(flag | body.length).put(body).array();
  }

  static byte[] pack(Object value) throws IOException {
    try (MessageBufferPacker packer = MessagePack.newDefaultBufferPacker()) {
      pack(packer, value);
      return packer.toByteArray();
    }
  }

  private static void pack(MessageBufferPacker packer, Object value) throws IOException {
    if (value instanceof Map<?, ?> map) {
      packer.packMapHeader(map.size());
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        pack(packer, entry.getKey());
        pack(packer, entry.getValue());
      }
    } else if (value instanceof Entries entries) {
      packer.packMapHeader(entries.keysAndValues().size() / 2);
      for (Object item : entries.keysAndValues()) {
        pack(packer, item);
      }
    } else if (value instanceof List<?> list) {
      packer.packArrayHeader(list.size());
      for (Object item : list) {
        pack(packer, item);
      }
    } else if (value instanceof Raw raw) {
      packer.writePayload(HEX.parseHex(raw.hex()));
    } else if (value instanceof Double real) {
      packer.packDouble(real);
    } else if (value instanceof Number whole) {
      packer.packBigInteger(new BigInteger(whole.toString()));
    } else if (value instanceof Boolean flag) {
      packer.packBoolean(flag);
    } else if (value == null) {
      packer.packNil();
    } else {
      packer.packString((String) value);
    }
  }

  private static Value unpack(byte[] bytes) throws IOException {
    try (MessageUnpacker unpacker = MessagePack.newDefaultUnpacker(bytes)) {
      Value value = unpacker.unpackValue();
      assertThat(unpacker.hasNext()).as("bytes after the value").isFalse();
      return value;
    }
  }

  private Object plain(Value value) {
    return switch (value.getValueType()) {
      case NIL -> null;
      case BOOLEAN -> value.asBooleanValue().getBoolean();
      case INTEGER -> value.asIntegerValue().asLong();
      case FLOAT -> value.asFloatValue().toDouble();
      case STRING -> value.asStringValue().asString();
      case ARRAY -> plain(value.asArrayValue().list());
      case MAP -> {
        Map<Object, Object> map = new LinkedHashMap<>();
        value.asMapValue().entrySet().forEach(e -> map.put(plain(e.getKey()), plain(e.getValue())));
        yield map;
      }
      case BINARY, EXTENSION -> throw new AssertionError("unexpected " + value);
    };
  }

  private Object plain(List<Value> array) {
    if (array.isEmpty() || extension(array.get(0), 2) < 0) {
      return new ArrayList<>(array.stream().map(this::plain).toList());
    }
    Iterator<Value> items = array.iterator();
    List<String> names = heard.get(extension(items.next(), 2));
    Map<Object, Object> members = new LinkedHashMap<>();
    for (int next = 0; items.hasNext(); ) {
      Value item = items.next();
      int absent = extension(item, 3);
      if (absent < 0) {
        members.put(names.get(next++), plain(item));
      } else if (absent == 0) {
        members.put(plain(items.next()), plain(items.next()));
      } else {
        next += absent;
      }
    }
    return members;
  }

  private static int extension(Value value, int type) {
    return value instanceof ExtensionValue extension && extension.getType() == type
        ? new BigInteger(1, extension.getData()).intValueExact()
        : -1;
  }
}
