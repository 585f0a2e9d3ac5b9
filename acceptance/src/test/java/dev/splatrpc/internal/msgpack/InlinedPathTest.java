package dev.splatrpc.internal.msgpack;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.Limit;
import dev.splatrpc.RpcException;
import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.internal.bind.MethodSignature;
import dev.splatrpc.internal.message.Slice;
import dev.splatrpc.internal.message.Syntax;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.Names;
import dev.splatrpc.spi.Containers;
import dev.splatrpc.wire.Specimens;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The inlined path gives the bytes, values, errors and charges that the general path does. */
class InlinedPathTest {
  private static final int VALUES = Integer.getInteger("inlined.values", 60);
  private static final int DAMAGES = 40;

  /** Null, gaps, a spelled-out name, a record's mark, numbers in other forms and odd values. */
  private static final List<byte[]> INSERTS =
      Stream.of(
              "c0 d40301 d40302 d403ff d40300a16101 d40200 90 80 0d a0 a1ff c40161 ca3f800000 ca7fc00000 cfffffffffffffffff d40131 d6ff00000001 dc0000 dd7fffffff c1"
                  .split(" "))
          .map(HexFormat.of()::parseHex)
          .toList();

  private final Numbering numbering = new Numbering();
  private final Random random = new Random(Long.getLong("inlined.seed", 1));
  private Syntax syntax = new PackSyntax(Limits.DEFAULTS);

  static Stream<Arguments> types() {
    return Stream.of(Specimens.class.getDeclaredMethods())
        // A reader cannot go on after a codec has caught an error from the middle of a value.
        .filter(method -> !method.getName().equals("careful"))
        .sorted(Comparator.comparing(Method::getName))
        .map(method -> Arguments.of(method.getGenericReturnType(), resultOf(method.getName())));
  }

  /** Returns a generated codec, which only its own package can name. */
  private static Codec<Object> resultOf(String method) {
    try {
      Field signature =
          Class.forName(Specimens.class.getName() + "Wire")
              .getDeclaredField(method.toUpperCase(Locale.ROOT));
      signature.setAccessible(true);
      return Containers.cast(((MethodSignature<?>) signature.get(null)).result());
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(method, e);
    }
  }

  private byte[] write(boolean inlined, Codec<Object> codec, Object value) {
    PackWriter out =
        inlined
            ? new InlineWriter(syntax, numbering, 0, 1)
            : new CompactWriter(syntax, numbering, 0, 1);
    out.value(codec, value);
    Slice written = (Slice) out.finish();
    return Arrays.copyOf(written.bytes, written.length);
  }

  private String writing(boolean inlined, Codec<Object> codec, Object value) {
    try {
      return HexFormat.of().formatHex(write(inlined, codec, value));
    } catch (CodecException | RpcException e) {
      return e.toString();
    }
  }

  /**
   * Returns what was read, written again so that arrays compare, and its cost; or else the error.
   */
  private String reading(boolean inlined, Codec<Object> codec, byte[] bytes, boolean isRequest) {
    CompactReader in =
        inlined
            ? new InlineReader(syntax, numbering.table, bytes, 0, bytes.length, 1)
            : new CompactReader(syntax, numbering.table, bytes, 0, bytes.length, 1);
    in.isRequest = isRequest;
    try {
      Object value = in.next(codec);
      in.finish();
      return writing(false, codec, value) + " for " + in.spent();
    } catch (IllegalArgumentException e) {
      return e + " at " + in.pathOf(e, 0);
    } catch (RpcException e) {
      return e.toString();
    }
  }

  private void assertReadAlike(Codec<Object> codec, byte[] bytes) {
    boolean isRequest = random.nextBoolean();
    assertThat(reading(true, codec, bytes, isRequest))
        .as(() -> HexFormat.of().formatHex(bytes))
        .isEqualTo(reading(false, codec, bytes, isRequest));
  }

  private byte[] damaged(byte[] bytes) {
    int at = random.nextInt(bytes.length);
    byte[] insert =
        switch (random.nextInt(4)) {
          case 0 -> new byte[] {(byte) (bytes[at] + random.nextInt(-2, 3))};
          case 1 -> new byte[random.nextInt(2)];
          default -> INSERTS.get(random.nextInt(INSERTS.size()));
        };
    // Often the whole of a short string or a gap is replaced, so that the rest still lines up.
    int whole =
        (bytes[at] & 0xe0) == 0xa0 ? 1 + (bytes[at] & 0x1f) : bytes[at] == (byte) 0xd4 ? 3 : 1;
    int rest = Math.min(bytes.length, at + (random.nextBoolean() ? whole : random.nextInt(2)));
    return ByteBuffer.allocate(at + insert.length + bytes.length - rest)
        .put(bytes, 0, at)
        .put(insert)
        .put(bytes, rest, bytes.length - rest)
        .array();
  }

