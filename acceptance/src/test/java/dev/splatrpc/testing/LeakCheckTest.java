package dev.splatrpc.testing;

import io.netty.buffer.ByteBufAllocator;
import org.junit.jupiter.api.Test;

class LeakCheckTest {
  @Test
  void seesABufferThatIsNeverReleased() {
    ByteBufAllocator.DEFAULT.buffer(1).writeByte(1);
    Await.until(() -> LeakCheck.collect().contains("LEAK"));
  }
}
