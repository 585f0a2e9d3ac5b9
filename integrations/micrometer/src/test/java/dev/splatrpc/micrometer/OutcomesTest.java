package dev.splatrpc.micrometer;

import static dev.splatrpc.micrometer.Rig.next;
import static dev.splatrpc.micrometer.Rig.nextStatus;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.splatrpc.Authenticator;
import dev.splatrpc.HostedRequest;
import dev.splatrpc.Interceptor;
import dev.splatrpc.Invocation;
import dev.splatrpc.Limit;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.Signature;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.spi.ErrorCodec;
import dev.splatrpc.spi.MemberReader;
import dev.splatrpc.spi.MemberWriter;
import dev.splatrpc.spi.Members;
import dev.splatrpc.spi.Packer;
import io.micrometer.observation.Observation;
import java.io.InputStream;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OutcomesTest {
  private static final class SoldOut extends Exception {
    private static final long serialVersionUID = 1L;
  }

  private final Rig rig = new Rig();
  private final Semaphore hanging = new Semaphore(0);
  private final IllegalStateException bug = new IllegalStateException("a bug");

  OutcomesTest() {
    rig.add("ok", args -> String.valueOf(rig.registry.getCurrentObservation() != null))
        .add("bug", args -> CompletableFuture.failedFuture(bug))
        .add(
            "hang",
            args -> {
              hanging.release();
              return new CompletableFuture<>();
            });
  }

  @AfterEach
  void close() {
    rig.close();
  }

  private void assertBothEnds(String method, int code) throws InterruptedException {
    assertThat(catchThrowableOfType(RpcException.class, () -> rig.call(method)).code())
        .isEqualTo(code);
    for (Observation.Context end : List.of(next(rig.served), next(rig.made))) {
      for (String key : List.of("rpc.status", "rpc.status_code")) {
        assertThat(end.getLowCardinalityKeyValue(key).getValue())
            .as("%s of %s in %s", key, method, end.getName())
            .isEqualTo(Integer.toString(code));
      }
      assertThat(end.getHighCardinalityKeyValue("error.type").getValue())
          .isEqualTo(Integer.toString(code));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"splat", "http"})
  void bothEndsRecordWhatTheCallerWasTold(String scheme) throws Exception {
    rig.serving
        .limit(Limit.MESSAGE_BYTES, 10_000)
        .authorizer((call, permission) -> !call.method().equals("secret"))
        .mapError(ArithmeticException.class, e -> new RpcException(7, "No"))
        .add(Signature.named("secret").permission("x").returning(Codecs.STRING), args -> "");
    rig.observed()
        .add("unwritable", args -> new Object())
        .add("large", args -> "x".repeat(20_000))
        .add("mapped", args -> CompletableFuture.failedFuture(new ArithmeticException()))
        .start(scheme);
    assertBothEnds("unwritable", RpcException.INTERNAL_ERROR);
    assertBothEnds("missing", RpcException.METHOD_NOT_FOUND);
    assertBothEnds("large", RpcException.LIMIT_EXCEEDED);
    assertBothEnds("secret", RpcException.FORBIDDEN);
    assertBothEnds("bug", RpcException.INTERNAL_ERROR);
    assertBothEnds("mapped", 7);
    assertThat(rig.call("ok")).isEqualTo("true");
    assertThat(nextStatus(rig.served)).isEqualTo("OK");
    assertThat(rig.meters.get("rpc.server.active").longTaskTimers())
        .allMatch(timer -> timer.activeTasks() == 0);
    assertThat(rig.meters.scrape())
        .contains(
            "rpc_server_seconds_count{error=\"none\",rpc_method=\"ok\","
                + "rpc_status=\"OK\",rpc_status_code=\"OK\",rpc_system_name=\"jsonrpc\"} 1");
  }

  @Test
  void aCallWithoutCredentialsIsCounted() throws Exception {
    rig.serving.authenticator(Authenticator.sharedSecret("a secret"));
    rig.observed().start("splat");
    assertBothEnds("ok", RpcException.UNAUTHENTICATED);
  }

  @Test
  void aHandlerThatSucceedsTooLateIsATimeout() throws Exception {
    Semaphore go = new Semaphore(0);
    rig.serving.timeout(Duration.ofMillis(200));
    rig.observed()
        .add(
            "late",
            args -> {
              go.acquire();
              return "done";
            })
        .start("splat");
    assertThatThrownBy(() -> rig.call("late")).isInstanceOf(RpcException.class);
    go.release();
    assertThat(nextStatus(rig.served)).isEqualTo("-32051");
    rig.close();
    assertThat(rig.served).isEmpty();
  }

  @Test
  void theTraceKeepsWhatTheHandlerThrew() throws Exception {
    rig.observed().start("splat");
    assertThatThrownBy(() -> rig.call("bug")).isInstanceOf(RpcException.class);
    assertThat(next(rig.served).getError()).isSameAs(bug);
  }

  @Test
  void aDeclaredErrorIsItsCodeOnTheServerAndItsClassOnTheClient() throws Exception {
    ErrorCodec<SoldOut> codec =
        new ErrorCodec<>(SoldOut.class, 41, Members.read()) {
          @Override
          protected SoldOut readMembers(MemberReader in, String message) {
            return new SoldOut();
          }

          @Override
          protected void writeMembers(MemberWriter out, SoldOut value) {}
        };
    Signature<String> buy = Signature.named("buy").error(codec).returning(Codecs.STRING);
    rig.serving.add(buy, args -> CompletableFuture.failedFuture(new SoldOut()));
    rig.observed().start("splat");
    assertThatThrownBy(() -> Packer.of(rig.channel, buy).call()).isInstanceOf(SoldOut.class);
    assertThat(nextStatus(rig.served)).isEqualTo("41");
    assertThat(nextStatus(rig.made)).isEqualTo("SoldOut");
    assertThat(rig.values("rpc.server", "error")).containsExactly("SoldOut");
  }

  @ParameterizedTest
  @ValueSource(strings = {"splat", "http"})
  void theClientRecordsCallsThatGetNoAnswer(String scheme) throws Exception {
    rig.observed().start(scheme);
    CompletableFuture<?> cancelled = rig.channel.callAsync("hang", List.of(), Map.of());
    hanging.acquire();
    cancelled.cancel(false);
    assertThat(nextStatus(rig.made)).isEqualTo("-32800");
    assertThat(nextStatus(rig.served)).isIn("-32800", "-32055");

    RpcChannel hasty = rig.channel.withTimeout(Duration.ofMillis(50));
    assertThatThrownBy(() -> hasty.call("hang", List.of(), Map.of()))
        .isInstanceOf(RpcException.class);
    assertThat(nextStatus(rig.made)).isEqualTo("-32051");
  }

  @Test
  void theClientRecordsCallsOnAClosedChannel() throws Exception {
    rig.observed().start("splat");
    CompletableFuture<?> cutOff = rig.channel.callAsync("hang", List.of(), Map.of());
    hanging.acquire();
    rig.channel.close();
    assertThatThrownBy(cutOff::join).hasMessageContaining("-32055");
    assertThat(nextStatus(rig.made)).isEqualTo("-32055");

    assertThat(catchThrowableOfType(RpcException.class, () -> rig.call("ok")).code())
        .isEqualTo(-32055);
    assertThat(nextStatus(rig.made)).isEqualTo("-32055");
  }

  @Test
  void aNotificationEndsWhenItHasRun() throws Exception {
    rig.observed().start("splat");
    rig.channel.sendNotification("bug", List.of(), Map.of()).join();
    assertThat(nextStatus(rig.made)).isEqualTo("OK");
    assertThat(nextStatus(rig.served)).isEqualTo("-32603");
  }

  @ParameterizedTest
  @ValueSource(strings = {"wrapped", "twice", "two", "wrapped twice", "wrapped and plain", "moved"})
  void aCallIsCountedOnceHoweverTheInterceptorIsAdded(String how) throws Exception {
    Interceptor one = ObservationInterceptors.server(rig.registry);
    Interceptor wrapped = call -> one.intercept(call);
    Interceptor mover =
        call -> CompletableFuture.supplyAsync(call::proceed).thenCompose(stage -> stage);
    List<Interceptor> interceptors =
        switch (how) {
          case "wrapped" -> List.of(wrapped);
          case "twice" -> List.of(one, one);
          case "two" -> List.of(one, ObservationInterceptors.server(rig.registry));
          case "wrapped twice" -> List.of(wrapped, wrapped);
          case "wrapped and plain" -> List.of(wrapped, one);
          default -> List.of(mover, one);
        };
    interceptors.forEach(rig.serving::intercept);
    rig.start("splat");
    Object wasCurrent = rig.call("ok");
    assertThat(nextStatus(rig.served)).isEqualTo("OK");
    assertThat(rig.served).isEmpty();
    assertThat(wasCurrent).isEqualTo("true");
  }

  @Test
  void aCallThatProceedsAfterItsAnswerIsCountedOnce() throws Exception {
    CompletableFuture<Invocation> held = new CompletableFuture<>();
    rig.serving.intercept(call -> CompletableFuture.completedFuture(held.complete(call)));
    rig.observed().start("splat");
    rig.call("ok");
    assertThat(nextStatus(rig.served)).isEqualTo("OK");
    assertThat(held.join().proceed()).isDone();
    assertThat(rig.served).isEmpty();
  }

  @Test
  void aMessageThatNamesNoMethodIsOther() throws Exception {
    rig.serving
        .intercept(ObservationInterceptors.server(rig.registry, method -> true))
        .hosted("/rpc", endpoint -> endpoint.fallback((method, args, kwargs) -> null));
    rig.start("splat");
    rig.server
        .hosted("/rpc")
        .handle(HostedRequest.of("POST", Map.of(), InputStream.nullInputStream()));
    assertThat(nextStatus(rig.served)).isEqualTo("-32700");
    assertThat(rig.values("rpc.server", "rpc.method")).containsExactly("_OTHER");
  }

  @ParameterizedTest
  @ValueSource(strings = {"start", "scope", "stop"})
  void aBrokenHandlerInTheRegistryFailsNoCall(String step) {
    rig.registry
        .observationConfig()
        .observationHandler(
            new Rig.Handler() {
              @Override
              public void onStart(Observation.Context context) {
                failAt("start");
              }

              @Override
              public void onScopeOpened(Observation.Context context) {
                failAt("scope");
              }

              @Override
              public void onStop(Observation.Context context) {
                failAt("stop");
              }

              private void failAt(String now) {
                if (now.equals(step)) {
                  throw bug;
                }
              }
            });
    rig.observed().start("splat");
    assertThat(rig.call("ok")).isNotNull();
  }
}
