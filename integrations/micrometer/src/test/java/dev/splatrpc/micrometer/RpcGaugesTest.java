package dev.splatrpc.micrometer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.Limit;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;

class RpcGaugesTest {
  private static double read(Rig rig, String meter) {
    return rig.meters.get(meter).tag("name", "main").gauge().value();
  }

  @Test
  void gaugesFollowBothEndsUntilTheyAreClosed() throws Exception {
    CompletableFuture<String> answer = new CompletableFuture<>();
    Semaphore running = new Semaphore(0);
    try (Rig rig = new Rig()) {
      rig.serving.limit(Limit.MEMORY_BYTES, 200 << 20);
      rig.calling.limit(Limit.MEMORY_BYTES, 200 << 20);
      rig.serving.fallback(
          (method, args, kwargs) -> {
            running.release();
            return answer;
          });
      rig.observed().start("splat");
      try (RpcGauges server = RpcGauges.of(rig.server, "main");
          RpcGauges client = RpcGauges.of(rig.channel, "main")) {
        server.bindTo(rig.meters);
        client.bindTo(rig.meters);
        // A client charges only large calls to its budget.
        CompletableFuture<?> call =
            rig.channel.callAsync("wait", List.of("x".repeat(100_000)), Map.of());
        running.acquire();
        for (String side : List.of("rpc.server.", "rpc.client.")) {
          assertThat(read(rig, side + "connections")).as(side).isEqualTo(1);
          assertThat(read(rig, side + "calls.in.flight")).as(side).isEqualTo(1);
          assertThat(read(rig, side + "memory.used")).as(side).isPositive();
          assertThat(read(rig, side + "memory.max")).as(side).isEqualTo(200 << 20);
        }
        answer.complete("");
        call.join();
        assertThat(read(rig, "rpc.client.calls.in.flight")).isZero();
        assertThat(rig.meters.scrape())
            .contains("rpc_server_memory_max_bytes{name=\"main\"}", "rpc_server_active_seconds");
      }
      assertThat(rig.meters.getMeters()).noneMatch(meter -> meter.getId().getTag("name") != null);
    }
  }

  @Test
  void aNameThatIsTakenStaysWithItsOwner() {
    try (Rig rig = new Rig()) {
      rig.start("splat");
      try (RpcGauges first = RpcGauges.of(rig.server, "main")) {
        first.bindTo(rig.meters);
        first.bindTo(rig.meters);
        try (RpcGauges second = RpcGauges.of(rig.server, "main")) {
          second.bindTo(rig.meters);
        }
        assertThat(rig.meters.getMeters()).hasSize(4);
      }
      assertThat(rig.meters.getMeters()).isEmpty();
    }
  }
}
