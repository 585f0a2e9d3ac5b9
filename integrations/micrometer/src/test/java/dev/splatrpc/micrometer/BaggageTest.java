package dev.splatrpc.micrometer;

import static dev.splatrpc.micrometer.Rig.nextStatus;
import static org.assertj.core.api.Assertions.assertThat;

import brave.Tracing;
import brave.baggage.BaggageField;
import brave.baggage.BaggagePropagation;
import brave.baggage.BaggagePropagationConfig.SingleBaggageField;
import dev.splatrpc.Authenticator;
import dev.splatrpc.CallContext;
import dev.splatrpc.RpcChannel;
import io.micrometer.observation.Observation;
import io.micrometer.observation.transport.ReceiverContext;
import io.micrometer.observation.transport.SenderContext;
import io.micrometer.tracing.BaggageInScope;
import io.micrometer.tracing.Span;
import io.micrometer.tracing.Tracer;
import io.micrometer.tracing.brave.bridge.BraveBaggageManager;
import io.micrometer.tracing.brave.bridge.BraveCurrentTraceContext;
import io.micrometer.tracing.brave.bridge.BravePropagator;
import io.micrometer.tracing.brave.bridge.BraveTracer;
import io.micrometer.tracing.brave.bridge.W3CPropagation;
import io.micrometer.tracing.handler.PropagatingReceiverTracingObservationHandler;
import io.micrometer.tracing.handler.PropagatingSenderTracingObservationHandler;
import io.micrometer.tracing.otel.bridge.OtelBaggageManager;
import io.micrometer.tracing.otel.bridge.OtelCurrentTraceContext;
import io.micrometer.tracing.otel.bridge.OtelPropagator;
import io.micrometer.tracing.otel.bridge.OtelTracer;
import io.micrometer.tracing.otel.propagation.BaggageTextMapPropagator;
import io.micrometer.tracing.propagation.Propagator;
import io.opentelemetry.api.baggage.propagation.W3CBaggagePropagator;
import io.opentelemetry.api.trace.propagation.W3CTraceContextPropagator;
import io.opentelemetry.context.propagation.ContextPropagators;
import io.opentelemetry.context.propagation.TextMapPropagator;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.export.SimpleSpanProcessor;
import io.opentelemetry.sdk.trace.export.SpanExporter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.logging.Logger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BaggageTest {
  private static final List<String> FIELDS = List.of("tenant");

  private final Rig rig = new Rig();
  private final List<AutoCloseable> resources = new ArrayList<>();

  @AfterEach
  void close() throws Exception {
    rig.close();
    for (AutoCloseable resource : resources) {
      resource.close();
    }
  }

  private Tracer brave() {
    BraveBaggageManager baggage = new BraveBaggageManager();
    Tracing tracing =
        Tracing.newBuilder()
            .propagationFactory(
                BaggagePropagation.newFactoryBuilder(new W3CPropagation(baggage, List.of()))
                    .add(SingleBaggageField.remote(BaggageField.create("tenant")))
                    .build())
            .traceId128Bit(true)
            .supportsJoin(false)
            .build();
    resources.add(tracing);
    return install(
        new BraveTracer(
            tracing.tracer(), new BraveCurrentTraceContext(tracing.currentTraceContext()), baggage),
        new BravePropagator(tracing));
  }

  @SuppressWarnings("deprecation") // Micrometer Tracing 1.5 has only that constructor.
  private Tracer otel() {
    // With no processor, the provider makes no spans.
    SdkTracerProvider provider =
        SdkTracerProvider.builder()
            .addSpanProcessor(SimpleSpanProcessor.create(SpanExporter.composite()))
            .build();
    resources.add(provider);
    OtelCurrentTraceContext current = new OtelCurrentTraceContext();
    OtelBaggageManager baggage = new OtelBaggageManager(current, FIELDS, List.of());
    TextMapPropagator all =
        TextMapPropagator.composite(
            W3CTraceContextPropagator.getInstance(),
            W3CBaggagePropagator.getInstance(),
            new BaggageTextMapPropagator(FIELDS, baggage));
    return install(
        new OtelTracer(provider.get("test"), current, event -> {}, baggage),
        new OtelPropagator(ContextPropagators.create(all), provider.get("test")));
  }

  private Tracer install(Tracer tracer, Propagator propagator) {
    rig.registry
        .observationConfig()
        .observationHandler(new PropagatingSenderTracingObservationHandler<>(tracer, propagator))
        .observationHandler(new PropagatingReceiverTracingObservationHandler<>(tracer, propagator));
    return tracer;
  }

  @SuppressWarnings("try") // The scopes only need to be open.
  private Object callWith(Tracer tracer, String tenant) {
    Span span = tracer.nextSpan().start();
    try (Tracer.SpanInScope scope = tracer.withSpan(span);
        BaggageInScope baggage = tracer.createBaggageInScope("tenant", tenant)) {
      List<?> seen = (List<?>) rig.call("tenant");
      assertThat(seen.get(0)).isEqualTo(span.context().traceId());
      return seen.get(1);
    } finally {
      span.end();
    }
  }

  @ParameterizedTest
  @CsvSource({"brave,splat", "brave,http", "otel,splat", "otel,http"})
  void theServersTracerGetsTheBaggageBack(String kind, String scheme) {
    Tracer tracer = kind.equals("brave") ? brave() : otel();
    rig.observed()
        .add(
            "tenant",
            args ->
                List.of(
                    tracer.currentSpan().context().traceId(),
                    tracer.getAllBaggage().getOrDefault("tenant", "unset")))
        .start(scheme);
    for (String value : List.of("Zoë", "50%", "Zo%C3%AB", "ë + 5%", "東京😀", "a\r\nb")) {
      assertThat(callWith(tracer, value)).isEqualTo(value);
    }
    assertThat(callWith(tracer, "ë".repeat(10_000))).isEqualTo("unset");
  }

  @ParameterizedTest
  @ValueSource(strings = {"brave", "otel"})
  void aMalformedTraceIsStillCounted(String kind) throws Exception {
    Tracer tracer = kind.equals("brave") ? brave() : otel();
    rig.serving.intercept(ObservationInterceptors.server(rig.registry));
    rig.add("traced", args -> tracer.currentSpan() != null).start("splat");
    String valid = "00-" + "1".repeat(32) + "-" + "2".repeat(16) + "-01";
    for (String key : List.of("traceparent", "tracestate", "baggage", "splat-encoded")) {
      for (String value : List.of("", "=", ",;=,", "a=%", "a=%zz;", valid.replace('1', 'z'))) {
        RpcChannel view = rig.channel.withMetadata("traceparent", valid).withMetadata(key, value);
        assertThat(view.call("traced", List.of(), Map.of())).isEqualTo(true);
        assertThat(nextStatus(rig.served)).isEqualTo("OK");
      }
    }
    assertThat(rig.meters.get("rpc.server.active").longTaskTimer().activeTasks()).isZero();
  }

  /** Stands in for a tracer, which sends these entries and reads what it likes of a call. */
  private void propagate(Map<String, String> entries, Function<Function<String, String>, ?> read) {
    rig.registry
        .observationConfig()
        .observationHandler(
            new Rig.Handler() {
              @Override
              public void onStart(Observation.Context context) {
                if (context instanceof SenderContext<?> sender) {
                  entries.forEach((key, value) -> sender.getSetter().set(null, key, value));
                } else {
                  context.put("read", read.apply(getterOf((ReceiverContext<?>) context)));
                }
              }
            });
  }

  private static <C> Function<String, String> getterOf(ReceiverContext<C> context) {
    return key -> context.getGetter().get(context.getCarrier(), key);
  }

  @ParameterizedTest
  @ValueSource(strings = {"splat", "http"})
  void whatCannotTravelIsSkippedWithOneWarning(String scheme) throws Exception {
    List<String> skipped =
        List.of("user id", "clé", "", "host", "origin", "authorization", "splat-secret");
    Map<String, String> entries = new LinkedHashMap<>();
    skipped.forEach(key -> entries.put(key, "x"));
    entries.put(null, "x");
    entries.put("unset", null);
    entries.put("Padded", " a ");
    entries.put("discount", "50%");
    for (int i = 0; i < 5; i++) {
      entries.put("quotes" + i, "\"".repeat(3_000));
    }
    entries.put("traceparent", "kept");
    propagate(entries, getter -> List.of(getter.apply("Padded"), getter.apply("discount")));
    rig.serving.authenticator(Authenticator.sharedSecret("a secret"));
    rig.observed().add("metadata", args -> CallContext.current().metadata()).start(scheme);

    List<String> warnings = new CopyOnWriteArrayList<>();
    Logger log = Logger.getLogger("dev.splatrpc");
    log.setFilter(record -> !warnings.add(record.getMessage()));
    resources.add(() -> log.setFilter(null));
    for (int i = 0; i < 3; i++) {
      Map<?, ?> sent =
          (Map<?, ?>)
              rig.channel
                  .withMetadata("splat-secret", "a secret")
                  .call("metadata", List.of(), Map.of());
      assertThat(List.of(sent.get("discount"), sent.get("padded"), sent.get("traceparent")))
          .isEqualTo(List.of("50%", "%20a%20", "kept"));
      assertThat(Rig.next(rig.served).<Object>get("read")).isEqualTo(List.of(" a ", "50%"));
    }
    assertThat(warnings)
        .filteredOn(text -> text.startsWith("The tracer's entry"))
        .hasSize(skipped.size() + 1 + 4)
        .doesNotHaveDuplicates();
  }

  @Test
  void aCallCountsThoughTheTracerChokesOnIt() throws Exception {
    propagate(
        Map.of("id", "no number"),
        getter -> getter.apply("id") == null ? 0 : Integer.parseInt(getter.apply("id")));
    rig.observed().add("ok", args -> "fine").start("splat");
    assertThat(rig.call("ok")).isEqualTo("fine");
    assertThat(nextStatus(rig.served)).isEqualTo("OK");
  }

  @Test
  void aValueThatIsWronglySaidToBeEncodedIsLeftAsItIs() {
    assertThat(Propagation.read(Map.of("a", "50%", "splat-encoded", ",a"), "A")).isEqualTo("50%");
  }
}
