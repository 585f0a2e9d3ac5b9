package dev.splatrpc.processor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.splatrpc.RpcException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What Jackson's or Gson's annotations hide stays off the wire, in a service with no mapping too.
 */
class HiddenMembersTest {
  private static final String BOTH = "{'name':'bo','hash':'h'}";
  private static final String BEAN =
      "private String name = \"bo\"; public String getName() { return name; } public void setName(String name) { this.name = name; } T fill() { hash = \"h\"; return this; } public static T of() { return new T().fill(); }";
  private static final String ACCESSORS =
      "public String getHash() { return hash; } public void setHash(String hash) { this.hash = hash; }";

  @TempDir Path folder;

  static Stream<String> jacksonsWays() {
    Stream<String> records =
        Stream.of(
                "record T(String name, @JsonIgnore String hash) {",
                "record T(String name, @JsonIgnore @JsonProperty(\"hash\") String hash) {",
                "record T(String name, String hash) { @JsonIgnore public String hash() { return hash; }",
                "@JsonIgnoreProperties(\"hash\") record T(String name, String hash) {",
                "@JsonIncludeProperties(\"name\") record T(String name, String hash) {",
                "interface Hiding { @JsonIgnore String hash(); } record T(String name, String hash) implements Hiding {",
                "@JsonIgnoreProperties(\"hash\") interface Hiding {} record T(String name, String hash) implements Hiding {",
                "@java.lang.annotation.Retention(java.lang.annotation.RetentionPolicy.RUNTIME) @JacksonAnnotationsInside @JsonIgnore @interface Secret {} record T(String name, @Secret String hash) {",
                "record T(String name, @JsonBackReference String hash) {")
            .map(start -> start + " public static T of() { return new T(\"bo\", \"h\"); } }");
    Stream<String> classes =
        Stream.of(
                "class T { @JsonIgnore public String hash;",
                "class T { @JsonIgnore private String hash;",
                "class T { @JsonIgnore private String hash; " + ACCESSORS,
                "class T { private String hash; @JsonIgnore " + ACCESSORS,
                "class T { private String hash; "
                    + ACCESSORS.replace("public void", "@JsonIgnore public void"),
                "class T { private String hash; @java.beans.Transient " + ACCESSORS,
                "@JsonIgnoreProperties(\"hash\") class Base { public String hash; } class T extends Base {",
                "abstract class Base { @JsonIgnore public abstract String getHash(); } class T extends Base { private String hash; "
                    + ACCESSORS,
                "@JsonAutoDetect(fieldVisibility = JsonAutoDetect.Visibility.NONE) class T { public String hash;")
            .map(start -> start + BEAN + "}");
    return Stream.concat(records, classes);
  }

  private static void assertHidden(Subject subject) throws Exception {
    assertThat(subject.written()).isEqualTo("{'name':'bo'}");
    assertThat(subject.read(BOTH)).contains("'name':'bo'", "'hash':null");
    assertThat(subject.openRpc()).contains("\"name\"").doesNotContain("hash");
  }

