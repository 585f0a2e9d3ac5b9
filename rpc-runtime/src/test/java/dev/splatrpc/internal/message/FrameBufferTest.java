package dev.splatrpc.internal.message;

import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.Limit;
import dev.splatrpc.RpcException;
import dev.splatrpc.internal.memory.Budget;
import dev.splatrpc.internal.memory.Charge;
import dev.splatrpc.internal.thread.Simulator;
import dev.splatrpc.internal.value.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class FrameBufferTest implements FrameBuffer.Listener {
  private final Simulator simulator = new Simulator(1);
  private final Limits limits = Limits.DEFAULTS.with(Limit.MESSAGE_BYTES, 300_000);
  private final Budget budget = new Budget(limits, simulator, simulator);
  private final FrameBuffer buffer = new FrameBuffer(limits, budget.open(() -> {}), this);
  private final List<byte[]> frames = new ArrayList<>();
  private final List<byte[]> refused = new ArrayList<>();

  @Override
  public void frame(byte[] frame, Charge charge) {
    frames.add(frame);
    charge.release();
  }

  @Override
  public void refused(byte[] prefix, RpcException error) {
    refused.add(prefix);
  }

  @Test
  void aFrameComesOutWholeHoweverItIsCutAndOneTooLargeLeavesItsStart() {
    Random random = simulator.random;
    for (int size : new int[] {0, 1, 65_535, 65_536, 65_537, 300_001, 131_072, 300_000}) {
      byte[] bytes = new byte[size];
      random.nextBytes(bytes);
      for (int at = 0, next; at < size; at = next) {
        next = Math.min(size, at + 1 + random.nextInt(random.nextBoolean() ? 100 : 100_000));
        buffer.append(bytes, at, next);
        assertThat(budget.used()).isBetween(buffer.size() - 512L, buffer.size() + 65_536L);
      }
      buffer.end();
      assertThat((size > 300_000 ? refused : frames).remove(0))
          .isEqualTo(size > 300_000 ? Arrays.copyOf(bytes, 512) : bytes);
      assertThat(budget.used()).isZero();
    }
  }
}
