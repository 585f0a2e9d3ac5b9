package dev.splatrpc.types;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.splatrpc.Arg;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import dev.splatrpc.testing.Line;
import dev.splatrpc.testing.Transport;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.MonthDay;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Random;
import java.util.UUID;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.lifecycle.AfterContainer;
import net.jqwik.api.lifecycle.BeforeContainer;

class TypesTest {
  private static RpcServer server;
  private static List<RpcChannel> channels;

  @BeforeContainer
  static void start() {
    server = RpcServer.builder().add(new ValuesDispatcher(value -> value)).listen(0).start();
    channels =
        Stream.of(Transport.TCP, Transport.SPLAT, Transport.XML_RPC)
            .map(transport -> transport.connect(server, RpcChannel.builder()))
            .toList();
  }

  @AfterContainer
  static void stop() {
    channels.forEach(RpcChannel::close);
    server.close();
  }

  @Property(seed = "7", tries = 150)
  void everyTypeSurvivesEveryFormat(
      @ForAll long seed, @ForAll long edge, @ForAll BigDecimal decimal) {
    Random random = new Random(seed);
    String text =
        random
            .ints(random.nextInt(40), ' ', 0x20000)
            .filter(c -> c < 0xd800 || c > 0xffff)
            .mapToObj(Character::toString)
            .collect(joining());
    UUID uuid = new UUID(seed, edge);
    double real = Double.longBitsToDouble(random.nextLong() & ~(1L << 62));
    ZonedDateTime time =
        Instant.ofEpochSecond(
                edge % 400_000_000_000L, random.nextBoolean() ? 0 : random.nextInt(1_000_000_000))
            .atZone(ZoneId.of("Europe/Paris"));
    Values.Bean bean = new Values.Bean(text);
    bean.id = edge;
    bean.setAge(random.nextInt());
    boolean some = random.nextBoolean();
    Values.All all =
        new Values.All(
            new Values.Scalars(
                some,
                (byte) edge,
                (short) edge,
                (int) edge,
                edge,
                Float.intBitsToFloat(random.nextInt() & ~(1 << 30)),
                real,
                'é',
                some ? 1 : null,
                text,
                text.getBytes(UTF_8),
                new BigInteger(random.nextInt(300), random).negate(),
                decimal,
                uuid,
                URI.create("urn:x:" + edge)),
            new Values.Times(
                time.toInstant(),
                time.toOffsetDateTime(),
                time,
                time.toLocalDateTime(),
                time.toLocalDate(),
                time.toLocalTime(),
                time.toOffsetDateTime().toOffsetTime(),
                Duration.ofNanos(edge),
                Period.ofDays((int) edge),
                Year.from(time),
                YearMonth.from(time),
                MonthDay.from(time),
                time.getZone(),
                time.getOffset()),
            new Values.Holders(
                random.ints(3).toArray(),
                new String[][] {{text, null}, null},
                new LinkedHashSet<>(List.of(edge, seed)),
                List.of(Values.Color.RED),
                Map.of(Values.Color.RED, uuid),
                Map.of((int) edge, text),
                Map.of(
                    uuid,
                    new Values.Page<>(
                        List.of(new Values.Page<>(List.of(Values.Color.OTHER), null)), null)),
                Optional.of(text).filter(any -> some),
                some ? OptionalInt.of(1) : OptionalInt.empty(),
                OptionalLong.of(edge),
                OptionalDouble.of(real),
                List.of(Arg.<String>absent(), Arg.<String>of(null), Arg.of(text))
                    .get(random.nextInt(3)),
                JsonParser.parseString("{a:[true,null,b]}"),
                Map.of(text, List.of(edge, real))),
            new Values.Fork<>(new Values.Leaf<>((short) edge), null),
            bean,
            new Values.Cents(edge),
            List.of(Locale.FRANCE));
    for (RpcChannel channel : channels) {
      assertThat(new ValuesClient(channel).echo(all))
          .usingRecursiveComparison()
          .withEqualsForType(Object::equals, JsonElement.class)
          .withEqualsForType(Object::equals, Arg.class)
          .isEqualTo(all);
    }
  }

  private static String echo(String member, String json) throws IOException {
    try (Line line = new Line(server.port())) {
      JsonObject answer = line.call("echo", "[{'" + member + "':" + json + "}]");
      return answer.has("result")
          ? answer.getAsJsonObject("result").get(member).toString().replace('"', '\'')
          : answer.getAsJsonObject("error").getAsJsonObject("data").get("path").getAsString();
    }
  }

  @Example
  void versionsCanDrift() throws IOException {
    assertThat(echo("bean", "{'user_id':1,'added':{'x':[]}}"))
        .isEqualTo("{'age':18,'user_id':1,'name':null}");
    assertThat(echo("bean", "{}")).isEqualTo("value.bean.user_id");
    assertThat(echo("holders", "{'colors':['red','teal']}"))
        .contains("'colors':['r','OTHER']")
        .doesNotContain("optional", "arg");
  }

  @Example
  void aTagMayComeAnywhereAndIsNeverAClassName() throws IOException {
    assertThat(echo("tree", "{'value':1,'kind':'leaf'}")).isEqualTo("{'kind':'leaf','value':1}");
    assertThat(echo("tree", "{'left':{'value':70000,'kind':'leaf'},'kind':'fork'}"))
        .isEqualTo("value.tree.left.value");
    assertThat(echo("tree", "{'kind':'Leaf'}")).isEqualTo("value.tree.kind");
  }

  @Example
  void numbersAreExactOrRefused() throws IOException {
    assertThat(echo("cents", "9223372036854775808")).isEqualTo("value.cents");
    assertThat(echo("cents", "1.5")).isEqualTo("value.cents");
    try (Line line = new Line(server.port())) {
      assertThat(line.call("numbers", "[0.1,-0.0]").get("result").getAsString())
          .isEqualTo("0.1 -0.0");
      for (String params :
          List.of(
              "[16777217]",
              "[1e39]",
              "[0,9007199254740993]",
              "[0,1e-400]",
              "[0,0.1234567890123456789012]")) {
        assertThat(line.call("numbers", params).toString()).contains("does not fit");
      }
    }
  }
}
