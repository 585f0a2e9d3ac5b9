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

/**
 * A missing member takes its class's default, and the class is still made by the way that checks
 * it.
 */
class OwnDefaultsTest {
  private static final String LOMBOK = "lombok.launch.AnnotationProcessorHider$AnnotationProcessor";

  @TempDir Path folder;

  private Subject plain(String source) throws IOException {
    return new Subject(folder, "", source);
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
    "JACKSON, @lombok.experimental.SuperBuilder",
    "JACKSON, @lombok.experimental.SuperBuilder(toBuilder = true)"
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
    assertThat(subject.openRpc()).doesNotContain("fillValuesFrom");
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
  void lomboksEmptyOptionalIsStillLeftOut() throws Exception {
    Subject subject =
        plain(
            "@lombok.Value @lombok.Builder class T { @lombok.Builder.Default Optional<String> note = Optional.empty(); }");
    assertThat(subject.after(LOMBOK).echo("{}")).isEqualTo("{}");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "class T { public int n; public T() {} public static T sample() { T t = new T(); t.n = 9; return t; } }",
        "class T { public int n; public T() {} static T shared; public static T instance() { if (shared == null) { shared = new T(); shared.n = 9; } return shared; } }",
        "class T { public int n; public Integer getN() { return n; } }",
        "class T { private int n; public int getN() { return Math.max(n, 1); } public void setN(int n) { this.n = n; } }",
        "class T { public int n; public T() { int n; n = 9; new Other().setN(n); } } class Other { void setN(int n) {} }",
        """
        class T { private final int n; private T(int n) { this.n = n; } public int getN() { return n; }
          public static class Builder { int n; public Builder setN(int v) { n = v; return this; } public Builder clearN() { n = 0; return this; } public T build() { return new T(n); } } }"""
      })
  void aMemberWithNoDefaultStaysRequired(String source) throws Exception {
    Subject subject = plain(source);
    assertThat(subject.echo("{'n':3}")).isEqualTo("{'n':3}");
    assertThatThrownBy(() -> subject.echo("{}"))
        .hasMessageContaining("'value.n': a required member is missing");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "public T(String name) { this.name = name; } public void setSize(int size) { this.size = size; }",
        """
        private T(Builder b) { name = b.name; size = b.size; }
        public static class Builder { String name; int size = 20; public Builder name(String v) { name = v; return this; } public Builder size(int v) { size = v; return this; } public T build() { return new T(this); } }"""
      })
  void aConstructorStillChecksWhatAnotherWayHasDefaultsFor(String otherWay) throws Exception {
    Subject subject =
        plain(
            """
        class T { private final String name; private int size = 20; public String getName() { return name; } public int getSize() { return size; }
          public T(String name, int size) { if (name.isEmpty() || size > 100) throw new IllegalArgumentException("unfit"); this.name = name; this.size = size; } %s }"""
                .formatted(otherWay));
    assertThat(subject.echo("{'name':'a'}")).isEqualTo("{'name':'a','size':20}");
    for (String input : List.of("{'name':'a','size':101}", "{'name':''}")) {
      assertThatThrownBy(() -> subject.echo(input)).hasMessageContaining("unfit");
    }
  }

  @Test
  void aNullCollectionPassesBesideABuilderThatRefusesIt() throws Exception {
    Subject subject =
        plain(
            "@lombok.Value @lombok.Builder class T { @lombok.Singular List<String> tags; @lombok.Builder.Default int size = 20; }");
    assertThat(subject.after(LOMBOK).echo("{'tags':null}")).isEqualTo("{'size':20,'tags':null}");
  }

  @Test
  void aHiddenArgumentIsNoReasonToCallASpecialFactory() throws Exception {
    Subject subject =
        plain(
            """
        class T { public final String name; @JsonIgnore public final String hash;
          public T(String name, String hash) { this.name = name; this.hash = hash; }
          public static T guest(String name) { return new T("guest " + name, ""); } }""");
    assertThat(subject.echo("{'name':'a'}")).isEqualTo("{'name':'a'}");
  }

  @Test
  void aDefaultThatCannotApplyIsReported() throws Exception {
    assertThat(plain("record T(@JsonIgnore @Default(\"7\") int n) {}").diagnostics())
        .singleElement()
        .asString()
        .contains("takes a @Default, but 'n' is not read");
  }
}
