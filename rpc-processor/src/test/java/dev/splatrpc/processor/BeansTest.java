package dev.splatrpc.processor;

import static org.assertj.core.api.Assertions.assertThat;

import com.github.pagehelper.PageInfo;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Beans as libraries and code generators really write them. */
class BeansTest {
  @TempDir Path folder;

  private Subject plain(String source) throws IOException {
    return new Subject(folder, "", source);
  }

  @Test
  void pageHelpersPagesAreReadAsTheyAreWritten() throws Exception {
    String type = PageInfo.class.getName();
    for (String sample : List.of("", "List.of(\"a\", \"b\")")) {
      Subject page =
          plain("").named(type + "<String>").giving("new " + type + "<>(" + sample + ")");
      String written = page.written();
      assertThat(page.echo(written)).isEqualTo(written);
      assertThat(page.echo("{'list':['a','b']}"))
          .contains("'total':2", "'pages':1", "'navigatePages':8");
      assertThat(page.echo("{}")).contains("'total':0");
      assertThat(JsonParser.parseString(page.openRpc()).toString()).contains("\"required\":[]");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "public int total, size; public T() {} public T(int total, int size) { this.total = total / size; this.size = size; }",
        "public long cents = 5; public T() {} public T(long cents) { this.cents = cents * 100; }",
        "private List<String> tags; public List<String> getTags() { return tags; } public void setTags(List<String> tags) { this.tags = new ArrayList<>(tags); }",
        "private String note; public Optional<String> getNote() { return Optional.ofNullable(note); } public void setNote(String note) { this.note = note.strip(); }"
      })
  void aNewInstanceIsReadAsItIsWritten(String members) throws Exception {
    Subject subject = plain("class T { " + members + " }").giving("new T()");
    assertThat(subject.echo(subject.written())).isEqualTo(subject.written());
  }

  @Test
  void aConstructorThatIsNotCalledStillNamesItsMembers() throws Exception {
    Subject subject =
        plain(
            "class T { public int n; public T() {} public T(@RpcName(\"count\") @Default(\"3\") int n) { this.n = n; } }");
    assertThat(subject.echo("{}")).isEqualTo("{'count':3}");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "public final int n; public boolean big; public T(int n) { this.n = n; judge(); } private void judge() { big = n > 9; }",
        "public int n; public boolean isBig() { return n > 9; } public void setBig(boolean big) { n = big ? Math.max(n, 10) : n; }"
      })
  void aDerivedMemberIsNotRequired(String members) throws Exception {
    Subject subject = plain("class T { " + members + " }");
    assertThat(subject.echo("{'n':1}")).contains("'big':false", "'n':1");
    assertThat(subject.schema().get("required")).hasToString("[\"n\"]");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "record T(int n) { @JsonProperty(\"total\") int total() { return 2 * n; } }",
        "record T(int n) { @JsonGetter public int getTotal() { return 2 * n; } }",
        "class T { public int n; @JsonProperty(access = JsonProperty.Access.READ_ONLY) public int getTotal() { return 2 * n; } }",
        "interface Sum { @JsonProperty int getTotal(); } class T implements Sum { public int n; public int getTotal() { return 2 * n; } }",
        "class T { public int n; @JsonProperty private final int total = 2; public int getTotal() { return total; } }"
      })
  void aComputedMemberThatIsAnnotatedIsSent(String source) throws Exception {
    Subject subject = plain(source);
    assertThat(subject.echo("{'n':1,'total':7}")).isEqualTo("{'n':1,'total':2}");
    assertThat(subject.schema().toString()).containsPattern("total[^}]*readOnly");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      @JsonProperty private int total() { return 1; }          | 'total' has no visible getter
      @JsonProperty public void setTotal(int total) {}         | 'setTotal' is a setter with no getter
      @JsonProperty public Thread getTotal() { return null; }  | there is none for java.lang.Thread
      """)
  void oneThatCannotTravelIsAnError(String member, String found) throws IOException {
    assertThat(plain("class T { public int n; " + member + " }").diagnostics())
        .singleElement()
        .asString()
        .contains(found);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      false | @jakarta.validation.constraints.NotNull(groups = Runnable.class)
      true  | @jakarta.validation.constraints.NotNull(groups = {Runnable.class, jakarta.validation.groups.Default.class})
      true  | @jakarta.validation.constraints.NotNull(groups = {}, message = "groups")
      false | @javax.annotation.Nonnull(when = javax.annotation.meta.When.MAYBE)
      true  | @javax.annotation.Nonnull(when = javax.annotation.meta.When.ALWAYS)
      """)
  void aMarkAgainstNullIsReadWithItsAttributes(boolean required, String mark) throws Exception {
    String source = "record T(" + mark + " Long id) {}";
    for (Subject subject : List.of(plain(source), Subject.inJar(folder, "", source))) {
      assertThat(subject.schema().get("required")).hasToString(required ? "[\"id\"]" : "[]");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "JACKSON"})
  void aMemberMayBeNamedAsAKeywordIs(String mapping) throws Exception {
    Subject subject =
        new Subject(
            folder,
            mapping,
            "class T { @JsonProperty(\"default\") private String _default; public String getDefault() { return _default; } public void setDefault(String v) { _default = v; } }");
    assertThat(subject.echo("{'default':'x'}")).isEqualTo("{'default':'x'}");
  }
}
