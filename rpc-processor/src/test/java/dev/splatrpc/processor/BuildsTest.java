package dev.splatrpc.processor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The ways that real projects are put together. */
class BuildsTest {
  private static final String ECHO =
      "public interface Api { @RpcMethod %1$s echo(%1$s value); class Impl implements Api { public Impl() {} public %1$s echo(%1$s value) { return value; } } }";
  private static final String OURS = RpcProcessor.class.getName();

  @TempDir Path folder;

  private Project echoing(String type) throws IOException {
    return new Project(folder).add("p.Api", ECHO.formatted(type));
  }

  private static Object echo(Project project, Object value) throws Exception {
    return project.call("p.Api", "p.Api$Impl", "echo", Map.of("value", value));
  }

  @Test
  void aParentFromAJarKeepsItsNamesOrTheBuildSaysHow() throws Exception {
    String parent = "public interface Parent<T> { @RpcMethod T echo(T value); }";
    String child =
        "@RpcService public interface Api extends q.Parent<String> { class Impl implements Api { public Impl() {} public String echo(String v) { return v; } } }";
    for (String[] options : List.of(new String[] {}, new String[] {"-proc:none", "-parameters"})) {
      Project library = new Project(folder).add("q.Parent", parent).compile(options);
      assertThat(echo(new Project(folder).using(library).add("p.Api", child).compile(), "x"))
          .isEqualTo("x");
    }
    Project nameless = new Project(folder).add("q.Parent", parent).compile("-proc:none");
    assertThat(new Project(folder).using(nameless).add("p.Api", child).diagnostics())
        .containsExactly(
            "Api.java:1: Parameter names travel on the wire, but the class file has none for echo(), in q.Parent. Compile that interface with this processor or with -parameters.");
  }

  @ParameterizedTest
  @ValueSource(strings = {"@lombok.Data", "@lombok.Value", "@lombok.Getter @lombok.Builder"})
  void lombokGivesOneCodecInEitherOrder(String annotations) throws Exception {
    String lombok = "lombok.launch.AnnotationProcessorHider$AnnotationProcessor";
    Set<String> codecs = new HashSet<>();
    for (String order : List.of(OURS + "," + lombok, lombok + "," + OURS)) {
      Project project =
          echoing("User")
              .add(
                  "p.User",
                  annotations
                      + " public class User { private String name; private boolean isActive; }")
              .compile("-processor", order);
      assertThat(echo(project, Map.of("name", "n", "isActive", true)))
          .isEqualTo(Map.of("name", "n", "isActive", true));
      codecs.add(project.generated("p/ApiWire.java"));
    }
    assertThat(codecs).hasSize(1);
  }

  @Test
  void autoValueWorksAndAGeneratedTypeIsAwaited() throws Exception {
    String both = OURS + ",com.google.auto.value.processor.AutoValueProcessor";
    String pet =
        """
        @com.google.auto.value.AutoValue public abstract class Pet {
          Pet() {}
          public abstract String name();
          public abstract Optional<Integer> age();
          public static Builder builder() { return new AutoValue_Pet.Builder(); }
          @com.google.auto.value.AutoValue.Builder public abstract static class Builder {
            Builder() {}
            public abstract Builder setName(String name);
            public abstract Builder setAge(int age);
            public abstract Pet build();
          }
        }""";
    assertThat(
            echo(
                echoing("Pet").add("p.Pet", pet).compile("-processor", both),
                Map.of("name", "n", "age", 3)))
        .isEqualTo(Map.of("name", "n", "age", 3L));
    String tag = "@com.google.auto.value.AutoValue abstract class Tag { abstract String text(); }";
    assertThat(
            echo(
                echoing("AutoValue_Tag").add("p.Tag", tag).compile("-processor", both),
                Map.of("text", "t")))
        .isEqualTo(Map.of("text", "t"));
  }

  @Test
  void aMisspelledTypeIsTheCompilersOwnError() throws IOException {
    assertThat(echoing("List<Strng>").diagnostics())
        .isNotEmpty()
        .allMatch(error -> error.contains("cannot find symbol"));
  }

