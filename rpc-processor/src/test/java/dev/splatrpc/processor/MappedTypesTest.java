package dev.splatrpc.processor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the comparisons with the real libraries do not reach: the set-up, and where we differ. */
class MappedTypesTest {
  @TempDir Path folder;

  @Test
  void aMappingIsInheritedAndItsCodeNamesNoJackson() throws Exception {
    String parents =
        "interface Parents { record T(@com.fasterxml.jackson.annotation.JsonProperty(\"a_b\") int ab) {} @RpcService(mapping = Mapping.JACKSON) interface A { @RpcMethod T a(); } @RpcService(mapping = Mapping.GSON) interface B { @RpcMethod void b(); } }";
    Project project =
        new Project(folder)
            .add("p.Parents", parents)
            .add("p.Api", "interface Api extends Parents.A { @RpcMethod void f(); }")
            .compile();
    assertThat(project.generated("p/ApiWire.java"))
        .contains("\"a_b\"")
        .doesNotContain("fasterxml", "reflect");
    assertThat(
            new Project(folder)
                .add("p.Parents", parents)
                .add("p.Api", "@RpcService interface Api extends Parents.A, Parents.B {}")
                .diagnostics())
        .singleElement()
        .asString()
        .contains("its parents have JACKSON and GSON");
  }

  @Test
  void jackson3DoesNotReadAComponentThatIsIgnoredByItsJavaName() throws Exception {
    Project project =
        new Project(folder)
            .without("jackson-databind-2")
            .add(
                "p.Api",
                """
                import com.fasterxml.jackson.annotation.*; import tools.jackson.databind.*; import tools.jackson.databind.annotation.*;
                @RpcService(mapping = Mapping.JACKSON) public interface Api {
                  @JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class) @JsonIgnoreProperties("isAdmin") record T(boolean isAdmin) {}
                  @RpcMethod default boolean check(T t) { return t.isAdmin(); }
                  class Impl implements Api { public Impl() {} }
                }""")
            .compile();
    assertThat(project.call("p.Api", "p.Api$Impl", "check", Map.of("t", Map.of("is_admin", true))))
        .isEqualTo(false);
  }

  @Test
  void accessorsThatOnlyANamingStrategyJoinsShareNoAnnotations() throws Exception {
    Subject subject =
        new Subject(
            folder,
            "JACKSON",
            """
        @JsonNaming(com.fasterxml.jackson.databind.PropertyNamingStrategies.LowerCaseStrategy.class)
        class T { @JsonInclude(JsonInclude.Include.NON_NULL) public String URL; public String getURL() { return URL; } }""");
    assertThat(subject.echo("{}")).isEqualTo("{'url':null}");
  }

  @Test
  void scalarsAreCoercedButNoNumberIsCut() throws Exception {
    Subject subject =
        new Subject(
            folder,
            "JACKSON",
            """
        record T(int n, String s, boolean b, double d, @JsonFormat(with = JsonFormat.Feature.ACCEPT_SINGLE_VALUE_AS_ARRAY) List<String> list,
            @JsonSerialize(using = com.fasterxml.jackson.databind.ser.std.ToStringSerializer.class) Long id, java.time.Instant at, java.time.LocalDate day, java.sql.Timestamp stamp) {}""");
    assertThat(
            subject.echo(
                "{'n':'12','s':1.50,'b':'true','d':'NaN','list':'x','id':9007199254740993,'at':1.5,'day':[2026,1,31],'stamp':1000}"))
        .isEqualTo(
            "{'n':12,'s':'1.50','b':true,'d':'NaN','list':['x'],'id':'9007199254740993','at':'1970-01-01T00:00:01.500Z','day':'2026-01-31','stamp':'1970-01-01T00:00:01.000+00:00'}");
    assertThatThrownBy(() -> subject.echo("{'n':1.5}"))
        .hasMessageContaining("'value.n': expected a whole number");
    assertThatThrownBy(() -> subject.echo("{'n':'NaN'}"))
        .hasMessageContaining("'value.n': expected a finite number");
  }

  @Test
  void aStandInIsBuiltAndAPathLeadsThroughUnwrapping() throws Exception {
    Subject subject =
        new Subject(
            folder,
            "JACKSON",
            """
        @JsonDeserialize(as = Impl2.class) interface Face { int getN(); }
        class Impl2 implements Face { public int n; public int getN() { return n; } }
        record Place(int zip) {}
        class T { public Face face; @JsonUnwrapped(prefix = "home_") public Place home; }""");
    assertThat(subject.echo("{'face':{'n':1},'home_zip':2}"))
        .isEqualTo("{'face':{'n':1},'home_zip':2}");
    assertThatThrownBy(() -> subject.echo("{'home_zip':[]}"))
        .hasMessageContaining("'value.home_zip'");
    assertThat(subject.schema().getAsJsonObject("properties").keySet())
        .containsExactly("face", "home_zip");
  }

  @Test
  void aCreatorThatOnlyItsOwnPackageSeesIsCalled() throws Exception {
    Subject subject =
        Subject.inJar(
            folder,
            "JACKSON",
            "record T(String text) { @JsonCreator static T of(@JsonProperty(\"text\") String text) { return new T(text == null ? \"none\" : text); } }");
    assertThat(subject.echo("{}")).isEqualTo("{'text':'none'}");
  }

