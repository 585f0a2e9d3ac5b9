package p;

import com.google.common.collect.*;
import com.google.gson.*;
import dev.splatrpc.*;
import dev.splatrpc.annotations.*;
import dev.splatrpc.codec.*;
import java.lang.reflect.RecordComponent;
import java.math.*;
import java.net.*;
import java.nio.ByteBuffer;
import java.nio.charset.*;
import java.time.*;
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import org.jspecify.annotations.*;
import reactor.core.publisher.*;

/** Every type of docs/types.md. A client reads the sample, and sends a copy of its own making. */
@NullMarked
@RpcService
public interface Types {
  record Scalars(
      boolean bool, AtomicBoolean atomicBool, String text, char letter, byte tiny, short small, int whole,
      long least, long most, BigInteger huge, AtomicInteger atomicInt, AtomicLong atomicLong, float single,
      double real, double zero, double vast, BigDecimal decimal, Number number, byte[] bytes, ByteBuffer buffer,
      UUID uuid, URI uri, URL url, Currency currency, Charset charset, TimeZone timeZone, Locale locale) {}

  record Times(
      Instant instant, OffsetDateTime offset, ZonedDateTime zoned, LocalDateTime local, LocalDate date,
      LocalTime time, OffsetTime offsetTime, Duration duration, Period period, Year year, YearMonth month,
      MonthDay day, ZoneId zone, ZoneOffset zoneOffset, Date legacy, java.sql.Timestamp stamp,
      java.sql.Date sqlDate, java.sql.Time sqlTime) {}

  record Holders(
      int[][] grid, List<@Nullable String> list, Set<Long> set, Collection<? extends Color> colors,
      Queue<Integer> queue, Deque<String> deque, EnumSet<Level> levels, SortedSet<String> sorted,
      CopyOnWriteArrayList<String> concurrent, Map<String, Integer> map, EnumMap<Color, Integer> byColor,
      Map<Level, String> byLevel, SortedMap<Long, String> byLong, ConcurrentMap<UUID, Boolean> byUuid,
      Map<LocalDate, Integer> byDate, ImmutableList<String> frozen, ImmutableMap<String, Integer> frozenMap,
      ImmutableSetMultimap<String, Integer> multimap, Tags tags) {}

  record Loose(
      Optional<String> some, Optional<String> none, OptionalInt optionalInt, OptionalLong optionalLong,
      OptionalDouble optionalDouble, Arg<String> given, Arg<String> cleared, Arg<String> absent, Object any,
      JsonElement element, JsonObject object, JsonArray array, JsonPrimitive primitive) {}

  record Own(Color color, Level level, Bean bean, Page<Tree<Short>> page, List<Event> events, Cents cents) {}

  record All(Scalars scalars, Times times, Holders holders, Loose loose, Own own) {}

  enum Color { @RpcName("r") RED, @RpcFallback OTHER }

  enum Level { @RpcNumber(1) LOW, @RpcNumber(-2) HIGH }

  final class Tags extends ArrayList<String> {
    private static final long serialVersionUID = 1L;
  }

  final class Bean {
    public String name = "nobody";
    @Default("18") public int age;

    public Bean() {}

    @Override public String toString() { return name + " " + age; }
  }

  record Page<T>(List<T> items, @Nullable Page<T> next) {}

  @RpcTag("kind") sealed interface Tree<T> {}
  @RpcName("leaf") record Leaf<T>(T value) implements Tree<T> {}
  @RpcName("fork") record Fork<T>(Tree<T> left, Tree<T> right) implements Tree<T> {}

  sealed interface Event {}
  @RpcName("click") record Click(int x) implements Event {}
  @RpcFallback record Unknown(String type) implements Event {}

  @RpcCodec(CentsCodec.class) record Cents(long amount) {}

  final class CentsCodec implements Codec<Cents> {
    public CentsCodec() {}
    @Override public Cents read(ValueReader in) { return new Cents(Long.parseLong(in.nextString().replace("c", ""))); }
    @Override public void write(ValueWriter out, Cents value) { out.value(value.amount() + "c"); }
  }

  @RpcMethod
  default All sample() {
    return Sample.make();
  }

  /** Lists where a value differs from the sample. */
  @RpcMethod
  default List<String> differences(All value) {
    List<String> found = new ArrayList<>();
    Sample.compare("value", Sample.make(), value, found);
    return found;
  }

  /** Times that have nanoseconds, or that lie at an edge. */
  @RpcMethod
  default List<Fine> fine() {
    ZonedDateTime twice = ZonedDateTime.parse("2026-10-25T02:30:00.123456789+01:00[Europe/Paris]");
    return List.of(
        new Fine(twice.toInstant(), twice, twice.toLocalTime(), Duration.ofNanos(-1)),
        new Fine(Instant.parse("0001-01-01T00:00:00.000000001Z"), twice.withEarlierOffsetAtOverlap(), LocalTime.MAX, Duration.ofSeconds(-90_061, 5)),
        new Fine(Instant.EPOCH, twice.withZoneSameInstant(ZoneId.of("GMT+05:45")), LocalTime.MIN, Duration.ZERO));
  }

  record Fine(Instant instant, ZonedDateTime zoned, LocalTime time, Duration duration) {}

