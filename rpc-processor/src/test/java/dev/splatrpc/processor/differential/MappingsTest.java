package dev.splatrpc.processor.differential;

import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.processor.Project;
import io.modelcontextprotocol.spec.McpSchema;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each mapping agrees with the real library both ways, or the compiler refuses the class. */
@Tag("extended")
@Timeout(900)
class MappingsTest {
  private static final int FIRST_SEED = Integer.getInteger("differential.seed", 0);

  @TempDir Path folder;

  private Project project(Oracle oracle) throws IOException {
    return oracle == Oracle.JACKSON_3
        ? new Project(folder).without("jackson-databind-2")
        : new Project(folder);
  }

  @ParameterizedTest
  @EnumSource
  void randomClassesAgree(Oracle oracle) throws Exception {
    Project library = project(oracle);
    Map<String, String> sources = new LinkedHashMap<>();
    for (int seed = FIRST_SEED;
        seed < FIRST_SEED + Integer.getInteger("differential.classes", 450);
        seed++) {
      String source = new RandomClass(seed, oracle).source("C" + seed);
      sources.put("g.C" + seed + "$Subject", source);
      library.file("g/C" + seed + ".java", source);
    }
    library.compile("-proc:none", "-parameters", "-Xlint:none");

    Differential run =
        Differential.of(
            oracle, List.copyOf(sources.keySet()), () -> project(oracle).using(library));

    System.out.println(run);

    assertThat(
            run.differing.entrySet().stream()
                .map(entry -> entry.getValue() + "\n" + sources.get(entry.getKey())))
        .isEmpty();
    assertThat(run.compared)
        .as("refusing is no way to agree: %s", run.refused)
        .hasSizeGreaterThan(sources.size() * 2 / 3);
  }

  /** Accessors and creators that compete for one property, which random classes seldom have. */
  private static final List<String> RIVALS =
      List.of(
          "@JsonProperty(\"default\") private String _default; public String getDefault() { return _default; } public void setDefault(String v) { _default = v; }",
          "@JsonProperty(\"public\") private Boolean isPublic; public Boolean getPublic() { return isPublic; } public void setPublic(Boolean v) { isPublic = v; }",
          "private String a; @JsonProperty(\"b\") public String getA() { return a; } public String getB() { return \"x\"; } @JsonProperty(\"b\") public void setA(String v) { a = v; }",
          "public boolean a; public boolean getA() { return a; } public boolean isA() { return !a; }",
          "public String a; @JsonProperty(\"a\") public String one() { return a; } @JsonProperty(\"a\") public String two() { return a; }",
          "public String a; @JsonProperty(\"b\") public String one; @JsonProperty(\"b\") public String two;",
          "private String a; public String getA() { return a; } public void setA(String v) { a = v; } public void setA(URI v) { a = \"uri\"; }",
          "private Long a; public Long getA() { return a; } public void setA(Long v) { a = v; } public void setA(Date v) { a = 0L; }",
          "private Long a; public Long getA() { return a; } public void setA(Long v) { a = v; } private void setA(Date v) { a = 0L; }",
          "private Long a; public Long getA() { return a; } public void setA(Long v) { a = v; } @JsonIgnore public void setA(Date v) { a = 0L; }",
          "@JsonProperty private Long a; public Long getA() { return a; } public void setA(Long v) { a = v; } public void setA(Date v) { a = 0L; }",
          "public final Long a; @JsonCreator public Subject(@JsonProperty(\"a\") Long a) { this.a = a; } public void setA(Long v) {} public void setA(Date v) {}",
          "public int a; @JsonCreator public Subject(@JsonProperty(\"a\") int a) { this.a = a; } @JsonCreator public Subject(@JsonProperty(\"a\") int a, @JsonProperty(\"b\") int b) {}",
          "public int a; public Subject(@JsonProperty(\"a\") int a) { this.a = a; } public Subject(@JsonProperty(\"a\") int a, @JsonProperty(\"b\") int b) {}",
          "public int a; public Subject() {} public Subject(@JsonProperty(\"a\") int a) { this.a = a; } public Subject(@JsonProperty(\"a\") int a, long b) {}",
          "public int a; @java.beans.ConstructorProperties(\"a\") public Subject(int a) { this.a = a; } @java.beans.ConstructorProperties({\"a\", \"b\"}) public Subject(int a, int b) {}",
          "public int a; @JsonCreator public Subject(@JsonProperty(\"a\") int a) { this.a = a; } @java.beans.ConstructorProperties({\"a\", \"b\"}) public Subject(int a, int b) {}");

  @ParameterizedTest
  @EnumSource(names = {"JACKSON_2", "JACKSON_3"})
  void rivalsAreRefusedOnlyWhereJacksonRefusesThem(Oracle oracle) throws Exception {
    Project library = project(oracle);
    List<String> types = new ArrayList<>();
    for (String members : RIVALS) {
      String name = "g.R" + types.size();
      library.add(
          name,
          "import com.fasterxml.jackson.annotation.*; import java.net.URI; public class %s { public static class Subject { %s } }"
              .formatted(name.substring(2), members));
      types.add(name + "$Subject");
    }
    library.compile("-proc:none", "-parameters", "-Xlint:none");
    Differential run = Differential.of(oracle, types, () -> project(oracle).using(library));
    assertThat(run.differing).isEmpty();
    assertThat(run.conflicts).isEqualTo(run.refused.size()).isEqualTo(10);
  }

  @ParameterizedTest
  @EnumSource(names = {"JACKSON_2", "JACKSON_3"})
  void theClassesOfTheMcpSdkAgree(Oracle oracle) throws Exception {
    for (Class<?> schema :
        List.of(McpSchema.class, io.modelcontextprotocol.modern.McpSchema.class)) {
      List<String> types = dataClassesIn(schema).map(Class::getName).sorted().toList();

      Differential run = Differential.of(oracle, types, () -> project(oracle).usingJarOf(schema));

      System.out.println(
          schema.getName()
              + ", "
              + types.size()
              + " classes, "
              + run
              + "\n"
              + run.refused.keySet());
      assertThat(run.differing).isEmpty();
      assertThat(run.refused.size()).as("%s", run.refused).isLessThanOrEqualTo(types.size() / 10);
      assertThat(run.compared)
          .as("the classes that values were found for")
          .hasSizeGreaterThan(types.size() * 8 / 10);
    }
  }

  /** All but the builders, and the classes that only hold constants. */
  private static Stream<Class<?>> dataClassesIn(Class<?> outer) {
    return Stream.of(outer.getDeclaredClasses())
        .filter(
            type ->
                Modifier.isPublic(type.getModifiers()) && !type.getSimpleName().endsWith("Builder"))
        .flatMap(type -> Stream.concat(Stream.of(type), dataClassesIn(type)))
        .filter(
            type ->
                type.isInterface()
                    || type.isRecord()
                    || type.isEnum()
                    || !Instances.fieldsOf(type).isEmpty());
  }
}
