package dev.splatrpc.processor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** With no mapping, nothing that a class or a caller says is lost, and 0.1.0's form is written. */
class WholeValuesTest {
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

  @Test
  void onlyJacksonTakesANumberForATag() throws Exception {
    Subject ours = plain("sealed interface T {} @RpcName(\"1\") record A(int n) implements T {}");
    Subject jacksons =
        new Subject(
            folder,
            "JACKSON",
            "@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = \"type\") sealed interface T {} @JsonTypeName(\"1\") record A(int n) implements T {}");
    for (String input : List.of("{'type':1,'n':2}", "{'n':2,'type':1}")) {
      assertThatThrownBy(() -> ours.echo(input)).hasMessageContaining("'value.type': expected");
      assertThat(jacksons.echo(input)).isEqualTo("{'type':'1','n':2}");
    }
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
