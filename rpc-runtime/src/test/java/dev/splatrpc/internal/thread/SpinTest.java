package dev.splatrpc.internal.thread;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

class SpinTest {
  private final Spin spin = new Spin(1);
  private long earned = 1;

  /** Returns in how many of some turns it looked. */
  private int turnsTaken(int turns, boolean comes) {
    int taken = 0;
    for (int i = 0; i < turns; i++) {
      AtomicBoolean looked = new AtomicBoolean();
      spin.until(
          earned,
          () -> {
            looked.set(true);
            return comes;
          });
      taken += looked.get() ? 1 : 0;
    }
    return taken;
  }

  @Test
  void itAllButGivesUpOnWhatNeverComesInTime() {
    assertThat(turnsTaken(10_000, false)).isBetween(1, 15);
  }

  @Test
  void itSpendsOnlyWhatWasEarnedAndSavesOnlySoMuch() {
    earned = Integer.MAX_VALUE;
    assertThat(turnsTaken(1, true)).isOne();
    earned = 0;
    assertThat(turnsTaken(100, true)).as("what came at once cost nothing").isEqualTo(100);
    assertThat(turnsTaken(10_000, false)).as("one wait in vain took all").isOne();
  }

  @Test
  void whatOneWaitHasTakenIsNotThereForAnother() {
    spin.until(
        1,
        () -> {
          earned = 0;
          assertThat(turnsTaken(1, true)).isZero();
          return true;
        });
    assertThat(earned).as("the first one looked").isZero();
  }

  @Test
  void itTakesEveryTurnAgainOnceThatPays() {
    turnsTaken(10_000, false);
    turnsTaken(5_000, true);

    assertThat(turnsTaken(100, true)).isEqualTo(100);
  }
}
