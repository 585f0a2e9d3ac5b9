package dev.splatrpc.internal.msgpack;

import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.codec.Codecs;
import dev.splatrpc.internal.message.Format;
import dev.splatrpc.internal.message.Frame;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.Meter;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.msgpack.core.MessageBufferPacker;
import org.msgpack.core.MessagePack;
import org.msgpack.value.Value;
import org.msgpack.value.ValueFactory;

/** Our MessagePack, against msgpack-core's. */
class MessagePackTest {
  private static final Format FORMAT = new CompactFormat(Limits.DEFAULTS);

  @Provide
  Arbitrary<Object> values() {
    Arbitrary<Integer> sizes = Arbitraries.of(0, 15, 16, 31, 32, 255, 256, 65_535, 65_536);
    Arbitrary<Object> scalars =
        Arbitraries.oneOf(
            Arbitraries.of(true, false, new BigInteger("18446744073709551615")),
            Combinators.combine(
                    Arbitraries.integers().between(0, 63),
                    Arbitraries.longs().between(-1, 1),
                    Arbitraries.of(1L, -1L))
                .as((bit, near, sign) -> sign * (1L << bit) + near),
            Arbitraries.doubles(),
            Arbitraries.strings().ofMaxLength(40),
            sizes.map("x"::repeat),
            sizes.map(byte[]::new),
            sizes.map(size -> Collections.nCopies(size, 1L)));
    return Arbitraries.recursive(
        () -> scalars,
        inner ->
            Arbitraries.oneOf(
                inner,
                inner.injectNull(0.1).list().ofMaxSize(3),
                Arbitraries.maps(Arbitraries.strings().ofMaxLength(3), inner).ofMaxSize(17)),
        0,
        2);
  }

  @Property(seed = "1", tries = 300)
  void writesTheSameBytesAndReadsThemBack(@ForAll("values") Object value) throws IOException {
    byte[] theirs;
    try (MessageBufferPacker packer = MessagePack.newDefaultBufferPacker()) {
      packer.packArrayHeader(3).packInt(1).packInt(1).packValue(convert(value));
      theirs = packer.toByteArray();
    }
    assertThat(
            FORMAT
                .encode(Frame.of(new Message.Result(1L, FORMAT.payload(Codecs.OBJECT, value))))
                .toArray())
        .isEqualTo(theirs);
    // In a batch, where the value must also be walked over.
    byte[] batch =
        ByteBuffer.allocate(1 + 2 * theirs.length).put((byte) 0x92).put(theirs).put(theirs).array();
    assertThat(
            convert(
                ((Message.Result) FORMAT.decode(batch, Meter.NONE).messages().get(1))
                    .value()
                    .read(Codecs.OBJECT, Meter.NONE)))
        .isEqualTo(convert(value));
  }

  private static Value convert(Object value) {
    if (value instanceof Map<?, ?> map) {
      return ValueFactory.newMap(
          map.entrySet().stream()
              .flatMap(entry -> Stream.of(convert(entry.getKey()), convert(entry.getValue())))
              .toArray(Value[]::new));
    } else if (value instanceof List<?> list) {
      return ValueFactory.newArray(list.stream().map(MessagePackTest::convert).toList());
    } else if (value instanceof Double real) {
      return ValueFactory.newFloat(real);
    } else if (value instanceof Number whole) {
      return ValueFactory.newInteger(new BigInteger(whole.toString()));
    } else if (value instanceof byte[] bytes) {
      return ValueFactory.newBinary(bytes);
    } else if (value instanceof Boolean flag) {
      return ValueFactory.newBoolean(flag);
    }
    return value == null ? ValueFactory.newNil() : ValueFactory.newString((String) value);
  }

  @Example
  void aDeclaredLengthIsNotBelieved() {
    for (int head : new int[] {0xc6, 0xc9, 0xdb, 0xdd, 0xdf}) {
      Message message =
          FORMAT
              .decode(
                  new byte[] {(byte) 0x91, (byte) 0x93, 1, 1, (byte) head, 0x7f, -1, -1, -1},
                  Meter.NONE)
              .messages()
              .get(0);
      assertThat(((Message.Invalid) message).error()).hasMessageContaining("cut short");
    }
  }
}
