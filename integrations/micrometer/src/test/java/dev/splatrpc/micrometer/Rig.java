package dev.splatrpc.micrometer;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.ChannelBuilder;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcFunction;
import dev.splatrpc.RpcServer;
import dev.splatrpc.ServerBuilder;
import dev.splatrpc.Signature;
import dev.splatrpc.codec.Codecs;
import io.micrometer.core.instrument.observation.DefaultMeterObservationHandler;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import io.micrometer.observation.ObservationRegistry;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/** A server and a channel on loopback, and what has been observed at each. */
final class Rig implements AutoCloseable {
  /** Hears of every observation. */
  abstract static class Handler implements ObservationHandler<Observation.Context> {
    @Override
    public boolean supportsContext(Observation.Context context) {
      return true;
    }
  }

  final PrometheusMeterRegistry meters =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT).throwExceptionOnRegistrationFailure();
  final ObservationRegistry registry = ObservationRegistry.create();
  final ServerBuilder serving = RpcServer.builder().listen(0);
  final ChannelBuilder calling = RpcChannel.builder();
  final BlockingQueue<Observation.Context> served = new LinkedBlockingQueue<>();
  final BlockingQueue<Observation.Context> made = new LinkedBlockingQueue<>();
  RpcServer server;
  RpcChannel channel;

  @SuppressWarnings("deprecation") // Micrometer 1.15 has no builder.
  Rig() {
    // The first handler is the last to hear of a stop, so by then the meters have it.
    registry
        .observationConfig()
        .observationHandler(
            new Handler() {
              @Override
              public void onStop(Observation.Context context) {
                (context.getName().equals("rpc.server") ? served : made).add(context);
              }
            })
        .observationHandler(new DefaultMeterObservationHandler(meters));
  }

  Rig observed() {
    serving.intercept(ObservationInterceptors.server(registry));
    calling.intercept(ObservationInterceptors.client(registry));
    return this;
  }

  Rig add(String method, RpcFunction function) {
    serving.add(Signature.named(method).returning(Codecs.OBJECT), function);
    return this;
  }

  void start(String scheme) {
    server = serving.start();
    channel = calling.connect(scheme + "://127.0.0.1:" + server.port());
  }

  Object call(String method, Object... args) {
    return channel.call(method, List.of(args), Map.of());
  }

  /** Waits for the next observation to stop. */
  static Observation.Context next(BlockingQueue<Observation.Context> side)
      throws InterruptedException {
    Observation.Context context = side.poll(5, SECONDS);
    assertThat(context).as("an observation that has stopped").isNotNull();
    return context;
  }

  static String nextStatus(BlockingQueue<Observation.Context> side) throws InterruptedException {
    return next(side).getLowCardinalityKeyValue("rpc.status").getValue();
  }

  List<String> values(String meter, String key) {
    return meters.find(meter).meters().stream().map(m -> m.getId().getTag(key)).distinct().toList();
  }

  @Override
  public void close() {
    if (channel != null) {
      channel.close();
      server.close();
    }
  }
}
