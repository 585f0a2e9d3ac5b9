package dev.splatrpc.types;

import com.google.gson.JsonElement;
import com.google.gson.TypeAdapter;
import com.google.gson.annotations.SerializedName;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonWriter;
import dev.splatrpc.Arg;
import dev.splatrpc.annotations.Default;
import dev.splatrpc.annotations.RpcCodec;
import dev.splatrpc.annotations.RpcFallback;
import dev.splatrpc.annotations.RpcMethod;
import dev.splatrpc.annotations.RpcName;
import dev.splatrpc.annotations.RpcTag;
import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.codec.ValueWriter;
import java.io.IOException;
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
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.UUID;

/** A service that takes every supported type. */
@SuppressWarnings("ArrayRecordComponent")
interface Values {
  record Scalars(
      boolean z,
      byte b,
      short s,
      int i,
      long l,
      float f,
      double d,
      char c,
      Integer boxed,
      String text,
      byte[] bytes,
      BigInteger big,
      BigDecimal decimal,
      UUID uuid,
      URI uri) {}

  record Times(
      Instant instant,
      OffsetDateTime offset,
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

  record Holders(
      int[] ints,
      String[][] grid,
      Set<Long> set,
      Collection<? extends Color> colors,
      Map<Color, UUID> byEnum,
      Map<Integer, String> byInt,
      Map<UUID, Page<Page<Color>>> byUuid,
      Optional<String> optional,
      OptionalInt optionalInt,
      OptionalLong optionalLong,
      OptionalDouble optionalDouble,
      Arg<String> arg,
      JsonElement json,
      Object dynamic) {}

  record Page<T>(List<T> items, Page<T> next) {}

  enum Color {
    @SerializedName(value = "r", alternate = "red")
    RED,
    @RpcFallback
    OTHER
  }

  @RpcTag("kind")
  sealed interface Tree<T> {}

  @RpcName("leaf")
  record Leaf<T>(T value) implements Tree<T> {}

  @RpcName("fork")
  record Fork<T>(Tree<T> left, Tree<T> right) implements Tree<T> {}

  class Base {
    @SerializedName("user_id")
    public long id;

    transient String cache = "not sent";
  }

  final class Bean extends Base {
    private final String name;

    @Default("18")
    private int age;

    Bean(String name) {
      this.name = name;
    }

    String getName() {
      return name;
    }

    int getAge() {
      return age;
    }

    void setAge(int age) {
      this.age = age;
    }
  }

  record Cents(long amount) {}

  final class CentsAdapter extends TypeAdapter<Cents> {
    @Override
    public void write(JsonWriter out, Cents value) throws IOException {
      out.value(value.amount());
    }

    @Override
    public Cents read(JsonReader in) throws IOException {
      return new Cents(in.nextLong());
    }
  }

  final class LocaleCodec implements Codec<Locale> {
    @Override
    public Locale read(ValueReader in) {
      return Locale.forLanguageTag(in.nextString());
    }

    @Override
    public void write(ValueWriter out, Locale value) {
      out.value(value.toLanguageTag());
    }
  }

  record All(
      Scalars scalars,
      Times times,
      Holders holders,
      Tree<Short> tree,
      Bean bean,
      @RpcCodec(CentsAdapter.class) Cents cents,
      @RpcCodec(LocaleCodec.class) List<Locale> locales) {}

  @RpcMethod
  All echo(All value);

  @RpcMethod
  default String numbers(@Default("0") float f, @Default("0") double d) {
    return f + " " + d;
  }
}
