package dev.splatrpc.openrpc;

import com.google.gson.JsonElement;
import dev.splatrpc.Arg;
import dev.splatrpc.RpcStreams;
import dev.splatrpc.annotations.Default;
import dev.splatrpc.annotations.RpcCodec;
import dev.splatrpc.annotations.RpcFallback;
import dev.splatrpc.annotations.RpcMethod;
import dev.splatrpc.annotations.RpcName;
import dev.splatrpc.annotations.RpcTag;
import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.codec.ValueWriter;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.Nullable;

/** The types that release 0.1.0 has. */
@NullMarked
@SuppressWarnings("ArrayRecordComponent")
interface Basics {
  record Scalars(
      boolean z,
      byte b,
      short s,
      int i,
      long l,
      float f,
      double d,
      char c,
      @Nullable Integer boxed,
      String text,
      byte[] bytes,
      BigInteger big,
      BigDecimal decimal,
      UUID uuid,
      URI uri) {}

  record Times(
      Instant instant,
      OffsetDateTime withOffset,
      ZonedDateTime zoned,
      LocalDateTime local,
      LocalDate date,
      LocalTime time,
      OffsetTime offsetTime,
      Duration duration,
      Period period,
      Year year,
      YearMonth month,
      MonthDay day,
      ZoneId zone,
      ZoneOffset zoneOffset) {}

  enum Color {
    RED,
    @RpcName("dark-blue")
    BLUE,
    @RpcFallback
    OTHER
  }

  /**
   * Holds things.
   *
   * @param color what it is painted
   */
  record Holders(
      int[] ints,
      String[][] grid,
      Set<Long> longSet,
      Collection<? extends Color> colors,
      List<@Nullable Color> gaps,
      @Default("RED") Color color,
      @Nullable Color shade,
      Optional<String> optional,
      OptionalInt optionalInt,
      OptionalLong optionalLong,
      OptionalDouble optionalDouble,
      Arg<Color> arg,
      JsonElement json,
      @Nullable Object dynamic) {}

  record Keys(
      Map<String, Color> byText,
      Map<Color, UUID> byEnum,
      Map<Byte, String> byByte,
      Map<Short, String> byShort,
      Map<Integer, String> byInt,
      Map<Long, String> byLong,
      Map<BigInteger, String> byBig,
      Map<UUID, String> byUuid,
      Map<LocalDate, String> byDate,
      Map<Character, String> byChar) {}

  final class Bean {
    public long id;

    @Default("18")
    private int age;

    int getAge() {
      return age;
    }

    void setAge(int age) {
      this.age = age;
    }
  }

  @RpcCodec(BoxCodec.class)
  record Box(@Nullable Object content) {}

  final class BoxCodec implements Codec<Box> {
    @Override
    public Box read(ValueReader in) {
      return new Box(in.next(Codecs.nullable(Codecs.OBJECT)));
    }

    @Override
    public void write(ValueWriter out, Box box) {
      out.value(Codecs.nullable(Codecs.OBJECT), box.content());
    }
  }

  @RpcMethod
  default Scalars echoScalars(Scalars value) {
    return value;
  }

  @RpcMethod
  default Times echoTimes(Times value) {
    return value;
  }

  @RpcMethod
  default Holders echoHolders(Holders value) {
    return value;
  }

  @RpcMethod
  default Keys echoKeys(Keys value) {
    return value;
  }

  @RpcMethod
  default Bean echoBean(Bean value) {
    return value;
  }

  @RpcMethod
  default Box echoBox(Box value) {
    return value;
  }

  @RpcMethod
  default CompletableFuture<Optional<Color>> echoLater(Optional<Color> value) {
    return CompletableFuture.completedFuture(value);
  }

  @RpcMethod
  default CompletableFuture<@Nullable Void> later() {
    return CompletableFuture.completedFuture(null);
  }

  @RpcMethod
  default List<Integer> drain(Flow.Publisher<Integer> numbers) {
    List<Integer> all = new ArrayList<>();
    try (var items = RpcStreams.blocking(numbers)) {
      items.forEach(all::add);
    }
    return all;
  }

  @RpcMethod
  default Flow.Publisher<Color> colors() {
    return RpcStreams.publisher(List.of(Color.RED));
  }

  @RpcMethod
  default List<Duration> spans() {
    return List.of(
        Duration.ZERO,
        Duration.ofMillis(-500),
        Duration.ofMinutes(-90),
        Duration.ofMillis(Long.MAX_VALUE));
  }

  /** Apart from the rest, because OpenRPC's own tools never finish reading a recursive type. */
  interface Recursive {
    record Page<T>(List<T> items, @Nullable Page<T> next) {}

    @RpcTag("kind")
    sealed interface Tree {}

    @RpcName("leaf")
    record Leaf(short value) implements Tree {}

    @RpcName("fork")
    record Fork(List<Tree> branches) implements Tree {}

    @RpcMethod
    default Page<Color> echoPage(Page<Color> value) {
      return value;
    }

    @RpcMethod
    default Tree echoTree(Tree value) {
      return value;
    }
  }
}
