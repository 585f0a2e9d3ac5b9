package dev.splatrpc.internal.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import dev.splatrpc.Limit;
import dev.splatrpc.RpcException;
import dev.splatrpc.internal.thread.Simulator;
import dev.splatrpc.internal.value.Limits;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class BudgetTest {
  private static final int MB = 1 << 20;

  private final Simulator simulator = new Simulator(1);
  private final Budget budget =
      new Budget(Limits.DEFAULTS.with(Limit.MEMORY_BYTES, 16 * MB), simulator, simulator);
  private final List<String> resumed = new ArrayList<>();

  private Account open(String name) {
    return budget.open(() -> resumed.add(name));
  }

  @Test
  void aShareIsWhatIsFreeOfTheFirstHalfAndNeverLessThanASmallMessage() {
    Account light = open("light");
    assertThat(light.share()).isEqualTo(8 * MB);
    open("heavy").addOutgoing(5 * MB);
    assertThat(light.share()).isEqualTo(3 * MB);
    open("another").add(5 * MB);
    assertThat(light.share()).isEqualTo(Budget.SMALL_BYTES);
  }

  @Test
  void whatOneConnectionHasReadAheadLeavesRoomForTheNext() {
    Account heavy = open("heavy");
    while (heavy.mayReadAhead()) {
      heavy.add(1024);
    }
    assertThat(heavy.used()).isEqualTo(2 * MB + 1024);
    Account next = open("next");
    next.add(MB / 2);
    assertThat(next.mayReadAhead()).isTrue();
  }

  @Test
  void anAccountThatWaitsIsResumedOnceWhenAnyoneGivesMemoryBack() {
    Charge held = new Charge(open("holder"), 9 * MB);
    open("waiter").resumeWhenRoom();
    simulator.settle();
    assertThat(resumed).isEmpty();
    held.release();
    simulator.settle();
    assertThat(resumed).containsExactly("waiter");
    simulator.pass(Duration.ofSeconds(1));
    assertThat(resumed).hasSize(1);
  }

  @Test
  void aSlowFrameKeepsItsTurnOnlyOnceTheBudgetIsSpent() {
    Account account = open("one");
    account.add(9 * MB);
    assertThat(budget.takeReadingTurn("first")).isTrue();
    assertThat(budget.takeReadingTurn("second")).isFalse();
    simulator.pass(Duration.ofMillis(100));
    assertThat(budget.takeReadingTurn("second")).isTrue();
    account.add(8 * MB);
    simulator.pass(Duration.ofSeconds(1));
    assertThat(budget.takeReadingTurn("first")).isFalse();
    budget.endTurn("second");
    assertThat(budget.takeReadingTurn("first")).isTrue();
  }

  @Test
  void pastTheBudgetOneMessageGrowsAndTheNextWaitsForIt() throws InterruptedException {
    Charge first = new Charge(open("first"));
    Charge second = new Charge(open("second"));
    first.charge(8 * MB);
    second.charge(8 * MB);
    first.charge(4 * MB);
    Thread decoder = new Thread(() -> second.charge(4 * MB));
    decoder.start();
    while (decoder.isAlive() && decoder.getState() != Thread.State.TIMED_WAITING) {
      Thread.onSpinWait();
    }
    assertThat(budget.used()).isEqualTo(20 * MB);
    first.release();
    decoder.join();
    assertThat(budget.used()).isEqualTo(12 * MB);
  }

  @Test
  void aMessageThatHasStoppedGrowingPassesItsTurnOn() {
    new Charge(open("other"), 15 * MB);
    new Charge(open("long call")).charge(2 * MB);
    simulator.pass(Duration.ofMillis(200));
    assertTimeoutPreemptively(
        Duration.ofSeconds(20), () -> new Charge(open("next")).charge(2 * MB));
    assertThat(budget.used()).isEqualTo(19 * MB);
  }

  @Test
  void aChargeThatIsRefusedTakesNothing() {
    Charge charge = new Charge(open("one"));
    assertThat(catchThrowableOfType(RpcException.class, () -> charge.charge(15 * MB)).code())
        .isEqualTo(RpcException.LIMIT_EXCEEDED);
    open("other").add(23 * MB);
    assertThat(catchThrowableOfType(RpcException.class, () -> charge.chargeNow(10 * MB)).code())
        .isEqualTo(RpcException.OVERLOADED);
    assertThat(budget.used()).isEqualTo(23 * MB);
  }

  @Test
  void aChargeLastsUntilItsLastHolderReleasesIt() {
    Charge charge = new Charge(open("one"), MB).retain();
    charge.release();
    assertThat(budget.used()).isEqualTo(MB);
    charge.release();
    charge.add(MB);
    assertThat(budget.used()).isZero();
  }
}
