package dev.splatrpc.benchmarks;

import dev.splatrpc.Arguments;
import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.internal.bind.BoundArguments;
import dev.splatrpc.internal.bind.MethodSignature;
import dev.splatrpc.internal.bind.WireBinder;
import dev.splatrpc.internal.json.JsonFormat;
import dev.splatrpc.internal.message.Format;
import dev.splatrpc.internal.msgpack.CompactFormat;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.Meter;
import dev.splatrpc.internal.value.Payload;
import dev.splatrpc.internal.value.StreamScope;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** JMH benchmarks of the generated codecs and of binding, with no socket. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH sets the state up.
public class Micro {
  private static final Codec<List<Order>> ORDERS =
      ((MethodSignature<List<Order>>) ServiceWire.ECHO).result();

  @Param({"json", "msgpack"})
  public String format;

  private Format chosen;
  private Payload orders;
  private Payload params;

  @Setup
  public void encodeInputs() {
    chosen =
        format.equals("json")
            ? new JsonFormat(Limits.DEFAULTS)
            : new CompactFormat(Limits.DEFAULTS);
    orders = writeOrders();
    params = chosen.payload(Codecs.OBJECT, new TreeMap<>(Map.of("a", 1, "b", 1000)));
  }

  @Benchmark
  public Payload writeOrders() {
    return chosen.payload(ORDERS, Order.HUNDRED);
  }

  @Benchmark
  public List<Order> readOrders() {
    return orders.read(ORDERS, Meter.NONE);
  }

  @Benchmark
  public Arguments bind() {
    return BoundArguments.read(
        ServiceWire.ADD,
        new WireBinder(
            (MethodSignature<?>) ServiceWire.ADD, params, false, StreamScope.NONE, Meter.NONE));
  }
}
