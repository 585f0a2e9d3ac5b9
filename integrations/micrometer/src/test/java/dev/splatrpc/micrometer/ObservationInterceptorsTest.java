package dev.splatrpc.micrometer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import brave.Tracing;
import dev.splatrpc.CallContext;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcFunction;
import dev.splatrpc.RpcServer;
import dev.splatrpc.Signature;
import dev.splatrpc.codec.Codecs;
import io.micrometer.core.instrument.observation.DefaultMeterObservationHandler;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.micrometer.observation.ObservationRegistry;
import io.micrometer.tracing.Tracer;
import io.micrometer.tracing.brave.bridge.BraveCurrentTraceContext;
import io.micrometer.tracing.brave.bridge.BravePropagator;
import io.micrometer.tracing.brave.bridge.BraveTracer;
import io.micrometer.tracing.brave.bridge.W3CPropagation;
import io.micrometer.tracing.handler.PropagatingReceiverTracingObservationHandler;
import io.micrometer.tracing.handler.PropagatingSenderTracingObservationHandler;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ObservationInterceptorsTest {
  @ParameterizedTest
  @ValueSource(strings = {"splat", "http"})
  @SuppressWarnings("deprecation") // Micrometer 1.15 has no builder.
  void callsAreCountedAndTheTraceCrosses(String scheme) {
    SimpleMeterRegistry meters = new SimpleMeterRegistry();
    ObservationRegistry registry = ObservationRegistry.create();
    try (Tracing tracing =
        Tracing.newBuilder()
            .propagationFactory(new W3CPropagation())
            .traceId128Bit(true)
            .supportsJoin(false)
            .build()) {
      Tracer tracer =
          new BraveTracer(
              tracing.tracer(), new BraveCurrentTraceContext(tracing.currentTraceContext()));
      registry
          .observationConfig()
          .observationHandler(new DefaultMeterObservationHandler(meters))
          .observationHandler(
              new PropagatingSenderTracingObservationHandler<>(
                  tracer, new BravePropagator(tracing)))
          .observationHandler(
              new PropagatingReceiverTracingObservationHandler<>(
                  tracer, new BravePropagator(tracing)));
      RpcFunction trace =
          args ->
              List.of(
                  CallContext.current().metadata().get("traceparent"),
                  tracer.currentSpan().context().traceId(),
                  tracer.currentSpan().context().parentId());
      try (RpcServer server =
              RpcServer.builder()
                  .add(Signature.named("trace").returning(Codecs.list(Codecs.STRING)), trace)
                  .intercept(ObservationInterceptors.server(registry))
                  .listen(0)
                  .start();
          RpcChannel channel =
              RpcChannel.builder()
                  .intercept(ObservationInterceptors.client(registry))
                  .connect(scheme + "://127.0.0.1:" + server.port())) {
        List<?> seen = (List<?>) channel.call("trace", List.of(), Map.of());
        assertThat(seen.get(0)).isEqualTo("00-" + seen.get(1) + "-" + seen.get(2) + "-01");
        assertThatThrownBy(() -> channel.call("trace", List.of(1), Map.of()))
            .isInstanceOf(RpcException.class);
      }
    }
    for (String side : List.of("rpc.client", "rpc.server")) {
      for (String status : List.of("OK", "-32602")) {
        assertThat(
                meters.get(side).tags("rpc.method", "trace", "rpc.status", status).timer().count())
            .isEqualTo(1);
      }
    }
  }
}
