package dev.splatrpc.stress;

import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.testing.Jvm;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Runs {@link Soak} and its servers in 256 MB each. {@code -Dsoak.calls} sets its length. */
@Tag("extended")
class SoakTest {
  @Test
  @Timeout(3600)
  void noCallHangsRunsTwiceOrGetsAnothersAnswer(@TempDir Path folder) throws Exception {
    String report =
        Jvm.run(
            Jvm.of(
                Soak.class,
                "256m",
                folder.resolve("runs").toString(),
                System.getProperty("soak.calls", "200000")));
    System.out.println(report);
    assertThat(report).endsWith("nothing wrong");
  }
}
