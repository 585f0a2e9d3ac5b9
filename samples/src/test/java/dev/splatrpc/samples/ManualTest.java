package dev.splatrpc.samples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ManualTest {
  private static final Pattern JAVA_BLOCK = Pattern.compile("```java\n(.*?)```", Pattern.DOTALL);

  /** {@code .ci/manual-test} compiles and runs all the Java of these pages. */
  private static final List<String> RUN_AS_PRINTED =
      List.of("tutorial", "changing", "explorer", "grpc", "progress", "scaling-out", "tls");

  /** It also runs the program that each of these opens with. */
  private static final List<String> OPEN_WITH_A_PROGRAM = List.of("mcp", "testing");

  @Test
  void theManualsJavaIsTakenFromTheSamples() throws IOException {
    String samples =
        unindented(
            read("src")
                + read("spring-boot/src")
                + read("../integrations/mcp/src/test/java")
                + read("../integrations/jackson/src/test/java"));
    List<String> blocks = new ArrayList<>(blocksIn("../docs"));
    for (String page : RUN_AS_PRINTED) {
      blocks.removeAll(blocksIn("../docs/" + page + ".md"));
    }
    for (String page : OPEN_WITH_A_PROGRAM) {
      blocks.remove(blocksIn("../docs/" + page + ".md").get(0));
    }
    assertThat(blocks).isNotEmpty();
    assertThat(blocks.stream().filter(block -> !samples.contains(unindented(block)))).isEmpty();
  }

  private static List<String> blocksIn(String path) throws IOException {
    return JAVA_BLOCK.matcher(read(path)).results().map(block -> block.group(1)).toList();
  }

  private static String read(String folder) throws IOException {
    StringBuilder text = new StringBuilder();
    try (Stream<Path> files = Files.walk(Path.of(folder))) {
      for (Path file : files.filter(each -> each.toString().matches(".*\\.(java|md)")).toList()) {
        text.append(Files.readString(file));
      }
    }
    return text.toString().replace("\r\n", "\n");
  }

  private static String unindented(String code) {
    return code.replaceAll("(?m)^ +", "");
  }
}