  @Test
  void nullnessIsTheSameFromSourceAndFromAJar() throws Exception {
    String note =
        "@NullMarked public record Note(@Nullable String a, List<@Nullable String> b, byte @Nullable [] c, String d) {}";
    Project fromSource = echoing("q.Note").add("q.Note", note).compile();
    Project fromJar =
        echoing("q.Note")
            .using(new Project(folder).add("q.Note", note).compile("-proc:none"))
            .compile();
    assertThat(fromJar.generated("p/ApiWire.java"))
        .isEqualTo(fromSource.generated("p/ApiWire.java"));
    assertThat(echo(fromJar, Map.of("b", Collections.singletonList(null), "d", "x")))
        .hasToString("{a=null, b=[null], c=null, d=x}");
    assertThatThrownBy(() -> echo(fromJar, Map.of("b", List.of())))
        .hasMessageContaining("'value.d': a required member is missing");
    new Project(folder)
        .add(
            "p.Api",
            "@NullMarked interface Api { @RpcMethod byte @Nullable [] f(@Nullable String a, List<@Nullable String> b, @Nullable Integer[] c, @Nullable String... d); }")
        .compile();
  }

  @Test
  void javacAndEcjAgreeWithTheParentAsSourceOrAsClass() throws Exception {
    String base =
        "public class Base<T> { public Base() {} public T z; private int m; public int getM() { return m; } public void setM(int m) { this.m = m; } }";
    String child =
        "public class Child extends q.Base<Child.Kind> { public Child() {} public enum Kind { Y, X } public record R(int b, int a) {} public R r; public long a; }";
    Project library = new Project(folder).add("q.Base", base).compile("-proc:none");
    Set<String> outputs = new HashSet<>();
    for (boolean ecj : List.of(false, true)) {
      for (Project project :
          List.of(echoing("Child").add("q.Base", base), echoing("Child").using(library))) {
        project.add("p.Child", child);
        assertThat(
                echo(
                    ecj ? project.compileWithEcj() : project.compile(),
                    Map.of("z", "X", "m", 1, "a", 2)))
            .hasToString("{a=2, m=1, r=null, z=X}");
        outputs.add(
            project.generated("p/ApiWire.java")
                + project.generated("p/ApiClient.java")
                + project.generated("p/Api.openrpc.json"));
      }
    }
    assertThat(outputs).hasSize(1);
  }

  @Test
  void deletingOneServiceLeavesAnotherAsACleanBuildWould() throws Exception {
    String shared = "public record Shared(int x) {}";
    Project project =
        echoing("Shared")
            .add("p.Shared", shared)
            .add("p.Other", "interface Other { @RpcMethod Shared f(); }")
            .compile();
    project.remove("p/Other.java").using(project).compile("-implicit:none");
    assertThat(project.generated("p/ApiWire.java"))
        .isEqualTo(echoing("Shared").add("p.Shared", shared).compile().generated("p/ApiWire.java"));
    assertThat(echo(project, Map.of("x", 1))).isEqualTo(Map.of("x", 1L));
  }