  @RpcMethod default boolean isFine(List<Fine> values) { return values.equals(fine()); }
  @RpcMethod default LocalDate doomsday() { return LocalDate.MAX; }
  @RpcMethod default long twice(long n) { return n * 2; }
  @RpcMethod default float single(float x) { return x; }
  @RpcMethod default Bean bean(Bean bean) { return bean; }
  @RpcMethod default void nothing() {}
  @RpcMethod default CompletableFuture<Color> future(Color color) { return CompletableFuture.completedFuture(color); }
  @RpcMethod default CompletionStage<UUID> stage(UUID id) { return CompletableFuture.completedFuture(id); }
  @RpcMethod default Mono<@Nullable String> mono(Optional<String> text) { return Mono.justOrEmpty(text); }
  @RpcMethod default Flow.Publisher<Event> flow(Flow.Publisher<Event> items) { return items; }
  @RpcMethod default Flux<Long> flux(Flux<Long> items) { return items; }
  @RpcMethod default org.reactivestreams.Publisher<byte[]> publisher(org.reactivestreams.Publisher<byte[]> items) { return items; }

  final class Impl implements Types {
    public Impl() {}
  }

  final class Sample {
    private Sample() {}

    static All make() {
      UUID id = UUID.fromString("123e4567-e89b-12d3-a456-426614174000");
      ZonedDateTime when = ZonedDateTime.parse("2026-01-31T09:00:01.250+01:00[Europe/Paris]");
      Tags tags = new Tags();
      tags.add("t");
      Bean bean = new Bean();
      bean.age = 3;
      Map<String, @Nullable Object> any = new LinkedHashMap<>();
      any.put("__proto__", List.of(1L, 0.5, true, "x"));
      any.put("big", new BigInteger("123456789012345678901234567890"));
      any.put("exact", new BigDecimal("0.1234567890123456789012345"));
      any.put("nil", null);
      return new All(
          new Scalars(
              true, new AtomicBoolean(true), "\"\\\n\0\u00e9\ud83d\ude00\ud800", '\u00df', Byte.MIN_VALUE, Short.MAX_VALUE,
              Integer.MIN_VALUE, Long.MIN_VALUE, Long.MAX_VALUE, BigInteger.TEN.pow(30).add(BigInteger.ONE), new AtomicInteger(7),
              new AtomicLong(9007199254740993L), 0.1f, 0.1 + 0.2, -0.0, Double.MAX_VALUE,
              new BigDecimal("12345678901234567890.1230"), 9007199254740993L, new byte[] {0, -1, 127},
              ByteBuffer.wrap(new byte[] {1, 2}), id, URI.create("urn:x:1"), url("http://localhost/a?b"),
              Currency.getInstance("EUR"), StandardCharsets.UTF_8, TimeZone.getTimeZone("Asia/Tokyo"), Locale.UK),
          new Times(
              when.toInstant(), when.toOffsetDateTime(), when, when.toLocalDateTime(), when.toLocalDate(),
              when.toLocalTime(), when.toOffsetDateTime().toOffsetTime(), Duration.ofMillis(-90_061_500),
              Period.of(1, 2, 3), Year.of(2026), YearMonth.from(when), MonthDay.from(when), when.getZone(),
              when.getOffset(), Date.from(when.toInstant()), java.sql.Timestamp.from(when.toInstant()),
              java.sql.Date.valueOf("2026-01-31"), java.sql.Time.valueOf("09:00:01")),
          new Holders(
              new int[][] {{1, 2}, {}}, Arrays.asList("a", null), Set.of(Long.MAX_VALUE), List.of(Color.RED),
              new ArrayDeque<>(List.of(2, 1)), new ArrayDeque<>(List.of("b", "a")), EnumSet.of(Level.HIGH),
              new TreeSet<>(List.of("a", "b")), new CopyOnWriteArrayList<>(List.of("c")), Map.of("constructor", 1),
              new EnumMap<>(Map.of(Color.RED, 1)), Map.of(Level.HIGH, "h"), new TreeMap<>(Map.of(Long.MIN_VALUE, "m")),
              new ConcurrentHashMap<>(Map.of(id, true)), Map.of(when.toLocalDate(), 1), ImmutableList.of("f"),
              ImmutableMap.of("k", 1), ImmutableSetMultimap.of("k", 1, "k", 2), tags),
          new Loose(
              Optional.of("s"), Optional.empty(), OptionalInt.of(1), OptionalLong.of(Long.MAX_VALUE), OptionalDouble.empty(),
              Arg.of("g"), Arg.of(null), Arg.absent(), any, JsonParser.parseString("[null,{a:1}]"),
              JsonParser.parseString("{a:b}").getAsJsonObject(), JsonParser.parseString("[1.5]").getAsJsonArray(),
              new JsonPrimitive("p")),
          new Own(
              Color.RED, Level.HIGH, bean,
              new Page<>(List.of(new Fork<>(new Leaf<>((short) 1), new Leaf<>((short) 2))), new Page<>(List.of(), null)),
              List.of(new Click(1), new Unknown("hover")), new Cents(250)));
    }

    private static URL url(String text) {
      try {
        return URI.create(text).toURL();
      } catch (MalformedURLException e) {
        throw new IllegalArgumentException(e);
      }
    }

    static void compare(String path, Object wanted, Object found, List<String> differences) {
      if (wanted instanceof All || path.indexOf('.') == path.lastIndexOf('.')) {
        for (RecordComponent member : wanted.getClass().getRecordComponents()) {
          try {
            compare(path + "." + member.getName(), member.getAccessor().invoke(wanted), member.getAccessor().invoke(found), differences);
          } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
          }
        }
        return;
      }
      // These have no equals of their own, or one that looks a host up.
      boolean byText = wanted.getClass().getName().matches(".*(Atomic.*|ArrayDeque|URL|Bean)");
      if (byText ? !wanted.toString().equals(found.toString()) : !Objects.deepEquals(wanted, found)) {
        differences.add(path + ": " + found);
      }
    }
  }
}
