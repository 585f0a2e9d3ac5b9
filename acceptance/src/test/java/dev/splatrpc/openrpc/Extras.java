package dev.splatrpc.openrpc;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import com.google.gson.annotations.Expose;
import com.google.gson.annotations.SerializedName;
import dev.splatrpc.annotations.Default;
import dev.splatrpc.annotations.Mapping;
import dev.splatrpc.annotations.RpcError;
import dev.splatrpc.annotations.RpcFallback;
import dev.splatrpc.annotations.RpcMethod;
import dev.splatrpc.annotations.RpcName;
import dev.splatrpc.annotations.RpcNumber;
import dev.splatrpc.annotations.RpcService;
import java.net.URL;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Currency;
import java.util.Date;
import java.util.Deque;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TimeZone;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The types that came after release 0.1.0. Here any reference may be null. */
@SuppressWarnings({"ArrayRecordComponent", "JavaUtilDate"})
interface Extras {
  record Jdk(
      AtomicBoolean flag,
      AtomicInteger count,
      AtomicLong total,
      Number number,
      ByteBuffer buffer,
      URL url,
      Currency currency,
      Charset encoding,
      TimeZone zone,
      Locale locale,
      java.sql.Timestamp stamp,
      java.sql.Date day) {}

  record Trees(JsonObject object, JsonArray array, JsonPrimitive primitive) {}

  enum Level {
    @RpcNumber(1)
    LOW,
    @RpcNumber(-5)
    HIGH
  }

  final class Names extends ArrayList<String> {
    private static final long serialVersionUID = 1L;
  }

  record Piles(
      Queue<String> queue,
      Deque<Integer> deque,
      ArrayDeque<Integer> dense,
      EnumSet<Level> enumSet,
      SortedSet<String> sortedSet,
      ConcurrentSkipListSet<Integer> sharedSet,
      EnumMap<Level, String> byLevel,
      SortedMap<Integer, String> sorted,
      ConcurrentMap<String, String> shared,
      ImmutableList<String> fixed,
      ImmutableSet<Level> fixedSet,
      ImmutableMap<String, Level> fixedMap,
      ImmutableListMultimap<String, Integer> several,
      Names names,
      @Default("HIGH") Level level) {}

  sealed interface Event {}

  @RpcName("click")
  record Click(int x) implements Event {}

  @RpcFallback
  record Other(String type) implements Event {}

  /** It goes both ways, and each way has a member of its own. */
  final class Login {
    @Expose public String name;

    @Expose(serialize = false)
    public int pin;

    @Expose(deserialize = false)
    public long since = 7;
  }

  record Session(List<Login> logins) {}

  @RpcError(code = 3, wholeData = true)
  final class Reverted extends Exception {
    private static final long serialVersionUID = 1L;
    public final String output;

    Reverted(String message, String output) {
      super(message);
      this.output = output;
    }
  }

  /** Named as a method is, and as one of the generator's own types is. */
  record Order(Options options) {}

  record Options(boolean gift) {}

  @RpcService(mapping = Mapping.GSON)
  interface AsGson {
    final class Row {
      @SerializedName("row_id")
      public long id;

      public byte[] bytes;
      public String note;
      public Map<Double, Boolean> byDouble;
      public Map<Boolean, Level> byFlag;
    }

    @RpcMethod
    default Row echoRow(Row value) {
      return value;
    }
  }

  @RpcMethod
  default Jdk echoJdk(Jdk value) {
    return value;
  }

  @RpcMethod
  default Trees echoTrees(Trees value) {
    return value;
  }

  @RpcMethod
  default Piles echoPiles(Piles value) {
    return value;
  }

  @RpcMethod
  default Event echoEvent(Event value) {
    return value;
  }

  @RpcMethod
  default Session echoSession(Session value) {
    return value;
  }

  @RpcMethod
  default Order order(Order order) {
    return order;
  }

  @RpcMethod
  default Date date(Date value, java.sql.Time time) {
    return value;
  }

  @RpcMethod
  default Event unheardOf() {
    return new Other("swipe");
  }

  @RpcMethod
  default Mono<Level> echoMono(Level value) {
    return Mono.justOrEmpty(value);
  }

  @RpcMethod
  default Flux<Level> levels() {
    return Flux.just(Level.LOW);
  }

  @RpcMethod
  default void failWhole(String output) throws Reverted {
    throw new Reverted("reverted", output);
  }
}
