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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FrameBufferTest implements FrameBuffer.Listener {
  private final Simulator simulator = new Simulator(1);
  private final Limits limits = Limits.DEFAULTS.with(Limit.MESSAGE_BYTES, 300_000);
  private final Budget budget =
      new Budget(limits.with(Limit.MEMORY_BYTES, 4 << 20), simulator, simulator);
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

  @ParameterizedTest
  @ValueSource(ints = {0, 50, 100, 200})
  void aFrameComesOutWholeHoweverItIsCutAndOneTooLargeLeavesItsStart(int percentDeclared) {
    Random random = simulator.random;
    for (int size : new int[] {0, 1, 65_535, 65_536, 65_537, 300_001, 131_072, 300_000}) {
      byte[] bytes = new byte[size];
      random.nextBytes(bytes);
      buffer.expect(Math.min(300_000, size * percentDeclared / 100));
      for (int at = 0, next; at < size; at = next) {
        next = Math.min(size, at + 1 + random.nextInt(random.nextBoolean() ? 100 : 100_000));
        buffer.append(bytes, at, next);
        assertThat(budget.used()).isBetween((long) buffer.size(), buffer.size() + 1024L);
        assertThat(buffer.size())
            .isLessThanOrEqualTo(percentDeclared == 0 ? next + 65_536 : 8 * next + 8);
      }
      buffer.end();
      assertThat((size > 300_000 ? refused : frames).remove(0))
          .isEqualTo(size > 300_000 ? Arrays.copyOf(bytes, 512) : bytes);
      assertThat(budget.used()).isZero();
    }
  }

  @Test
  void aFrameTakesOnlyWhatHasArrivedWhileMemoryIsNotPlentiful() {
    new Charge(budget.open(() -> {}), 1 << 20).add(1);
    buffer.expect(300_000);
    buffer.append(new byte[60_000], 0, 60_000);
    assertThat(buffer.size()).isEqualTo(60_000);
  }
}
