package dev.splatrpc.internal.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.splatrpc.Limit;
import dev.splatrpc.RpcException;
import dev.splatrpc.internal.thread.Simulator;
import dev.splatrpc.internal.value.Limits;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BudgetTest {
  private static final int MB = 1 << 20;

  private final Simulator simulator = new Simulator(1);
  private final Budget budget =
      new Budget(Limits.DEFAULTS.with(Limit.MEMORY_BYTES, 16 * MB), simulator, simulator);
  private final List<String> events = new ArrayList<>();

  /**
   * Returns a charge on a connection of its own, which shedding frees if it is {@code freeable}.
   */
  private Charge hold(String name, int bytes, boolean freeable) {
    Charge[] charge = new Charge[1];
    charge[0] =
        new Charge(
            budget.open(
                done -> {
                  events.add("shed " + name);
                  if (freeable) {
                    charge[0].release();
                  }
                  done.run();
                }));
    charge[0].add(bytes);
    return charge[0];
  }

  private Charge work(String name) {
    Charge charge = hold(name, 0, true);
    new Runnable() {
      @Override
      public void run() {
        if (charge.startWork(MB, this)) {
          events.add(name);
        }
      }
    }.run();
    return charge;
  }

  @Test
  void onlyAsManyAreShedAsMustBeTheHeaviestFirst() {
    hold("light", MB, true);
    hold("heavy", 9 * MB, true);
    hold("middling", 7 * MB, true);
    simulator.settle();
    assertThat(events).containsExactly("shed heavy");
    assertThat(budget.used()).isEqualTo(8 * MB);
  }

  @Test
  void whatCannotBeFreedIsAskedOnceAndCostsLightConnectionsNothing() {
    hold("running", 17 * MB, false);
    hold("light", 1_000, true);
    simulator.settle();
    assertThat(events).containsExactly("shed running");
  }

  @Test
  void nearTheLimitLargeWorkTakesTurnsInOrder() {
    hold("other", 8 * MB, true);
    Charge first = work("first");
    work("second");
    work("third");
    simulator.settle();
    assertThat(events).containsExactly("first");
    first.release();
    simulator.settle();
    assertThat(events).containsExactly("first", "second");
    simulator.pass(Duration.ofMillis(250));
    assertThat(events).containsExactly("first", "second", "third");
  }

  @Test
  void workThatWouldFillTheBudgetWaitsForAnswersToLeave() {
    hold("other", 11 * MB, true);
    Charge leaving = hold("leaving", 3 * MB, true);
    work("next");
    simulator.pass(Duration.ofMillis(900));
    assertThat(events).isEmpty();
    leaving.release();
    simulator.settle();
    assertThat(events).containsExactly("next");
  }

  @Test
  void whenNothingLeavesTheWaitEndsAndIsNotRepeated() {
    hold("deaf", 14 * MB, true);
    Charge first = work("first");
    simulator.pass(Duration.ofSeconds(2));
    assertThat(events).containsExactly("first");
    first.release();
    work("second");
    assertThat(events).containsExactly("first", "second");
  }

  @Test
  void workThatIsLetInCountsBeforeItHasTakenAnything() {
    List<Charge> all = IntStream.range(0, 20).mapToObj(i -> work("work")).toList();
    assertThat(events).hasSize(9);
    all.subList(0, 9).forEach(Charge::release);
    simulator.settle();
    assertThat(events.size()).isGreaterThan(9);
  }

  @Test
  void aSourceWithNothingToGiveSoonLosesItsReservation() {
    Reservation idle = new Reservation(budget.open(Runnable::run), simulator);
    assertThat(idle.take(9 * MB, () -> {})).isTrue();
    assertThat(budget.isNear()).isTrue();
    simulator.pass(Duration.ofMillis(100));
    assertThat(budget.isNear()).isFalse();
  }

  @Test
  void aChargeThatIsRefusedTakesNothing() {
    Charge charge = hold("one", 0, true);
    assertThatThrownBy(() -> charge.charge(15 * MB))
        .hasToString(
            "dev.splatrpc.RpcException (-32054): " + budget.limits.neverFits().getMessage());
    hold("other", 7 * MB, true);
    assertThat(catchThrowableOfType(RpcException.class, () -> charge.charge(10 * MB)).code())
        .isEqualTo(RpcException.OVERLOADED);
    assertThat(budget.used()).isEqualTo(7 * MB);
  }

  @Test
  void aChargeLastsUntilItsLastHolderReleasesIt() {
    Charge charge = hold("one", MB, true).retain();
    charge.release();
    assertThat(budget.used()).isEqualTo(MB);
    charge.release();
    charge.add(MB);
    assertThat(budget.used()).isZero();
  }
}
