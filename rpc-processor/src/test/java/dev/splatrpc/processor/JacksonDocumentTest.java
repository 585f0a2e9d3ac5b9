package dev.splatrpc.processor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.Dispatcher;
import dev.splatrpc.RpcServer;
import dev.splatrpc.processor.clients.Programs;
import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * The OpenRPC document of Jackson's forms. The acceptance tests cover the rest, with no Jackson.
 */
class JacksonDocumentTest {
  private static final Path FILES = Path.of("src/test/resources/openrpc");

  @TempDir Path folder;

  private Project project(String old, String changed) throws IOException {
    return new Project(folder)
        .file(
            "p/Mapped.java", Files.readString(FILES.resolve("Mapped.java")).replace(old, changed));
  }

  /** The last processor to write format 1 wrote this file, so it is never renewed. */
  @Test
  void aContractInFormat1StillGuards() throws IOException {
    String option = "-Asplat.contract=" + FILES.resolve("contract-format-1.json");
    assertThat(project("", "").diagnostics(option, "-proc:only")).isEmpty();
    assertThat(project("boolean good", "String good").diagnostics(option, "-proc:only"))
        .map(error -> error.replaceFirst(".*?, but in (.*?)\\. Put .*", "$1"))
        .containsExactly(
            "'echoPet' value.good changes type",
            "'echoPet' the result.good may be null on only one side",
            "'wholePet' value.good changes type",
            "'wholePet' the result.good may be null on only one side");
  }

  @Test
  void aContractGuardsWhatIsWrittenApartFromWhatIsRead() throws IOException {
    String option = "-Asplat.contract=" + folder.resolve("contract.json");
    project("", "").compile(option, "-proc:only", "-Asplat.contract.accept=true");
    assertThat(project("final int count;", "final long count;").diagnostics(option, "-proc:only"))
        .singleElement()
        .asString()
        .contains("in 'tally' the result.count changes type");
  }

  @Test
  @Tag("extended")
  @Timeout(120)
  void everyCallBindsAsDescribedAndOpenRpcsToolsTakeTheDocument() throws Exception {
    Project project = project("", "").compile();
    try (URLClassLoader loader = project.loader()) {
      Dispatcher dispatcher = Project.dispatcher(loader, "p.Mapped", "p.Mapped$Impl");
      try (RpcServer server = RpcServer.builder().add(dispatcher).listen(0).start()) {
        assertThat(node("calls.js", Integer.toString(server.port()), "20261225", "60"))
            .isEqualTo("15 of 15 methods bind as described");
      }
    }
    String document = project.classes.resolve("p/Mapped.openrpc.json").toString();
    assertThat(node("tools.js", folder.toString(), document)).isEqualTo("ok");
  }

  private static String node(String... arguments) throws IOException, InterruptedException {
    String[] command =
        Stream.concat(Stream.of("node"), Stream.of(arguments)).toArray(String[]::new);
    return Programs.run(Path.of("../acceptance/src/test/openrpc"), Map.of(), command).strip();
  }
}
