package dev.splatrpc.processor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A method returns the class {@code T}, and the value is of a subclass that no service names. */
class SubclassesTest {
  private static final String USER =
      """
      class T { private String name = "bo"; private String accessToken = "secret";
        public String getName() { return name; } public void setName(String v) { name = v; }
        public String getAccessToken() { return accessToken; } public void setAccessToken(String v) { accessToken = v; } }
      """;

  @TempDir Path folder;

  private Subject returning(String mapping, String subclass) throws IOException {
    return new Subject(folder, mapping, USER + subclass).giving("new Sub()");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      ``      | @JsonIgnoreProperties("accessToken") class Sub extends T {}
      JACKSON | @JsonIgnoreProperties("accessToken") class Sub extends T {}
      GSON    | @JsonIgnoreProperties("accessToken") class Sub extends T {}
      ``      | @JsonIgnoreProperties("access_token") class Mid extends T {} class Sub extends Mid {}
      ``      | @JsonIncludeProperties("name") class Sub extends T {}
      ``      | @JsonAutoDetect(getterVisibility = JsonAutoDetect.Visibility.NONE) class Sub extends T {}
      ``      | class Sub extends T { @JsonIgnore public String getAccessToken() { return super.getAccessToken(); } }
      ``      | class Sub extends T { @JsonProperty(access = JsonProperty.Access.WRITE_ONLY) public void setAccessToken(String v) {} }
      ``      | class Sub extends T { @JsonGetter("accessToken") public String masked() { return "***"; } }
      ``      | class Sub extends T { @Expose public int level; }
      JACKSON | interface Shy { @java.beans.Transient String getAccessToken(); } class Sub extends T implements Shy {}
      JACKSON | @java.lang.annotation.Retention(java.lang.annotation.RetentionPolicy.RUNTIME) @JacksonAnnotationsInside @JsonIgnoreProperties("accessToken") @interface Shy {} @Shy class Sub extends T {}
      """)
  void whatTheValuesOwnClassHidesIsNotSent(String mapping, String subclass) throws IOException {
    assertThatThrownBy(returning(mapping, subclass)::written)
        .hasMessageContaining("Api$Sub cannot be written as p.Api$T")
        .hasMessageContaining("hides what would be sent")
        .hasMessageNotContaining("secret");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      JACKSON | level    | class Sub extends T { public int level; }
      JACKSON | getLevel | class Sub extends T { public int getLevel() { return 1; } }
      JACKSON | level    | class Sub extends T { @JsonProperty private int level; }
      GSON    | level    | class Sub extends T { private int level; }
      """)
  void aLibrarysMappingLosesNoMember(String mapping, String member, String subclass)
      throws IOException {
    assertThatThrownBy(returning(mapping, subclass)::written)
        .hasMessageContaining("its " + member + " would be lost");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      ``      | class Sub extends T { public int level; @JsonIgnore public String other; }
      JACKSON | @JsonIgnoreProperties(value = {"handler", "level"}, ignoreUnknown = true) class Sub extends T { public int level; }
      JACKSON | class Sub extends T { private T target = new T(); @JsonIgnore(false) public String getName() { return target.getName(); } }
      JACKSON | class Sub extends T { private int level; @JsonIgnore public int getLevel() { return level; } }
      JACKSON | @JsonSerialize(as = T.class) class Sub extends T { public int level; }
      GSON    | class Sub extends T { transient int cache; public int getLevel() { return 1; } }
      """)
  void aSubclassThatChangesNothingIsWritten(String mapping, String subclass) throws Exception {
    assertThat(returning(mapping, subclass).written())
        .contains("'name':'bo'", "'accessToken':'secret'")
        .doesNotContain("level");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "JACKSON", "GSON"})
  void aGeneratedProxyIsWritten(String mapping) throws Exception {
    Subject subject = new Subject(folder, mapping, USER).giving("new T$Proxy()");
    subject.project.add(
        "p.T$Proxy",
        """
        class T$Proxy extends Api.T { private Object interceptor;
          public Object getLazyInitializer() { return interceptor; } public String getName() { return "loaded"; } }""");
    assertThat(subject.written()).contains("'name':'loaded'").doesNotContain("nitializer");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Map<String, String>", "Object"})
  void aMapsOwnClassHidesItsKeys(String declared) throws Exception {
    Subject subject =
        new Subject(
                folder,
                "",
                "@JsonIgnoreProperties(\"hash\") class Sub extends TreeMap<String, String> {}")
            .named(declared)
            .giving(
                "dev.splatrpc.spi.Containers.fill(new Sub(), Map.of(\"name\", \"bo\", \"hash\", \"h\"))");
    assertThat(subject.written()).isEqualTo("{'name':'bo'}");
  }
}
