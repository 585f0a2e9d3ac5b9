package dev.splatrpc.processor.differential;

import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.processor.Project;
import io.modelcontextprotocol.spec.McpSchema;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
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
