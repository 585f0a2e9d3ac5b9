package dev.splatrpc.internal.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.GsonBuilder;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.codec.ValueWriter;
import dev.splatrpc.internal.message.Encoded;
import dev.splatrpc.internal.message.Format;
import dev.splatrpc.internal.message.Frame;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.value.AbstractWriter;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.Numbers;
import java.io.ByteArrayOutputStream;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;

/** The JSON that we write, against Gson's; and our short cuts for numbers, against the long way. */
class JsonTextTest {
  private static final Format FORMAT = new JsonFormat(Limits.DEFAULTS);

  @Provide
  Arbitrary<Object> values() {
    Arbitrary<String> texts =
        Arbitraries.of(
                "a", "\"", "\\", "/", "\n", "\b\f\r\t", "\0\037", "\177", "é", "\u2028", "😀")
            .list()
            .ofMaxSize(6)
            .map(parts -> String.join("", parts));
    Arbitrary<Object> scalars =
        Arbitraries.oneOf(
            Arbitraries.of(true, false, new BigDecimal("1E+400")),
            Combinators.combine(Arbitraries.integers().between(0, 18), Arbitraries.of(-1L, 0L))
                .as((power, near) -> BigDecimal.TEN.pow(power).longValue() + near),
            Arbitraries.longs(),
            Arbitraries.doubles(),
            texts);
    return Arbitraries.recursive(
        () -> scalars,
        inner ->
            Arbitraries.oneOf(
                inner,
                inner.injectNull(0.1).list().ofMaxSize(3),
                Arbitraries.maps(texts, inner).ofMaxSize(3)),
        0,
        5);
  }

  @Property(seed = "1", tries = 1000)
  void writesTheSameText(@ForAll("values") Object value) {
    assertThat(new String(answer(value).toArray(), UTF_8))
        .isEqualTo(envelope(new GsonBuilder().disableHtmlEscaping().create().toJson(value)));
  }

  @Property(seed = "1", tries = 3000)
  void writesFewDecimalsAsJavaDoes(
      @ForAll @LongRange(min = -1_000, max = 200_000_000_000L) long digits,
      @ForAll @IntRange(max = 9) int decimals) {
    double value = BigDecimal.valueOf(digits, decimals).doubleValue();

    assertThat(new String(answer(value).toArray(), UTF_8))
        .isEqualTo(envelope(Double.toString(value)));
  }

  @Example
  void escapesHalfASurrogatePair() {
    assertThat(new String(answer("\ud83d-\ude00").toArray(), UTF_8))
        .isEqualTo(envelope("\"\\ud83d-\\ude00\""));
  }

  @Example
  void aLargeFrameCanBeTakenInTwoPiecesCutAnywhere() {
    String text = "0123456789".repeat(100);
    Encoded frame = answer(text);
    for (int cut = 0; cut <= frame.length(); cut++) {
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      frame.copy(0, cut, out::write);
      frame.copy(cut, frame.length(), out::write);
      assertThat(out.toString(UTF_8)).isEqualTo(envelope('"' + text + '"'));
    }
  }

  @Example
  void aFaultyCodecCannotMakeMalformedText() {
    List<Consumer<ValueWriter>> faults =
        List.of(
            out -> {},
            out -> out.name("outside"),
            ValueWriter::beginList,
            ValueWriter::endList,
            steps(ValueWriter::nullValue, ValueWriter::nullValue),
            steps(ValueWriter::nullValue, ValueWriter::beginList, ValueWriter::endList),
            steps(ValueWriter::beginList, ValueWriter::endMap),
            steps(ValueWriter::beginList, out -> out.name("a").nullValue(), ValueWriter::endList),
            steps(ValueWriter::beginMap, out -> out.name("a"), ValueWriter::endMap),
            steps(ValueWriter::beginMap, out -> out.name("a").name("b"), ValueWriter::endMap),
            steps(ValueWriter::beginMap, ValueWriter::nullValue, ValueWriter::endMap));
    for (Consumer<ValueWriter> fault : faults) {
      AbstractWriter out = FORMAT.newWriter(0);
      assertThatThrownBy(
              () -> {
                fault.accept(out);
                out.finish();
              })
          .isInstanceOf(CodecException.class)
          .hasMessageContaining("exactly one whole value");
    }
  }

  @Provide
  Arbitrary<String> numbers() {
    return Combinators.combine(
            Arbitraries.of("", "-"),
            Arbitraries.oneOf(
                Arbitraries.of(0L, 1L << 53, (1L << 53) + 1),
                Arbitraries.randomValue(random -> random.nextLong() >>> (1 + random.nextInt(63)))),
            Arbitraries.integers().between(0, 18))
        .as((sign, digits, scale) -> sign + BigDecimal.valueOf(digits, scale).toPlainString());
  }

  @Property(seed = "1", tries = 5000)
  void plainNumbersAreReadAsExactlyAsAnyOther(@ForAll("numbers") String text) {
    Number exact = Numbers.parse(text, Limits.DEFAULTS);
    assertThat(outcome(() -> Numbers.parseLong(text, Limits.DEFAULTS)))
        .isEqualTo(outcome(() -> Numbers.toLong(exact)));
    assertThat(outcome(() -> Numbers.parseDouble(text, Limits.DEFAULTS)))
        .isEqualTo(outcome(() -> text.equals("-0") ? -0.0 : Numbers.toDouble(exact)));
  }

  private static Object outcome(Supplier<Object> parse) {
    try {
      return parse.get();
    } catch (CodecException e) {
      return e.getMessage();
    }
  }

  @SafeVarargs
  private static Consumer<ValueWriter> steps(Consumer<ValueWriter>... steps) {
    return out -> {
      for (Consumer<ValueWriter> step : steps) {
        step.accept(out);
      }
    };
  }

  private static Encoded answer(Object value) {
    return FORMAT.encode(Frame.of(new Message.Result(1L, FORMAT.payload(Codecs.OBJECT, value))));
  }

  private static String envelope(String result) {
    return "{\"jsonrpc\":\"2.0\",\"id\":1,\"result\":" + result + "}";
  }
}
