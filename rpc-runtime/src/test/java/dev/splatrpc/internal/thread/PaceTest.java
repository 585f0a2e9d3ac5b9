package dev.splatrpc.internal.thread;

import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The test plays the busy worker, on a clock that stands still unless it is moved. */
class PaceTest {
  private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>(List.of(() -> {}));
  private final Semaphore woken = new Semaphore(0);
  private final Semaphore written = new Semaphore(0);
  private final AtomicLong now = new AtomicLong();
  private final Pace pace = new Pace(tasks, woken::release, now::get);

  @AfterEach
  void letTheLookoutGo() {
    tasks.clear();
    pace.drained();
  }

  private void pass(long micros) {
    now.addAndGet(MICROSECONDS.toNanos(micros));
  }

  private void runTask(long micros) {
    long start = now.get();
    pace.starting(start);
    pass(micros);
    pace.finished(start, now.get());
  }

  @Test
  void aBlockedTaskHoldsUpTasksAndWritesForAMillisecondAtMost() throws InterruptedException {
    pace.hold(written::release);
    pace.starting(now.get());

    pass(1_000);

    assertThat(written.tryAcquire(20, SECONDS)).isTrue();
    assertThat(woken.tryAcquire(20, SECONDS)).isTrue();
  }

  @Test
  void quickTasksShareOneWorkerAndOneWrite() {
    pace.hold(written::release);
    for (int i = 0; i < 20; i++) {
      runTask(2);
    }
    assertThat(written.availablePermits()).isZero();

    tasks.clear();
    pace.drained();

    assertThat(written.availablePermits()).isOne();
    assertThat(woken.availablePermits()).isZero();
  }

  @Test
  void aQueueThatNeverEmptiesGetsAnotherWorker() throws InterruptedException {
    for (int i = 0; i < 100; i++) {
      runTask(10);
    }

    assertThat(woken.tryAcquire(20, SECONDS)).isTrue();
  }

  @Test
  void afterASlowTaskWritesLeaveAndWorkersJoinAtOnce() {
    pace.hold(written::release);
    runTask(300);
    assertThat(written.availablePermits()).isOne();

    pace.starting(now.get());

    assertThat(woken.availablePermits()).isOne();
  }

  @Test
  void aWorkerThatSaysItWillWaitHoldsUpNothing() {
    pace.hold(written::release);
    pace.starting(now.get());

    pace.blocked();

    assertThat(written.availablePermits()).isOne();
    assertThat(woken.availablePermits()).isOne();
  }
}
