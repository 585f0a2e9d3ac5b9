package dev.splatrpc.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBufAllocator;
import io.netty.util.ResourceLeakDetector;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Fails a test class after which Netty reports a buffer that was never released. */
public final class LeakCheck implements BeforeAllCallback, AfterAllCallback {
  private static final Logs LEAKS = new Logs("io.netty.util.ResourceLeakDetector");

  @Override
  public void beforeAll(ExtensionContext context) {
    assertThat(ResourceLeakDetector.getLevel()).isEqualTo(ResourceLeakDetector.Level.PARANOID);
  }

  @Override
  public void afterAll(ExtensionContext context) throws InterruptedException {
    assertThat(collect()).isEmpty();
  }

  /** A leak is reported at the first allocation after its buffer has been collected. */
  static String collect() throws InterruptedException {
    System.gc();
    Thread.sleep(20);
    ByteBufAllocator.DEFAULT.buffer(1).release();
    return LEAKS.take();
  }
}