  @Test
  void aNamedModuleUsesTypesFromAnother() throws Exception {
    String runtime =
        Stream.of(Project.CLASS_PATH.split(File.pathSeparator))
            .filter(
                entry ->
                    entry.matches(".*(rpc-runtime|rpc-annotations|netty|gson|jspecify).*")
                        && !entry.matches(".*(netty-all|marshalling|protobuf|xml|ocsp).*"))
            .collect(joining(File.pathSeparator));
    Project values =
        new Project(folder)
            .file(
                "module-info.java",
                "module values { requires transitive org.jspecify; exports q; }")
            .file(
                "q/Point.java",
                "package q; @org.jspecify.annotations.NullMarked public record Point(int x, @org.jspecify.annotations.Nullable String label) {}")
            .compile("-proc:none", "--module-path", runtime);
    String path = runtime + File.pathSeparator + values.classes;
    Project app =
        echoing("q.Point")
            .file("module-info.java", "module app { requires dev.splatrpc; requires values; }")
            .add(
                "p.Main",
                """
            class Main {
              public static void main(String[] args) {
                try (RpcServer server = RpcServer.builder().add(new ApiDispatcher(new Api.Impl())).listen(0).start();
                    RpcChannel channel = RpcChannel.connect("http://127.0.0.1:" + server.port())) {
                  System.out.println(new ApiClient(channel).echo(new q.Point(1, null)) + " " + channel.call("rpc.discover", List.of(), Map.of()));
                }
              }
            }""")
            .compile("--module-path", path);
    Process run =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-p",
                path + File.pathSeparator + app.classes,
                "-m",
                "app/p.Main")
            .redirectErrorStream(true)
            .start();
    assertThat(new String(run.getInputStream().readAllBytes(), UTF_8))
        .contains("Point[x=1, label=null]", "#/components/schemas/Point");
  }

  @Test
  void theProcessorRegistersItself() {
    assertThat(Path.of("target/classes/META-INF/services/javax.annotation.processing.Processor"))
        .content()
        .contains(OURS);
  }

  @Test
  void aSealedTypeMayHaveAThousandSubtypes() throws Exception {
    String subtypes =
        IntStream.range(0, 1000)
            .mapToObj(
                i -> "@RpcName(\"e%d\") record E%1$d(int n) implements Event {}\n".formatted(i))
            .collect(joining());
    Project project =
        echoing("Event")
            .add("p.Event", "public sealed interface Event {" + subtypes + "}")
            .compile();
    assertThat(echo(project, Map.of("type", "e999", "n", 1))).hasToString("{type=e999, n=1}");
  }

  @Test
  void awkwardButLegalCodeCompilesWithNoWarning() throws IOException {
    Project project =
        new Project(folder)
            .add("p.String", "class String {}")
            .add(
                "p.Outer",
                """
        class Outer {
          @Deprecated record Old(int in, int value, int builder, int Codecs, List<? extends Number1> \u00e9) {}
          record Number1(List<java.lang.String>[] lists, Map<?, ?> any, SortedMap<Integer, Deque<Set<UUID>>> deep, char c, float[] f) {}
          @SuppressWarnings({"deprecation", "unchecked"})
          interface Api {
            record Packer(int Async) {}
            /** Ends *&#47; with $L and {@link Old}. @deprecated no */
            @Deprecated(forRemoval = true) @RpcMethod Old old(Old in, int service, int channel, int Packer, int java, int dev, @Default("\\"\\n*/") java.lang.String partial);
            @RpcMethod int async();
            @RpcMethod void named(@Default("1") long wait, Optional<Packer> call, @Kwargs Map<java.lang.String, ? extends Old> kwarg);
            @RpcMethod java.lang.String toString();
            @RpcMethod(name = "a\\"\\\\u000a") void addTo(byte... routes);
            @RpcMethod void f(int a, OptionalInt b);
            @RpcMethod(name = "g") void f(int a, List<Old>... b);
            @RpcMethod CompletionStage<? extends Old> wild();
            default int local() { return 1; }
          }
        }""")
            .compile();
    assertThat(project.generated("p/Outer_ApiClient.java"))
        .contains("async_()", "@Deprecated", "Ends *&#47; with $L and {@code Old}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      Queue<String>               | true
      Deque<String>               | true
      LinkedList<String>          | true
      Vector<String>              | true
      Hashtable<String, String>   | true
      Map<UUID, ArrayDeque<Long>> | false
      """)
  void errorProneIsHushedWhereAnObsoleteClassIsBuilt(String type, boolean hushed)
      throws IOException {
    Project project =
        new Project(folder)
            .add("p.Api", "interface Api { @RpcMethod void f(" + type + " all); }")
            .compile("-proc:only");
    assertThat(project.generated("p/ApiWire.java").contains("\"JdkObsolete\"")).isEqualTo(hushed);
  }

  @Test
  void ourAnnotationsAreClaimed() throws IOException {
    assertThat(
            new Project(folder)
                .add(
                    "p.Api",
                    "interface Api { @Deprecated @RpcMethod List<String> f(@Default(\"1\") int a); }")
                .diagnostics("-Xlint:all", "-Xlint:processing", "-Werror"))
        .isEmpty();
  }

  @ParameterizedTest
  @Tag("extended")
  @Timeout(300)
  @ValueSource(ints = {1, 10})
  void aHugeServiceCompilesAndRuns(int scale) throws Exception {
    int types = 200 * scale;
    Project project = new Project(folder);
    for (int i = 0; i < types; i++) {
      project.add(
          "p.T" + i,
          "public record T%d(int a, List<String> b, T%d next) {}".formatted(i, (i + 1) % types));
    }
    String methods =
        IntStream.range(0, 500 * scale)
            .mapToObj(
                i ->
                    "@RpcMethod default T%d m%d(T%1$d value, @Default(\"1\") int n) { return value; }\n"
                        .formatted(i % types, i))
            .collect(joining());
    long start = System.nanoTime();
    project
        .add(
            "p.Api",
            "public interface Api {"
                + methods
                + " class Impl implements Api { public Impl() {} } }")
        .compile();
    System.out.printf(
        "%d methods and %d types compile in %.1f s%n",
        500 * scale, types, (System.nanoTime() - start) / 1e9);
    assertThat(
            project.call(
                "p.Api", "p.Api$Impl", "m" + (500 * scale - 1), Map.of("value", Map.of("a", 1))))
        .hasToString("{a=1, b=null, next=null}");
  }
}
