package dev.splatrpc.micrometer;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import dev.splatrpc.RpcStats;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.BaseUnits;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Shows the {@link RpcStats} of a server or a channel as gauges: {@code connections}, {@code
 * calls.in.flight}, {@code memory.used} and {@code memory.max}, under {@code rpc.server.} or {@code
 * rpc.client.}, with the tag {@code name}. It needs {@code micrometer-core}.
 */
public final class RpcGauges implements MeterBinder, AutoCloseable {
  private final String prefix;
  private final RpcStats stats;
  private final String name;
  private final Map<MeterRegistry, List<Gauge>> bound = new HashMap<>();

  private RpcGauges(String prefix, RpcStats stats, String name) {
    this.prefix = prefix;
    this.stats = stats;
    this.name = requireNonNull(name, "name");
  }

  /** Returns the gauges of a server. The name tells it from the registry's other servers. */
  public static RpcGauges of(RpcServer server, String name) {
    return new RpcGauges("rpc.server.", RpcStats.of(server), name);
  }

  /** Returns the gauges of a channel. The name tells it from the registry's other channels. */
  public static RpcGauges of(RpcChannel channel, String name) {
    return new RpcGauges("rpc.client.", RpcStats.of(channel), name);
  }

  /** Adds the gauges. If their name is taken in the registry, it logs a warning and adds none. */
  @Override
  public synchronized void bindTo(MeterRegistry registry) {
    if (bound.containsKey(registry)) {
      return;
    }
    // A registry answers a name that is taken with its owner's gauge, which is not ours to remove.
    Set<Gauge> others = Collections.newSetFromMap(new IdentityHashMap<>());
    others.addAll(registry.find(prefix + "connections").gauges());
    Gauge connections =
        gauge("connections", "Connections that are open", stats::connections).register(registry);
    if (others.contains(connections)) {
      Warnings.LOG.log(
          System.Logger.Level.WARNING,
          "The gauges " + prefix + "* named '" + name + "' already exist; give these another name");
      return;
    }
    List<Gauge> gauges = new ArrayList<>(List.of(connections));
    bound.put(registry, gauges);
    gauges.add(
        gauge("calls.in.flight", "Calls that have not ended", stats::callsInFlight)
            .register(registry));
    gauges.add(
        gauge("memory.used", "The part of the memory budget that is taken", stats::memoryUsed)
            .baseUnit(BaseUnits.BYTES)
            .register(registry));
    gauges.add(
        gauge("memory.max", "The memory budget", stats::memoryLimit)
            .baseUnit(BaseUnits.BYTES)
            .register(registry));
  }

  private Gauge.Builder<Supplier<Number>> gauge(
      String suffix, String description, Supplier<Number> value) {
    return Gauge.builder(prefix + suffix, value).description(description).tag("name", name);
  }

  /** Removes the gauges from every registry. The server or the channel stays open. */
  @Override
  public synchronized void close() {
    bound.forEach((registry, gauges) -> gauges.forEach(registry::remove));
    bound.clear();
  }
}
