package dev.splatrpc.release;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.splatrpc.testing.Child;
import dev.splatrpc.testing.Jvm;
import dev.splatrpc.testing.Keys;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Holds this build to an earlier release. {@code .ci/release-test} builds that from git history,
 * and names the folder of its jars in {@code release.jars}. It sets {@code release.wire} for a
 * release whose peers we must be able to talk to.
 */
@Tag("release")
@Timeout(180)
class ReleaseTest {
  private static final Path SOURCES = Path.of("src/test/java/dev/splatrpc/release");
  private static final String TODAY = System.getProperty("java.class.path");
  private static final List<String> PLAIN = List.of("tcp", "splat", "ws", "http", "xmlrpc+http");
  private static final List<String> SECURE =
      List.of("tcp+tls", "splat+tls", "wss", "https", "xmlrpc+https");
  private static final String REPORT =
      """
      types: [DEBIT, 1.25, 1970-01-02T00:00:00Z, Page[items=[Person[name=Zo\u00eb, age=3]], \
      next=Optional[Page[items=[Firm[id=00000000-0000-0001-0000-000000000002, brands=[a, b]]], \
      next=Optional.empty]]], {7=0.5}, -1, -9223372036854775808, Optional.empty, 2, true, {k=[1]}, en_GB]
      binding: q 20 [x, y] {year=1}
      error: too much by 7
      misfit: code -32602
      deadline arrives: %s
      and again: true
      deadline ends: code -32051
      stream: %s
      """;

  @TempDir static Path folder;
  private static String release;

  enum Build {
    OLD,

    NEW;

    List<String> command(Class<?> main, String... args) {
      String classPath = this == OLD ? folder.resolve("old") + File.pathSeparator + release : TODAY;
      List<String> command =
          new ArrayList<>(
              List.of(
                  Jvm.tool("java"),
                  "--enable-native-access=ALL-UNNAMED",
                  "-cp",
                  classPath,
                  main.getName()));
      command.addAll(List.of(args));
      return command;
    }
  }

  @BeforeAll
  static void compileWithTheRelease() throws Exception {
    try (Stream<Path> jars = Files.list(Path.of(System.getProperty("release.jars")))) {
      release = jars.map(Path::toString).collect(joining(File.pathSeparator));
    }
    Keys.generate(folder, "server");
    Jvm.run(
        javac(
            release,
            "old",
            "-Asplat.contract=" + contract(),
            "-Asplat.contract.accept=true",
            SOURCES.resolve("Ledger.java"),
            SOURCES.resolve("LedgerServer.java"),
            SOURCES.resolve("LedgerCaller.java")));
  }

  private static Path contract() {
    return folder.resolve("contract.json");
  }

  private static ProcessBuilder javac(String classPath, String output, Object... arguments)
      throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Jvm.tool("javac"),
                "-encoding",
                "UTF-8",
                "-cp",
                classPath,
                "-processor",
                "dev.splatrpc.processor.RpcProcessor",
                "-d",
                Files.createDirectories(folder.resolve(output)).toString()));
    Stream.of(arguments).map(Object::toString).forEach(command::add);
    return new ProcessBuilder(command);
  }

  @ParameterizedTest
  @CsvSource({"OLD, OLD", "OLD, NEW", "NEW, OLD"})
  @EnabledIfSystemProperty(named = "release.wire", matches = "true")
  void everySchemeGivesTheSameAnswers(Build client, Build server, @TempDir Path reports)
      throws Exception {
    String keys = folder.resolve("server.p12").toString();
    try (Child plain = new Child(new ProcessBuilder(server.command(LedgerServer.class, "plain")));
        Child secure = new Child(new ProcessBuilder(server.command(LedgerServer.class, keys)))) {
      List<String> command = client.command(LedgerCaller.class, reports.toString(), keys);
      PLAIN.forEach(scheme -> command.add(scheme + "://127.0.0.1:" + plain.port));
      SECURE.forEach(scheme -> command.add(scheme + "://localhost:" + secure.port));
      command.add("--");
      command.addAll(server.command(LedgerServer.class, "stdio"));
      Jvm.run(new ProcessBuilder(command));
    }
    for (String scheme :
        Stream.of(PLAIN, SECURE, List.of("stdio")).flatMap(List::stream).toList()) {
      // No call waits to learn who the server is, and 0.2.0 takes no deadline from the question.
      boolean firstArrives =
          client == Build.OLD || server == Build.NEW || scheme.matches("splat.*|.*https?");
      assertThat(Files.readString(reports.resolve(scheme)))
          .as(scheme)
          .isEqualTo(
              REPORT.formatted(
                  firstArrives,
                  scheme.contains("http") ? "0 items, code -32600" : "5000 items, spent by 5000"));
    }
  }

  @Test
  void aDispatcherThatWasNotCompiledAgainSaysSo() {
    List<String> command = Build.NEW.command(LedgerServer.class, "stdio");
    command.set(command.indexOf(TODAY), folder.resolve("old") + File.pathSeparator + TODAY);
    assertThatThrownBy(() -> Jvm.run(new ProcessBuilder(command)))
        .hasMessageContaining("Compile its service again");
  }

  @Test
  void theReleasesContractFileStillGuards() throws Exception {
    String option = "-Asplat.contract=" + contract();
    assertThat(Jvm.run(javac(TODAY, "same", option, SOURCES.resolve("Ledger.java")))).isEmpty();

    Path renamed = Files.createDirectory(folder.resolve("renamed")).resolve("Ledger.java");
    Files.writeString(
        renamed,
        Files.readString(SOURCES.resolve("Ledger.java")).replace("long amount", "long sum"));
    assertThatThrownBy(() -> Jvm.run(javac(TODAY, "renamed", option, renamed)))
        .hasMessageContaining("the parameter 'amount' is now 'sum'");
  }

  @Test
  void aParentThatTheReleaseCompiledKeepsItsParameterNames() throws Exception {
    Path source =
        Files.writeString(
            folder.resolve("Branch.java"),
            "@dev.splatrpc.annotations.RpcService interface Branch extends "
                + Ledger.class.getName()
                + " {}");
    Jvm.run(javac(folder.resolve("old") + File.pathSeparator + TODAY, "branch", source));
    assertThat(folder.resolve("branch/BranchWire.java")).content().contains(".param(\"query\"");
  }
}