  @ParameterizedTest
  @MethodSource("jacksonsWays")
  void jacksonsWaysHide(String source) throws Exception {
    assertHidden(new Subject(folder, "", source).giving("T.of()"));
    assertHidden(Subject.inJar(folder, "", source).giving("q.Jar.T.of()"));
    assertHidden(new Subject(folder, "JACKSON", source).giving("T.of()"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "GSON"})
  void gsonsWaysHide(String mapping) throws Exception {
    for (String fields :
        List.of(
            "@Expose String name, @Expose(serialize = false, deserialize = false) String hash",
            "@Expose String name, String hash")) {
      assertHidden(
          new Subject(folder, mapping, "record T(" + fields + ") {}")
              .giving("new T(\"bo\", \"h\")"));
    }
    Subject oneWay =
        new Subject(
                folder,
                mapping,
                "record T(@Expose(deserialize = false) String name, @Expose(serialize = false) String hash) {}")
            .giving("new T(\"bo\", \"h\")");
    assertThat(oneWay.written()).isEqualTo("{'name':'bo'}");
    assertThat(oneWay.read(BOTH)).isEqualTo("{'name':null,'hash':'h'}");
  }

  @Test
  void aJarHidesThoughJacksonIsNotOnTheClassPath() throws Exception {
    Subject subject =
        Subject.inJar(
            folder,
            "",
            "record T(String name, @JsonIgnore String hash, @JsonProperty(access = JsonProperty.Access.WRITE_ONLY) String pin) {}");
    Project project =
        subject
            .project
            .without("jackson")
            .add("p.Api", "public interface Api { @RpcMethod q.Jar.T get(); }");
    project.diagnostics();
    assertThat(project.generated("p/ApiWire.java"))
        .contains("value.name()")
        .doesNotContain("value.hash()", "value.pin()");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "JACKSON"})
  void aMemberHidesPartsOfItsOwnValue(String mapping) throws Exception {
    Subject subject =
        new Subject(
                folder,
                mapping,
                """
        record User(String name, String hash) {}
        @JsonIgnoreType record Key(java.net.Socket socket) {}
        interface Shown { String getName(); }
        class Account implements Shown { public String hash = "h"; public String name = "bo"; public String getName() { return name; } }
        record T(@JsonIgnoreProperties("hash") List<User> some, @JsonIncludeProperties("name") Optional<User> one,
            @JsonIgnoreProperties("hash") TreeMap<String, String> map, @JsonSerialize(as = Shown.class) Account narrowed, User whole, Key key) {}""")
            .giving(
                "new T(List.of(new User(\"bo\", \"h\")), Optional.of(new User(\"bo\", \"h\")), new TreeMap<>(Map.of(\"hash\", \"h\", \"name\", \"bo\")), new Account(), new User(\"al\", \"open\"), new Key(null))");
    assertThat(subject.written())
        .isEqualTo(
            "{'some':[{'name':'bo'}],'one':{'name':'bo'},'map':{'name':'bo'},'narrowed':{'name':'bo'},'whole':{'name':'al','hash':'open'}}");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "JACKSON"})
  void accessIsOneWay(String mapping) throws Exception {
    for (String members :
        List.of(
            "record T(@JsonProperty(access = JsonProperty.Access.READ_ONLY) boolean admin, @JsonProperty(access = JsonProperty.Access.WRITE_ONLY) int pin) {}",
            "@JsonIgnoreProperties(value = \"admin\", allowGetters = true) class T { public boolean admin; @JsonIgnore private int pin; T() {} T(boolean a, int p) { admin = a; pin = p; } @JsonProperty public void setPin(int pin) { this.pin = pin; } }")) {
      Subject subject = new Subject(folder, mapping, members).giving("new T(true, 7)");
      assertThat(subject.written()).isEqualTo("{'admin':true}");
      assertThat(subject.read("{'admin':true,'pin':7}")).isEqualTo("{'admin':false,'pin':7}");
      assertThat(subject.read(subject.written()))
          .as("our own client can read the result")
          .isEqualTo("{'admin':false,'pin':0}");
      assertThat(subject.schema().toString())
          .containsPattern("admin[^}]*readOnly")
          .containsPattern("pin[^}]*writeOnly")
          .contains("\"required\":[]");
    }
  }

  @Test
  void anAnnotationIsReadWithItsAttributes() throws Exception {
    Subject subject =
        new Subject(
            folder,
            "",
            "@JsonIgnoreProperties(ignoreUnknown = true) @JsonIgnoreType(false) record T(String name, @JsonIgnore(false) @JsonSerialize String hash) {}");
    assertThat(subject.echo(BOTH)).isEqualTo(BOTH);
    assertThat(subject.project.notes).isEmpty();
  }

  @Test
  void aDeclaredErrorHidesToo() throws Exception {
    Project project =
        new Project(folder)
            .add(
                "p.Api",
                """
        public interface Api {
          @RpcError(code = 1) class Denied extends Exception { private static final long serialVersionUID = 1L; public String name = "bo"; @com.fasterxml.jackson.annotation.JsonIgnore public String hash = "h"; public Denied() {} }
          @RpcMethod default void f() throws Denied { throw new Denied(); }
          class Impl implements Api { public Impl() {} }
        }""")
            .compile();
    assertThatThrownBy(() -> project.call("p.Api", "p.Api$Impl", "f", Map.of()))
        .isInstanceOfSatisfying(
            RpcException.class, error -> assertThat(error.data()).isEqualTo(Map.of("name", "bo")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "record T(@JsonSerialize(using = com.fasterxml.jackson.databind.ser.std.NullSerializer.class) String hash) {}",
        "record T(@tools.jackson.databind.annotation.JsonSerialize(using = tools.jackson.databind.ser.std.ToEmptyObjectSerializer.class) String hash) {}",
        "@JsonSerialize(converter = com.fasterxml.jackson.databind.util.StdConverter.class) record T(String hash) {}",
        "record T(@JsonAdapter(Object.class) String hash) {}",
        "@JsonAdapter(Object.class) record T(String hash) {}",
        "record T(@JsonView(Object.class) String hash) {}",
        "@JsonFilter(\"f\") record T(String hash) {}",
        "record T(String hash) { @JsonGetter(\"hash\") public String masked() { return \"***\"; } }",
        "class T extends ArrayList<String> { @JsonValue String masked() { return \"***\"; } }",
        "record T(String hash) { @JsonValue String masked() { return \"***\"; } }"
      })
  void aSerializerThatIsNotRunIsRefusedUnlessThatIsAccepted(String source) throws Exception {
    assertThat(new Subject(folder, "", source).diagnostics())
        .singleElement()
        .asString()
        .containsPattern("Splat does not run @\\w+, so .* would be sent in full. Name a codec");
    assertThat(new Subject(folder, "", "@SuppressWarnings(\"splat\") " + source).diagnostics())
        .isEmpty();
  }

  @Test
  void aMappingDoesNotOverruleTheOtherLibrary() throws Exception {
    assertThat(
            new Subject(folder, "JACKSON", "record T(@Expose(serialize = false) String hash) {}")
                .diagnostics())
        .singleElement()
        .asString()
        .contains("what is hidden from Gson", "T.hash");
    assertThat(new Subject(folder, "GSON", "record T(@JsonIgnore String hash) {}").diagnostics())
        .singleElement()
        .asString()
        .contains("what is hidden from Jackson", "T.hash");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "JACKSON"})
  void aMapsOwnClassHidesItsKeys(String mapping) throws Exception {
    Subject subject =
        new Subject(
                folder,
                mapping,
                "@JsonIgnoreProperties(\"hash\") class T extends TreeMap<String, String> {}")
            .giving(
                "dev.splatrpc.spi.Containers.fill(new T(), Map.of(\"name\", \"bo\", \"hash\", \"h\"))");
    assertThat(subject.written()).isEqualTo("{'name':'bo'}");
    assertThat(subject.read(BOTH)).isEqualTo("{'name':'bo'}");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "JACKSON"})
  void aBuildersAnnotationsCount(String mapping) throws Exception {
    Subject subject =
        new Subject(
            folder,
            mapping,
            """
        @JsonDeserialize(builder = T.Builder.class) class T {
          public final String name; public final String role;
          private T(Builder b) { name = b.name; role = b.role; }
          @JsonPOJOBuilder(withPrefix = "") public static class Builder {
            private String name; private String role = "user";
            @JsonProperty("full_name") public Builder name(String v) { name = v; return this; }
            @JsonIgnore public Builder role(String v) { role = v; return this; }
            public T build() { return new T(this); }
          }
        }""");
    assertThat(subject.read("{'full_name':'bo','role':'admin'}"))
        .isEqualTo("{'name':'bo','role':'user'}");
  }

  @Test
  void aHoldersListReachesWhatItUnwraps() throws Exception {
    Subject subject =
        new Subject(
            folder,
            "JACKSON",
            "class In { public String role = \"user\"; } @JsonIgnoreProperties(value = \"role\", allowGetters = true) class T { @JsonUnwrapped public In in; }");
    assertThat(subject.echo("{'role':'admin'}")).isEqualTo("{'role':'user'}");
  }
}
