package dev.splatrpc.processor;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Accessors come before fields, where they really are that field's. */
class AccessorsTest {
  @TempDir Path folder;

  private Subject plain(String source) throws IOException {
    return new Subject(folder, "", source);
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

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'URL':'a','url':'b'}    | public String url, URL; public String getUrl() { return url; } public void setUrl(String v) { url = v; }
          {'isOn':true,'on':false} | public boolean isOn, on; public boolean isOn() { return isOn; } public void setOn(boolean v) { isOn = v; }
          {'count':5,'next':1}     | public int count, next; public void count(int more) { count += more + 1; } public int next() { return ++next; }
          {'name':'a'}             | private String name; public String getName() { return name; } public T setName(String v) { T t = new T(); t.name = v; return t; }
          {'next':{'next':null}}   | public T next; public T setNext(T v) { next = v; return v; }
          {}                       | public Optional<String> v = Optional.empty(); public void setV(String s) { v = Optional.of(s); }
          {'items':[{'a':1}]}      | public List<Item> items; public List<?> getItems() { return items; } public record Item(int a) {}
          {'x':'a'}                | public String x; public String getX() throws Throwable { return x; }
          """)
  void aMethodThatOnlyLooksLikeAnAccessorLosesNothing(String json, String members)
      throws Exception {
    assertThat(plain("class T { " + members + " }").echo(json)).isEqualTo(json);
  }

  @Test
  void aWitherMayTakeItsOwnClass() throws Exception {
    Subject subject =
        plain(
            "class T { private T next; public T getNext() { return next; } public T withNext(T v) { T t = new T(); t.next = v; return t; } }");
    assertThat(subject.echo("{'next':{'next':null}}")).isEqualTo("{'next':{'next':null}}");
  }

  @Test
  void aWiderGetterDoesNotEscapeTheFieldsCodec() throws Exception {
    Subject subject =
        plain(
            """
        class C implements dev.splatrpc.codec.Codec<Properties> {
          public Properties read(dev.splatrpc.codec.ValueReader in) { Properties p = new Properties(); p.put("k", in.nextString()); return p; }
          public void write(dev.splatrpc.codec.ValueWriter out, Properties p) { out.value(p.getProperty("k")); } }
        class T { @RpcCodec(C.class) Properties p; public Map<Object, Object> getP() { return p; } }""");
    assertThat(subject.echo("{'p':'v'}")).isEqualTo("{'p':'v'}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          | @Expose @SerializedName("nick") |
          | @JsonProperty("nick") | @JsonIgnore
          @JsonAutoDetect(getterVisibility = JsonAutoDetect.Visibility.NONE) | @JsonProperty("nick") |
          """)
  void aFieldOfAnotherNameSpeaksForItsAccessors(String onClass, String onField, String onGetter)
      throws Exception {
    String source =
        "%s class T { %s private String mName; %s public String getName() { return mName; } public void setName(String v) { mName = v; } }"
            .formatted(Objects.toString(onClass, ""), onField, Objects.toString(onGetter, ""));
    for (Subject subject : List.of(plain(source), Subject.inJar(folder, "", source))) {
      assertThat(subject.echo("{'name':'a'}")).isEqualTo("{'name':'a'}");
      assertThat(subject.echo("{'nick':'a'}")).isEqualTo("{'name':'a'}");
    }
  }

  @Test
  void anExposedFieldDoesNotSpeakForAGetterThatAddsASecret() throws Exception {
    Subject subject =
        plain(
            """
        class T { @Expose private String mName = "a"; private String secret = "s"; public String getSecret() { return secret; }
          public String getName() { return mName + secret; } public void setName(String v) { mName = v; } }""");
    assertThat(subject.echo("{}")).isEqualTo("{}");
  }

  @Test
  void theMapBehindAnAnyGetterIsNotHidden() throws Exception {
    Subject subject =
        plain(
            "class T { @JsonIgnore private Map<String, Object> rest = new TreeMap<>(); @JsonAnyGetter public Map<String, Object> getRest() { return rest; } }");
    assertThat(subject.echo("{'rest':{'k':'v'}}")).isEqualTo("{'rest':{'k':'v'}}");
  }

  @Test
  void aComputedGetterIsNoMemberThoughItsClassAllowsIt() throws Exception {
    Subject subject =
        plain(
            "@JsonIgnoreProperties(value = \"owner\", allowGetters = true) class T { public int n; public Thread getOwner() { return null; } }");
    assertThat(subject.echo("{'n':1}")).isEqualTo("{'n':1}");
  }

  @Test
  void noGeneratedVariableHidesThePackageOfAClassThatIsNamedInFull() throws Exception {
    Project project = new Project(folder);
    List<String> packages = List.of("com.a", "com.b", "mark.a", "outer.a", "general.a");
    for (String name : packages) {
      project.add(
          name + ".Item",
          "public class Item { public Optional<String> com; private Item() {} public static Item of(Optional<String> com) { Item item = new Item(); item.com = com; return item; } }");
    }
    project.add(
        "p.Api",
        packages.stream()
            .map(
                name -> "@RpcMethod void %s(%s.Item item);".formatted(name.replace('.', '_'), name))
            .collect(joining("", "public interface Api {", "}")));
    assertThat(project.diagnostics()).isEmpty();
  }
}