  @Test
  void inAnotherClassLoaderItsRecordsConstructorStandsIn() throws Exception {
    Subject subject =
        new Subject(folder, "JACKSON", "")
            .named("io.modelcontextprotocol.spec.McpSchema.TextContent");
    assertThat(subject.echo("{'type':'text','text':'hi'}"))
        .isEqualTo("{'type':'text','text':'hi'}");
    assertThatThrownBy(() -> subject.echo("{'type':'text'}"))
        .hasMessageContaining("must not be null");
  }

  @Test
  void ourFallbackServesJacksonsSubtypes() throws Exception {
    Subject subject =
        new Subject(
            folder,
            "JACKSON",
            """
        @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type") sealed interface T {}
        @JsonTypeName("dot") record Dot() implements T {}
        @RpcFallback record Other(String type) implements T {}""");
    assertThat(subject.echo("{'type':'newer','x':1}")).isEqualTo("{'type':'newer'}");
  }

  @ParameterizedTest
  @ValueSource(strings = {"JACKSON", "GSON"})
  void anyScalarIsAKey(String mapping) throws Exception {
    String json = "{'a':{'true':1},'b':{'0.5':1},'c':{'1.50':1}}";
    assertThat(
            new Subject(
                    folder,
                    mapping,
                    "record T(Map<Boolean, Integer> a, Map<Double, Integer> b, Map<java.math.BigDecimal, Integer> c) {}")
                .echo(json))
        .isEqualTo(json);
  }

  @Test
  void gsonsFieldIsNotReadThroughAGetterThatChangesIt() throws Exception {
    String source =
        "class T { private String name; public String getName() { return name == null ? \"anon\" : name; } public void setName(String name) { this.name = name; } }";
    assertThat(new Subject(folder, "GSON", source.replace("private", "")).echo("{}"))
        .isEqualTo("{}");
    assertThat(new Subject(folder, "GSON", source).diagnostics())
        .singleElement()
        .asString()
        .contains("no getter gives it as it is");
  }

  @Test
  void gsonsAdaptersAreRun() throws Exception {
    Subject subject =
        new Subject(
            folder,
            "GSON",
            """
        class Mask extends com.google.gson.TypeAdapter<String> {
          public void write(com.google.gson.stream.JsonWriter out, String value) throws java.io.IOException { out.value(value.isEmpty() ? null : "***"); }
          public String read(com.google.gson.stream.JsonReader in) throws java.io.IOException { return in.nextString(); }
        }
        record T(@JsonAdapter(Mask.class) String pin, @Since(2) String note) {}""");
    assertThat(subject.echo("{'pin':'1234','note':'n'}")).isEqualTo("{'pin':'***','note':'n'}");
    assertThat(subject.echo("{'pin':''}")).isEqualTo("{}");
  }

  @Test
  void theManualHasARowForEveryAnnotation() throws Exception {
    String manual = Files.readString(Path.of("../docs/mappings.md"));
    List<String> names = new ArrayList<>();
    for (Class<?> anchor :
        List.of(
            com.fasterxml.jackson.annotation.JsonIgnore.class,
            com.fasterxml.jackson.databind.annotation.JsonNaming.class,
            tools.jackson.databind.annotation.JsonNaming.class,
            com.google.gson.annotations.Expose.class)) {
      try (JarFile jar =
          new JarFile(
              new File(anchor.getProtectionDomain().getCodeSource().getLocation().toURI()))) {
        for (JarEntry entry : Collections.list(jar.entries())) {
          String name = entry.getName().replace('/', '.').replaceFirst("\\.class$", "");
          if (name.matches(Pattern.quote(anchor.getPackageName()) + "\\.\\w+")
              && Class.forName(name).isAnnotation()) {
            names.add(Class.forName(name).getSimpleName());
          }
        }
      }
    }
    assertThat(names)
        .hasSizeGreaterThan(60)
        .allSatisfy(
            name ->
                assertThat(manual)
                    .containsPattern(
                        "(?m)^\\| [^|]*`@" + name + "`[^|]*\\| (honoured|harmless|refused)"));
  }

  @Test
  void adviceCanBeFollowed() throws Exception {
    assertThat(new Subject(folder, "", "").named("com.google.protobuf.Timestamp").diagnostics())
        .isNotEmpty()
        .allMatch(
            error ->
                error.endsWith(
                    "Add rpc-protobuf, and @RpcCodec(ProtobufCodec.class) to the service."));
    assertThat(
            new Subject(folder, "", "record T(reactor.core.publisher.Mono<String> later) {}")
                .diagnostics())
        .singleElement()
        .asString()
        .contains("Use it only as the whole result of a method");
    assertThat(
            new Subject(folder, "JACKSON", "")
                .named("com.fasterxml.jackson.databind.JsonNode")
                .diagnostics())
        .isNotEmpty()
        .allMatch(error -> error.contains("JsonNodeCodec"));
    for (String source :
        List.of("class T { private int a; private int b; }", "interface T { int size(); }")) {
      assertThat(Subject.inJar(folder, "", source).diagnostics())
          .singleElement()
          .asString()
          .contains(
              "It is compiled already, so name a codec for T in @RpcCodec, on the service.",
              "@JacksonFallback");
    }
  }
}
