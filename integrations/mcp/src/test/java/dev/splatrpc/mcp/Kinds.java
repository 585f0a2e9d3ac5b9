package dev.splatrpc.mcp;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableListMultimap;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import dev.splatrpc.Arg;
import dev.splatrpc.annotations.Default;
import dev.splatrpc.annotations.Mapping;
import dev.splatrpc.annotations.ParamsForm;
import dev.splatrpc.annotations.RpcCodec;
import dev.splatrpc.annotations.RpcFallback;
import dev.splatrpc.annotations.RpcMethod;
import dev.splatrpc.annotations.RpcName;
import dev.splatrpc.annotations.RpcNumber;
import dev.splatrpc.annotations.RpcService;
import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.codec.ValueWriter;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.net.URL;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.sql.Time;
import java.sql.Timestamp;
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
import java.util.Currency;
import java.util.Date;
import java.util.Deque;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.SortedMap;
import java.util.TimeZone;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** Every kind of type. Each method returns its argument. */
@NullMarked
@SuppressWarnings("ArrayRecordComponent")
interface Kinds {
  record Numbers(
      boolean flag,
      byte tiny,
      short small,
      int plain,
      long large,
      float single,
      double real,
      BigInteger huge,
      BigDecimal exact,
      Number any,
      AtomicBoolean atomicFlag,
      AtomicInteger atomicInt,
      AtomicLong atomicLong) {}

  record Texts(
      String text,
      char letter,
      byte[] bytes,
      ByteBuffer buffer,
      UUID uuid,
      URI uri,
      URL url,
      Currency currency,
      Charset charset,
      TimeZone timeZone,
      Locale locale) {}

  record Times(
      Instant instant,
      OffsetDateTime offset,
      ZonedDateTime zoned,
      LocalDateTime local,
      LocalDate day,
      LocalTime time,
      OffsetTime offsetTime,
      Duration duration,
      Period period,
      Year year,
      YearMonth yearMonth,
      MonthDay monthDay,
      ZoneId zone,
      ZoneOffset zoneOffset,
      Date date,
      Timestamp timestamp,
      java.sql.Date sqlDate,
      Time sqlTime) {}

  enum Colour {
    RED,
    @RpcFallback
    OTHER
  }

  enum Level {
    @RpcNumber(1)
    LOW,
    @RpcNumber(5)
    HIGH
  }

  final class Names extends ArrayList<String> {
    private static final long serialVersionUID = 1L;
  }

  record Containers(
      int[] array,
      List<@Nullable String> list,
      Set<Level> set,
      Deque<Long> deque,
      EnumSet<Colour> colours,
      SortedMap<Integer, String> byNumber,
      Map<UUID, Level> byId,
      EnumMap<Level, Colour> byLevel,
      ImmutableList<String> immutable,
      ImmutableListMultimap<String, Integer> multimap,
      Names names) {}

  record Maybes(
      Optional<String> text,
      OptionalInt small,
      OptionalLong large,
      OptionalDouble real,
      Arg<Colour> arg,
      @Nullable Level level) {}

  record Dynamic(
      Object any, JsonElement element, JsonObject object, JsonArray array, JsonPrimitive scalar) {}

  /** Its members are named like keywords. */
  record Tree(
      @RpcName("$ref") String name,
      List<Tree> items,
      @Default("RED") Colour title,
      @Default("{\"$ref\":\"#/nowhere\"}") Map<String, String> properties) {}

  record Pair<A, B>(A first, B second) {}

  final class Bean {
    public int count = 3;
    public @Nullable Bean next;
  }

  sealed interface Shape {}

  @RpcName("circle")
  record Circle(double radius) implements Shape {}

  @RpcName("group")
  record Group(List<Shape> shapes) implements Shape {}

  @RpcFallback
  record Unknown(String type) implements Shape {}

  @RpcCodec(CodeCodec.class)
  record Code(String text) {}

  final class CodeCodec implements Codec<Code> {
    @Override
    public Code read(ValueReader in) {
      return new Code(in.nextString());
    }

    @Override
    public void write(ValueWriter out, Code code) {
      out.value(code.text());
    }
  }

  @RpcMethod
  Numbers numbers(Numbers value);

  @RpcMethod
  Texts texts(Texts value);

  @RpcMethod
  Times times(Times value);

  @RpcMethod
  Containers containers(Containers value);

  @RpcMethod
  Maybes maybes(Maybes value);

  @RpcMethod
  Dynamic dynamic(Dynamic value);

  @RpcMethod
  Tree tree(Tree value);

  @RpcMethod(params = ParamsForm.WHOLE)
  Tree wholeTree(Tree value);

  @RpcMethod
  Pair<Level, List<? extends Pair<String, Colour>>> pair(
      Pair<Level, List<? extends Pair<String, Colour>>> value);

  @RpcMethod
  Bean bean(Bean value);

  @RpcMethod
  Shape shape(Shape value);

  @RpcMethod(params = ParamsForm.WHOLE)
  Shape wholeShape(Shape value);

  @RpcMethod
  Code code(Code value);

  @RpcMethod
  Map<String, Level> map(Map<String, Level> value);

  @RpcMethod
  @Nullable Object anything(@Nullable Object value);

  @RpcMethod
  Optional<Circle> optional(Optional<Circle> value);

  @RpcMethod
  CompletableFuture<Level> future(Level value);

  @RpcMethod
  Mono<Circle> mono(@Nullable Circle value);

  /** Forms that only a mapping has. */
  @RpcService(mapping = Mapping.JACKSON)
  interface Mapped {
    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, include = JsonTypeInfo.As.WRAPPER_ARRAY)
    @JsonSubTypes({
      @JsonSubTypes.Type(value = Cat.class, name = "cat"),
      @JsonSubTypes.Type(value = Dog.class, name = "dog")
    })
    sealed interface Pet {}

    record Cat(int lives) implements Pet {}

    record Dog(String name) implements Pet {}

    record Account(
        @JsonProperty(required = true) @JsonInclude(JsonInclude.Include.NON_EMPTY) String name,
        @JsonProperty(access = JsonProperty.Access.WRITE_ONLY, required = true) String password,
        @JsonProperty(access = JsonProperty.Access.READ_ONLY) boolean admin) {}

    @RpcMethod
    Pet pet(Pet value);

    @RpcMethod
    Account account(Account value);
  }
}
