package dev.splatrpc.processor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** With no mapping, nothing that a class or a caller says is lost, and 0.1.0's form is written. */
class WholeValuesTest {
  private static final String LOMBOK = "lombok.launch.AnnotationProcessorHider$AnnotationProcessor";

  @TempDir Path folder;

  private Subject plain(String source) throws IOException {
    return new Subject(folder, "", source);
  }

  @Test
  void jacksonsNamesAreReadAndOursAreWritten() throws Exception {
    Subject subject =
        plain(
            """
        enum Size { @JsonProperty("xl") @JsonAlias("big") LARGE }
        @JsonNaming(com.fasterxml.jackson.databind.PropertyNamingStrategies.KebabCaseStrategy.class)
        record T(@JsonProperty("first_name") @JsonAlias("given") String firstName, String lastName, Size size) {}""");
    String ours = "{'firstName':'bo','lastName':'li','size':'LARGE'}";
    for (String input :
        List.of(
            ours,
            "{'first_name':'bo','last-name':'li','size':'xl'}",
            "{'given':'bo','lastName':'li','size':'big'}")) {
      assertThat(subject.echo(input)).isEqualTo(ours);
    }
    assertThat(subject.project.notes).singleElement().asString().contains("Mapping.JACKSON");
  }

  @Test
  void anAliasGivesWayToAMembersOwnName() throws Exception {
    assertThat(
            plain("record T(@JsonProperty(\"b\") String a, @JsonProperty(\"a\") String b) {}")
                .echo("{'a':'1','b':'2'}"))
        .isEqualTo("{'a':'1','b':'2'}");
  }