  @ParameterizedTest
  @MethodSource("types")
  void validValuesNeverLeaveTheInlinedPath(Type type, Codec<Object> codec) {
    for (int i = 0; i < VALUES; i++) {
      Object value = new RandomValues(random, false).of(type);
      byte[] bytes = write(false, codec, value);
      assertThat(write(true, codec, value)).isEqualTo(bytes);
      assertReadAlike(codec, bytes);
      Specimens.Point.MAKERS.clear();
      assertThat(reading(true, codec, bytes, true))
          .startsWith(HexFormat.of().formatHex(bytes) + " for ");
      assertThat(Specimens.Point.MAKERS).isSubsetOf("unpack");
    }
  }

  @ParameterizedTest
  @MethodSource("types")
  void valuesThatCannotBeWrittenFailAlike(Type type, Codec<Object> codec) {
    for (int i = 0; i < VALUES; i++) {
      Object value = new RandomValues(random, true).of(type);
      assertThat(writing(true, codec, value)).isEqualTo(writing(false, codec, value));
    }
  }

  @ParameterizedTest
  @MethodSource("types")
  void damagedBytesAreReadOrRefusedAlike(Type type, Codec<Object> codec) {
    for (int i = 0; i < VALUES; i++) {
      byte[] bytes = write(false, codec, new RandomValues(random, false).of(type));
      for (int j = 0; j < DAMAGES; j++) {
        assertReadAlike(codec, damaged(bytes));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("types")
  void limitsHoldAlike(Type type, Codec<Object> codec) {
    for (int i = 0; i < VALUES; i++) {
      syntax = new PackSyntax(Limits.DEFAULTS);
      Object value = new RandomValues(random, false).of(type);
      byte[] bytes = write(false, codec, value);
      syntax = new PackSyntax(Limits.DEFAULTS.with(Limit.DEPTH, random.nextInt(1, 9)));
      assertReadAlike(codec, bytes);
      assertThat(writing(true, codec, value)).isEqualTo(writing(false, codec, value));
      // One byte too few, or just enough for the value and the shortest envelope.
      int room = Math.max(1, bytes.length + (random.nextBoolean() ? -1 : 3));
      syntax = new PackSyntax(Limits.DEFAULTS.with(Limit.MESSAGE_BYTES, room));
      assertThat(writing(true, codec, value)).isEqualTo(writing(false, codec, value));
    }
  }

  @Test
  void recordsAreWrittenAsMapsOnceTheirNamesGetNoNumber() {
    for (int i = 0; i <= NameTable.MAX_ENTRIES; i++) {
      numbering.of(new Names(List.of("n" + i)));
    }
    assertWrittenAndReadAlike(PackSyntax.FIXMAP);
  }

  @Test
  void aCodecThatCatchesExceptionsSeesThoseOfTheGeneralPath() {
    Codec<Object> codec = resultOf("careful");
    Specimens.Point point = new Specimens.Point(0x55, 0, 0, true, "", Specimens.Colour.RED);
    String hex =
        writing(
            true,
            codec,
            new Specimens.Careful(new Specimens.Attempt<>(Optional.of(point), ""), ""));
    byte[] unlucky = HexFormat.of().parseHex(hex.replace("55", "0d"));
    assertThat(reading(true, codec, unlucky, true))
        .contains(HexFormat.of().formatHex("13 is unlucky".getBytes(UTF_8)));
    assertReadAlike(codec, unlucky);
  }

  @Test
  void aNumberMayTakeTwoBytes() {
    for (int i = 0; i < 300; i++) {
      numbering.of(new Names(List.of("n" + i)));
    }
    assertWrittenAndReadAlike(PackSyntax.FIXARRAY);
  }

  private void assertWrittenAndReadAlike(int form) {
    Codec<Object> codec = resultOf("containers");
    for (int i = 0; i < VALUES; i++) {
      Object value = new RandomValues(random, false).of(Specimens.Containers.class);
      byte[] bytes = write(true, codec, value);
      assertThat(bytes).isEqualTo(write(false, codec, value));
      assertThat(bytes[0] & 0xf0).isEqualTo(form);
      assertReadAlike(codec, bytes);
    }
  }
}
