package dev.splatrpc.types;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ImmutableBiMap;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.ImmutableSetMultimap;
import com.google.common.collect.ImmutableSortedMap;
import com.google.common.collect.ImmutableSortedSet;
import com.google.common.collect.Range;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import dev.splatrpc.testing.Line;
import dev.splatrpc.testing.Transport;
import dev.splatrpc.types.Borrowed.Either;
import dev.splatrpc.types.Borrowed.Severity;
import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.sql.Timestamp;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Currency;
import java.util.Date;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TimeZone;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class BorrowedTypesTest {
  private static RpcServer server;

  @BeforeAll
  static void start() {
    server = RpcServer.builder().add(new BorrowedDispatcher(value -> value)).listen(0).start();
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  private static Borrowed.All sample() throws Exception {
    Instant time = Instant.parse("2026-01-31T09:00:00.123456789Z");
    Borrowed.Tags tags = new Borrowed.Tags();
    tags.add("t");
    Borrowed.Tree leaf =
        new Borrowed.Tree(
            new Either<>(Optional.of("leaf"), Optional.empty()),
            null,
            Range.closed(Instant.EPOCH, time));
    return new Borrowed.All(
        new Borrowed.Jdk(
            Date.from(time),
            Timestamp.from(time),
            java.sql.Date.valueOf("2026-01-31"),
            Locale.forLanguageTag("zh-Hant-TW"),
            Currency.getInstance("EUR"),
            URI.create("http://127.0.0.1/a?b#c").toURL(),
            TimeZone.getTimeZone("Europe/Paris"),
            UTF_8,
            ByteBuffer.wrap(new byte[] {1, 2, 3}).position(1),
            0.5,
            new AtomicLong(3),
            EnumSet.noneOf(Severity.class),
            new EnumMap<>(Map.of(Severity.ERROR, "e")),
            new ConcurrentHashMap<>(Map.of("k", 1)),
            new ArrayDeque<>(List.of("d")),
            tags,
            JsonParser.parseString("{a:[null]}").getAsJsonObject(),
            JsonParser.parseString("[b]").getAsJsonArray()),
        new Borrowed.Guava(
            ImmutableList.of(1L),
            ImmutableSet.of(Severity.WARNING),
            ImmutableSortedSet.of("b", "a"),
            ImmutableMap.of("k", ImmutableList.of(new Borrowed.Click(1))),
            ImmutableSortedMap.of(1, "a"),
            ImmutableBiMap.of("a", 1),
            ImmutableSetMultimap.of("k", 1, "k", 2),
            ArrayListMultimap.create(ImmutableListMultimap.of("k", 1, "k", 1))),
        new Borrowed.Tree(
            new Either<>(Optional.empty(), Optional.of(List.of(leaf))),
            new Either<>(
                Optional.empty(),
                Optional.of(new Either<>(Optional.of(Severity.ERROR), Optional.empty()))),
            null),
        new Borrowed.Unknown("swipe"),
        Severity.OTHER);
  }

  @ParameterizedTest
  @EnumSource(names = {"TCP", "SPLAT", "XML_RPC"})
  void everyTypeSurvivesEveryFormat(Transport transport) throws Exception {
    Borrowed.All all = sample();
    try (RpcChannel channel = transport.connect(server, RpcChannel.builder())) {
      Borrowed.All back = new BorrowedClient(channel).echo(all);
      assertThat(back.jdk())
          .usingRecursiveComparison()
          .withEqualsForType(Object::equals, JsonElement.class)
          .isEqualTo(all.jdk());
      assertThat(List.of(back.guava(), back.tree(), back.event(), back.severity()))
          .containsExactly(all.guava(), all.tree(), all.event(), all.severity());
    }
    assertThat(all.jdk().buffer().position()).isOne();
  }

  /** Returns a member of the result, or the path of the error. */
  private static String echo(String json, String... member) throws IOException {
    try (Line line = new Line(server.port())) {
      JsonObject answer = line.call("echo", "[" + json + "]");
      JsonElement found =
          answer.has("result")
              ? answer.get("result")
              : answer.getAsJsonObject("error").getAsJsonObject("data").get("path");
      for (String name : answer.has("result") ? member : new String[0]) {
        found = found.getAsJsonObject().get(name);
      }
      return found.toString().replace('"', '\'');
    }
  }

  @Test
  void anEnumTravelsAsItsNumber() throws IOException {
    assertThat(echo("{}", "severity")).isEqualTo("2");
    assertThat(echo("{'severity':1}", "severity")).isEqualTo("1");
    assertThat(echo("{'severity':'ERROR'}", "severity")).isEqualTo("1");
    assertThat(echo("{'severity':9}", "severity")).isEqualTo("-1");
    assertThat(echo("{'jdk':{'byEnum':{'2':'w'}}}", "jdk", "byEnum")).isEqualTo("{'2':'w'}");
  }

  @Test
  void aNewSubtypeDoesNotFailAnOldReader() throws IOException {
    assertThat(echo("{'event':{'type':'swipe','dx':[1]}}", "event")).isEqualTo("{'type':'swipe'}");
    assertThat(echo("{'event':{'dx':1,'type':'swipe'}}", "event")).isEqualTo("{'type':'swipe'}");
    assertThat(echo("{'event':{'type':'click'}}")).isEqualTo("'value.event.x'");
    assertThat(echo("{'event':{'x':1}}")).isEqualTo("'value.event.type'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      jdk   | locale     | 'not a tag'   |
      jdk   | currency   | 'EURO'        |
      jdk   | url        | 'nowhere'     |
      jdk   | zone       | 'Mars/Base'   |
      jdk   | charset    | 'utf 9'       |
      jdk   | number     | '1'           |
      jdk   | object     | []            |
      jdk   | date       | '+999999999-01-01T00:00:00Z' |
      jdk   | set        | [null]        | [0]
      jdk   | concurrent | {'k':null}    | .k
      guava | list       | [1,null]      | [1]
      guava | biMap      | {'a':1,'b':1} |
      """)
  void badInputIsRefusedWithItsPath(String outer, String member, String json, String below)
      throws IOException {
    assertThat(echo("{'%s':{'%s':%s}}".formatted(outer, member, json)))
        .isEqualTo("'value.%s.%s%s'", outer, member, below == null ? "" : below);
  }
}
