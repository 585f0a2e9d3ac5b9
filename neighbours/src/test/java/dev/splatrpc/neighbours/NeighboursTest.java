package dev.splatrpc.neighbours;

import static java.util.Collections.nCopies;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class NeighboursTest {
  private static final String HELLO = "Hello, world!";
  private static final List<String> OUTCOMES =
      Stream.of(
              nCopies(10, HELLO),
              nCopies(5, "wrong name"),
              List.of("described true", "JSON"),
              nCopies(4, "not JSON"))
          .flatMap(List::stream)
          .toList();
  private static final boolean LINUX = System.getProperty("os.name").equals("Linux");

  private static Projects projects;

  @BeforeAll
  static void build() throws Exception {
    projects = new Projects();
  }

  @ParameterizedTest
  @CsvSource({
    "NONE, true",
    "BOOT_3, true",
    "BOOT_4, true",
    "GRPC_FIRST, false",
    "GRPC_LAST, false",
    "AWS_FIRST, false",
    "ZOOKEEPER, true",
    "PROTOBUF, true",
    "GSON_2_11, true",
    "OLDEST_4_1, true",
    "OLDEST_4_2, true",
    "OLD_EPOLL, false",
    "OLD_TCNATIVE, true"
  })
  void everyProtocolWorks(Neighbour neighbour, boolean nativeFits) throws Exception {
    Command tour = tour("-cp", projects.classPath(neighbour));
    if (LINUX) {
      assertThat(tour.out()).endsWith(nativeFits ? "epoll" : "no epoll");
      assertThat(tour.err().contains("so NIO is used")).as(tour.err()).isEqualTo(!nativeFits);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"NONE", "BOOT_3"})
  void onTheModulePath(Neighbour neighbour) throws Exception {
    tour(
        "-p",
        projects.jars(neighbour),
        "--add-modules=dev.splatrpc",
        "-cp",
        projects.classes(neighbour));
  }

  /** Such a jar keeps one file of each name, so most of Netty's versions are lost. */
  @ParameterizedTest
  @EnumSource(names = {"AWS_FIRST", "OLD_EPOLL"})
  void mergedIntoOneJar(Neighbour neighbour, @TempDir Path folder) throws Exception {
    Path merged = folder.resolve("merged.jar");
    merge(projects.jars(neighbour), merged);
    tour("-cp", projects.classes(neighbour) + File.pathSeparator + merged);
  }

  @ParameterizedTest
  @EnumSource(names = {"BROKEN_CORE", "BROKEN_HTTP"})
  void aMixThatCannotWorkSaysSoAndLeavesNothing(Neighbour neighbour) throws Exception {
    List<String> lines = redeploy(FalseStart.class, projects.classPath(neighbour), "");
    assertThat(lines).hasSize(5).endsWith("loaders left: 0", "threads left: []");
    assertThat(lines.get(0).split("IllegalStateException", -1))
        .hasSize(3)
        .filteredOn(part -> !part.equals("[java.lang."))
        .allSatisfy(
            message ->
                assertThat(message)
                    .contains("netty-common 4.1.100.Final", "netty-codec-http 4.2.", "netty-bom"));
  }

  @ParameterizedTest
  @EnumSource(names = {"NONE", "AWS_FIRST"})
  void anApplicationThatHoldsTheLibraryIsUnloaded(Neighbour neighbour) throws Exception {
    String all = OUTCOMES.toString();
    assertThat(redeploy(App.class, projects.classPath(neighbour), ""))
        .containsExactly(all, all, all, "loaders left: 0", "threads left: []");
  }

  @ParameterizedTest
  @EnumSource(names = {"NONE", "BOOT_3"})
  void anApplicationThatSharesTheLibraryIsUnloaded(Neighbour neighbour) throws Exception {
    String all = OUTCOMES.toString();
    assertThat(redeploy(App.class, projects.classes(neighbour), projects.jars(neighbour)))
        .containsExactly(all, all, all, "loaders left: 0", all);
  }

  @Test
  void aNettyThatIsTooOldIsRefusedWithTheFix() throws Exception {
    assertThat(redeploy(FalseStart.class, projects.classPath(Neighbour.OLD_GRPC), "").get(0))
        .contains("netty-codec-http 4.1.124.Final", "4.1.135.Final", "netty-bom");
  }

  private static Command tour(String... options) throws Exception {
    Command tour =
        Command.java(
            Stream.concat(Stream.of(options), Stream.of(Tour.class.getName(), projects.keyStore()))
                .toArray(String[]::new));
    assertThat(tour.out().subList(0, tour.out().size() - 1))
        .as(tour.err())
        .isEqualTo(Stream.concat(OUTCOMES.stream(), Stream.of(HELLO, HELLO)).toList());
    return tour;
  }

  private static List<String> redeploy(Class<?> application, String ownPath, String sharedPath)
      throws Exception {
    return Command.java(
            // The JDK's caches hold softly, and give way when memory is short.
            "-XX:SoftRefLRUPolicyMSPerMB=0",
            // As the manual asks of an application that holds Netty 4.2.
            "-Dio.netty.jfr.enabled=false",
            "-cp",
            "target/test-classes",
            Container.class.getName(),
            application.getName(),
            projects.keyStore(),
            ownPath,
            sharedPath)
        .out();
  }

  private static void merge(String jars, Path merged) throws IOException {
    Set<String> names = new HashSet<>();
    try (ZipOutputStream out =
        new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(merged)))) {
      out.setLevel(0);
      for (String jar : jars.split(File.pathSeparator, -1)) {
        try (ZipFile in = new ZipFile(jar)) {
          for (ZipEntry entry : Collections.list(in.entries())) {
            if (names.add(entry.getName())) {
              out.putNextEntry(new ZipEntry(entry.getName()));
              in.getInputStream(entry).transferTo(out);
            }
          }
        }
      }
    }
  }
}