  @Test
  void theNoteComesOnlyWhenAMappingWouldMatter() throws Exception {
    for (Subject quiet :
        List.of(
            plain(
                "record T(@JsonProperty(\"a\") String a, @JsonIgnore String b, @SerializedName(\"x\") String c) {}"),
            new Subject(folder, "SPLAT", "record T(@JsonProperty(\"b\") String a) {}"))) {
      assertThat(quiet.diagnostics()).isEmpty();
      assertThat(quiet.project.notes).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "class T { public Boolean dry = true; public int page = 0; public int size = 20; public long id; }",
        "class T { public Boolean dry; public int page; public int size; public long id; { dry = true; } public T() { this(20); page = 0; } private T(int n) { switch (n) { case 1, 2, 3 -> size = 1; default -> size = n; } } }",
        "class Base { public Boolean dry = true; public int page = 0; public int size = 20; } class T extends Base { public long id; }",
        """
    class T { private final Boolean dry; private final int page; private final int size; private final long id;
      private T(Builder b) { dry = b.dry; page = b.page; size = b.size; id = b.id; }
      public Boolean getDry() { return dry; } public int getPage() { return page; } public int getSize() { return size; } public long getId() { return id; }
      public static Builder builder() { return new Builder().size(20); }
      public static class Builder { Boolean dry = true; int page = 0; int size; long id; private Builder() {}
        public Builder dry(Boolean v) { dry = v; return this; } public Builder page(int v) { page = v; return this; }
        public Builder size(int v) { size = v; return this; } public Builder id(long v) { id = v; return this; } public T build() { return new T(this); } } }"""
      })
  void anAbsentMemberKeepsItsClasssDefault(String source) throws Exception {
    assertDefaults(plain(source));
    assertDefaults(Subject.inJar(folder, "", source));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "@lombok.Value @lombok.Builder class T { @lombok.Builder.Default Boolean dry = true; @lombok.Builder.Default int page = 0; @lombok.Builder.Default int size = 20; long id; }",
        "@lombok.Getter @lombok.experimental.SuperBuilder class T { @lombok.Builder.Default private Boolean dry = true; @lombok.Builder.Default private int page = 0; @lombok.Builder.Default private int size = 20; private long id; }",
        "@lombok.Data @lombok.NoArgsConstructor @lombok.AllArgsConstructor class T { private Boolean dry = true; private int page = 0; private int size = 20; private long id; }",
        "@lombok.Getter @lombok.NoArgsConstructor @lombok.AllArgsConstructor class T { private Boolean dry = true; private int page = 0; private int size = 20; private long id; }"
      })
  void soDoesOneOfLomboks(String source) throws Exception {
    assertDefaults(plain(source).after(LOMBOK));
  }

  @ParameterizedTest
  @CsvSource({
    "'', @lombok.Builder",
    "JACKSON, @lombok.Builder",
    "JACKSON, @lombok.experimental.SuperBuilder"
  })
  void lomboksBuildersKeepTheirsInEveryMapping(String mapping, String builder) throws Exception {
    Subject subject = new Subject(folder, mapping, "").after(LOMBOK);
    subject
        .project
        .file("lombok.config", "lombok.jacksonized.jacksonVersion += 2")
        .add(
            "p.T",
            builder
                + " @lombok.Getter @lombok.extern.jackson.Jacksonized public class T { private final int n; @lombok.Singular private final List<String> tags; }");
    assertThat(subject.echo("{'n':1}")).isEqualTo("{'n':1,'tags':[]}");
  }

  private static void assertDefaults(Subject subject) throws Exception {
    assertThat(subject.echo("{'id':0}")).isEqualTo("{'dry':true,'id':0,'page':0,'size':20}");
    assertThat(subject.echo("{'id':1,'dry':null,'size':0}"))
        .isEqualTo("{'dry':null,'id':1,'page':0,'size':0}");
    assertThatThrownBy(() -> subject.echo("{}"))
        .hasMessageContaining("'value.id': a required member is missing");
    assertThat(subject.schema().get("required")).hasToString("[\"id\"]");
  }

  @Test
  void aDefaultThatTheCompilerCannotSeeIsFoundAtRunTime() throws Exception {
    Subject subject =
        plain(
            "class T { public int size; public T() { reset(); } private void reset() { size = 20; } }");
    assertThat(subject.echo("{}")).isEqualTo("{'size':20}");
  }

  @Test
  void anEmptyOptionalIsNotMistakenForItsDefault() throws Exception {
    Subject subject =
        plain(
            "class T { public Optional<String> a = Optional.of(\"x\"); public Optional<String> b = Optional.empty(); public Optional<String> c; }");
    assertThat(subject.echo("{}")).isEqualTo("{'a':'x'}");
    assertThat(subject.echo("{'a':null}")).isEqualTo("{'a':null}");
  }

  @Test
  void accessorsComeBeforeFields() throws Exception {
    Subject subject =
        plain(
                """
        class T {
          Long id; String note; ArrayList<String> tags;
          public Long getId() { return id; }
          public void setId(Long id) { if (id < 0) throw new IllegalArgumentException("negative"); this.id = id; }
          public Optional<String> getNote() { return Optional.ofNullable(note); }
          public List<String> getTags() { return tags; }
        }""")
            .giving(
                "new T() { public Long getId() { return 7L; } public Optional<String> getNote() { return Optional.of(\"n\"); } public List<String> getTags() { return List.of(\"t\"); } }");
    assertThat(subject.written()).isEqualTo("{'id':7,'note':'n','tags':['t']}");
    assertThat(subject.echo("{}")).isEqualTo("{'id':null,'note':null,'tags':null}");
    assertThatThrownBy(() -> subject.echo("{'id':-1}")).hasMessageContaining("negative");
  }

  @Test
  void aCollectionWithOnlyAGetterIsFilled() throws Exception {
    String source =
        """
        class T {
          private final List<String> tags = new ArrayList<>(List.of("preset"));
          public final Map<String, Integer> counts = new TreeMap<>();
          private Set<String> lazy;
          public List<String> getTags() { return tags; }
          public Set<String> getLazy() { if (lazy == null) { lazy = new TreeSet<>(); } return lazy; }
        }""";
    for (Subject subject : List.of(plain(source), Subject.inJar(folder, "", source))) {
      assertThat(subject.echo("{'tags':['a'],'counts':{'k':1},'lazy':['z','y']}"))
          .isEqualTo("{'counts':{'k':1},'lazy':['y','z'],'tags':['a']}");
      assertThat(subject.echo("{}")).isEqualTo("{'counts':{},'lazy':[],'tags':['preset']}");
    }
    assertThat(
            plain(
                    "class T { private final List<String> tags = new ArrayList<>(); public List<String> getTags() { return new ArrayList<>(tags); } }")
                .diagnostics())
        .singleElement()
        .asString()
        .contains("nothing visible sets 'tags'");
  }

  @Test
  void stateIsNotDroppedInSilence() throws Exception {
    assertThat(plain("class T { public String $ref; }").echo("{'$ref':'#'}"))
        .isEqualTo("{'$ref':'#'}");
    assertThat(
            plain(
                    """
        class T { private final int n; private T(int n) { this.n = n; } public int getN() { return n; } public static Builder builder() { return new Builder(0); }
          public static final class Builder { final int n; Builder(int n) { this.n = n; } public Builder n(int v) { return new Builder(v); } public T build() { return new T(n); } } }""")
                .echo("{'n':3}"))
        .isEqualTo("{'n':3}");
    assertThat(
            plain(
                    "class T { private int lost; private transient int other; public int getSize() { return other; } public void setSize(int size) { other = size; } }")
                .diagnostics())
        .singleElement()
        .asString()
        .contains("the field 'lost' has no visible getter, so it is not sent");
    assertThat(
            plain(
                    "@JsonSubTypes(@JsonSubTypes.Type(U.class)) class T { public int x; } class U extends T { public int y; }")
                .diagnostics())
        .singleElement()
        .asString()
        .contains("the subtypes of Api.T may have more members");
    assertThat(
            new Subject(
                    folder,
                    "JACKSON",
                    "sealed class T { public int x; } final class U extends T { public int y; }")
                .diagnostics())
        .singleElement()
        .asString()
        .contains("has subclasses, and nothing says");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "JACKSON"})
  void immutablesValuesTravel(String mapping) throws Exception {
    for (String type : List.of("Pet", "ImmutablePet")) {
      Subject subject =
          new Subject(folder, mapping, "")
              .named(type)
              .after("org.immutables.processor.ProxyProcessor");
      subject.project.add(
          "p.Pet",
          """
          @org.immutables.value.Value.Immutable @org.immutables.value.Value.Style(jdkOnly = true) %s
          public interface Pet {
            String name();
            Optional<Integer> age();
            List<String> toys();
            @org.immutables.value.Value.Derived default int toyCount() { return toys().size(); }
            @org.immutables.value.Value.Default default int legs() { return 4; }
          }"""
              .formatted(
                  mapping.isEmpty()
                      ? ""
                      : "@com.fasterxml.jackson.databind.annotation.JsonSerialize(as = ImmutablePet.class) @com.fasterxml.jackson.databind.annotation.JsonDeserialize(as = ImmutablePet.class)"));
      assertThat(subject.echo("{'name':'n','age':2}"))
          .contains("'name':'n'", "'age':2", "'toys':[]", "'legs':4");
      assertThat(subject.echo("{'name':'n','toys':['t'],'legs':0}"))
          .contains("'toys':['t']", "'legs':0");
    }
  }
}
