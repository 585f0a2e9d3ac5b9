package dev.splatrpc.micrometer;

import static dev.splatrpc.micrometer.Rig.next;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.splatrpc.RpcException;
import dev.splatrpc.Signature;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.spi.Packer;
import io.micrometer.observation.Observation;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class BoundsTest {
  private final Rig rig = new Rig();

  BoundsTest() {
    rig.serving.fallback(
        (method, args, kwargs) -> {
          if (!args.isEmpty()) {
            throw new RpcException(((Number) args.get(0)).intValue(), "No");
          }
          return "";
        });
  }

  @AfterEach
  void close() {
    rig.close();
  }

  @Test
  void unknownNamesMakeFewMeters() {
    rig.observed().add("declared", args -> "").start("splat");
    for (int i = 0; i < 200; i++) {
      rig.call("name" + i);
    }
    Packer.of(rig.channel, Signature.named("declared").returning(Codecs.STRING)).call();
    for (String meter : List.of("rpc.server", "rpc.server.active")) {
      assertThat(rig.values(meter, "rpc.method")).containsExactlyInAnyOrder("_OTHER", "declared");
    }
    assertThat(rig.values("rpc.client", "rpc.method"))
        .hasSize(22)
        .contains("name0", "name19", "_OTHER", "declared");
    assertThat(rig.meters.get("rpc.server").tag("rpc.method", "_OTHER").timer().count())
        .isEqualTo(200);
  }

  @Test
  void aSpanHasAStrangersNameOnlyAsAClippedKey() throws Exception {
    rig.observed().start("splat");
    rig.call("x".repeat(127) + "😀".repeat(500));
    for (Observation.Context end : List.of(next(rig.served), next(rig.made))) {
      assertThat(end.getContextualName()).isEqualTo("jsonrpc");
      assertThat(end.getHighCardinalityKeyValue("rpc.method_original").getValue())
          .isEqualTo("x".repeat(127) + "...");
    }
  }

  @Test
  void aGatewayNamesTheMethodsThatItKnows() {
    rig.serving.intercept(ObservationInterceptors.server(rig.registry, "known"::equals));
    rig.calling.intercept(ObservationInterceptors.client(rig.registry, "known"::equals));
    rig.start("splat");
    rig.call("strange");
    rig.call("known");
    for (String meter : List.of("rpc.server", "rpc.client")) {
      assertThat(rig.values(meter, "rpc.method")).containsExactlyInAnyOrder("_OTHER", "known");
    }
  }

  @Test
  void passedOnCodesMakeFewMetersAndHideNoOthers() {
    rig.observed()
        .add("declared", args -> CompletableFuture.failedFuture(new RpcException(999, "No")))
        .start("splat");
    for (int i = 1; i <= 100; i++) {
      int code = i;
      assertThatThrownBy(() -> rig.call("any", code)).isInstanceOf(RpcException.class);
    }
    assertThatThrownBy(() -> rig.call("any", -32050)).isInstanceOf(RpcException.class);
    assertThatThrownBy(() -> rig.call("declared")).isInstanceOf(RpcException.class);
    for (String meter : List.of("rpc.server", "rpc.client")) {
      assertThat(rig.meters.get(meter).timers()).hasSize(23);
      assertThat(rig.values(meter, "rpc.status")).contains("1", "20", "_OTHER", "-32050", "999");
    }
  }
}
