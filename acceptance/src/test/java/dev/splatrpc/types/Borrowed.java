package dev.splatrpc.types;

import com.google.common.collect.ImmutableBiMap;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.ImmutableSetMultimap;
import com.google.common.collect.ImmutableSortedMap;
import com.google.common.collect.ImmutableSortedSet;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Range;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import dev.splatrpc.annotations.Default;
import dev.splatrpc.annotations.RpcCodec;
import dev.splatrpc.annotations.RpcFallback;
import dev.splatrpc.annotations.RpcMethod;
import dev.splatrpc.annotations.RpcName;
import dev.splatrpc.annotations.RpcNumber;
import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.codec.ValueWriter;
import java.net.URL;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.sql.Timestamp;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Currency;
import java.util.Date;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.TimeZone;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.atomic.AtomicLong;

/** A service over the types of the JDK and of other libraries that teams already use. */
@RpcCodec({Borrowed.EitherCodec.class, Borrowed.RangeCodec.class})
interface Borrowed {
  enum Severity {
    @RpcNumber(1)
    ERROR,
    @RpcNumber(2)
    WARNING,
    @RpcNumber(-1)
    @RpcFallback
    OTHER
  }

  record Jdk(
      Date date,
      Timestamp stamp,
      java.sql.Date day,
      Locale locale,
      Currency currency,
      URL url,
      TimeZone zone,
      Charset charset,
      ByteBuffer buffer,
      Number number,
      AtomicLong counter,
      EnumSet<Severity> set,
      EnumMap<Severity, String> byEnum,
      ConcurrentMap<String, Integer> concurrent,
      ArrayDeque<String> deque,
      Tags tags,
      JsonObject object,
      JsonArray array) {}

  final class Tags extends ArrayList<String> {
    private static final long serialVersionUID = 1L;
  }

  record Guava(
      ImmutableList<? extends Number> list,
      ImmutableSet<Severity> set,
      ImmutableSortedSet<String> sorted,
      ImmutableMap<String, ImmutableList<Event>> map,
      ImmutableSortedMap<Integer, String> sortedMap,
      ImmutableBiMap<String, Integer> biMap,
      ImmutableSetMultimap<String, Integer> sets,
      ListMultimap<String, Integer> lists) {}

  sealed interface Event {}

  @RpcName("click")
  record Click(int x) implements Event {}

  @RpcFallback
  record Unknown(String type) implements Event {}

  record Either<L, R>(Optional<L> left, Optional<R> right) {}

  /** As {@code {"left": value}}. */
  record EitherCodec<L, R>(Codec<L> left, Codec<R> right) implements Codec<Either<L, R>> {
    @Override
    public Either<L, R> read(ValueReader in) {
      in.beginMap();
      Either<L, R> value =
          "left".equals(in.nextName())
              ? new Either<>(Optional.of(in.next(left)), Optional.empty())
              : new Either<>(Optional.empty(), Optional.of(in.next(right)));
      in.nextName();
      return value;
    }

    @Override
    public void write(ValueWriter out, Either<L, R> value) {
      out.beginMap();
      value.left().ifPresent(content -> out.name("left").value(left, content));
      value.right().ifPresent(content -> out.name("right").value(right, content));
      out.endMap();
    }
  }

  record RangeCodec<C extends Comparable<C>>(Codec<List<C>> ends) implements Codec<Range<C>> {
    @Override
    public Range<C> read(ValueReader in) {
      return Range.encloseAll(in.next(ends));
    }

    @Override
    public void write(ValueWriter out, Range<C> value) {
      out.value(ends, List.of(value.lowerEndpoint(), value.upperEndpoint()));
    }
  }

  record Tree(
      Either<String, List<Tree>> content,
      Either<Integer, Either<Severity, Event>> nested,
      Range<Instant> span) {}

  record All(Jdk jdk, Guava guava, Tree tree, Event event, @Default("WARNING") Severity severity) {}

  @RpcMethod
  All echo(All value);
}
