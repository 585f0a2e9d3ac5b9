package dev.splatrpc.processor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.processor.json.Json;
import dev.splatrpc.processor.model.Markdown;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MarkdownTest {
  /** A tilde stands for the end of a line. */
  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '$',
      textBlock =
          """
      Sends {@code {"a": {}}} back.                  => Sends `{"a": {}}` back.
      {@code a<b> &amp; `c`}                         => `` a<b> &amp; `c` ``
      {@code one~   two}                             => `one two`
      {@link #add(int, int)} or {@link Shop#buy}     => `add(int, int)` or `Shop.buy`
      {@link #add(int, int) the sum}                 => `the sum`
      {@linkplain Shop a {@code b} <i>c</i>}         => a `b` *c*
      {@literal a<b> &amp; c}                        => a<b> &amp; c
      {@return the {@code id}} More.                 => Returns the `id`. More.
      {@summary Short.} {@index "a b" c} {@value #N} => Short. a b `N`
      {@inheritDoc} {@other x} {@code open           => {@other x} {@code open
      &lt;T&gt; &amp;lt; &#64;&#x1F600; &eacute;&le; => <T> &lt; @\ud83d\ude00 \u00e9\u2264
      R&D &nope; &#0; &#xD800; &#9999999;            => R&D &nope; &#0; &#xD800; &#9999999;
      caf\\u00e9 \\\\u00e9 \\uuu0041                 => caf\u00e9 \\\\u00e9 A
      One.~ ~ <p>Two~   lines.</p><p>Three<br>four   => One.~~Two~lines.~~Three~four
      <b> Bold </b>, <EM>so</EM><b></b>              => **Bold** , *so*
      <code>a &lt; <b>b</b></code>                   => `a < b`
      <a href="https://e.com/?a&amp;b">See</a>       => [See](https://e.com/?a&b)
      <a href="javascript:x()">See</a> <a id=x></a>  => See
      List<String>, a < b, <script>x</script>        => List<String>, a < b, <script>x</script>
      a<!-- hidden -->b <!-- open                    => ab <!-- open
      So:~<pre>{@code~  if (a) {~    b<T>();~  }~}</pre>~Done. => So:~~```~if (a) {~  b<T>();~}~```~~Done.
      <pre>~a &amp; ```~</pre>                       => ````~a & ```~````
      {@snippet lang=java :~  f();~}                 => ```~f();~```
      Of:~<ul>~  <li>a~  b</li>~  <li>c<ol><li>d<li>e</ol>~</ul>~End => Of:~~- a~  b~- c~  1. d~  2. e~~End
      <h2>Use</h2>2<sup>31</sup>                     => **Use**~~2^31
      <table><tr><th>a<th>b<tr><td>1<td>2</table>    => | a | b~| 1 | 2
      </code></ul></a><code>open                     => `open`
      """)
  void markupBecomesText(String javadoc, String markdown) {
    assertThat(Markdown.of(javadoc.replace('~', '\n'))).isEqualTo(markdown.replace('~', '\n'));
  }

  /** At this size, work that grows with the square of the length would not end. */
  @ParameterizedTest
  @ValueSource(
      strings = {"{@code ", "{@link a ", "{@return ", "<a ", "<!--", "<ul><li>x", " \n", "\\", "`"})
  void hugeAndUnbalancedMarkupIsConverted(String piece) {
    String javadoc = piece.repeat(100_000) + "end";
    assertThat(Markdown.of(javadoc)).endsWith("end").hasSizeLessThan(4 * javadoc.length());
    assertThat(Markdown.of(javadoc + "}".repeat(100_000))).contains("end");
  }

  @Test
  void eachPartOfACommentReachesTheDocument(@TempDir Path folder) throws IOException {
    Project project =
        new Project(folder)
            .add(
                "p.Api",
                """
                interface Api {
                  /**
                   * {@return the caf\\u00e9's {@code id}} For example:
                   * <pre>{@code
                   * @param is text here
                   * }</pre>
                   *
                   * @param name what it
                   *     is <b>called</b>
                   * @custom.tag not for callers
                   * @deprecated use {@link #toString()}
                   */
                  @Deprecated @RpcMethod int find(String name);
                }""")
            .compile();
    Object document = Json.parse(project.generated("p/Api.openrpc.json"));
    Map<String, Object> method =
        Json.asMap(Json.asList(Json.asMap(document).get("methods")).get(0));
    assertThat(method)
        .containsEntry("deprecated", true)
        .containsEntry(
            "description",
            """
            Returns the caf\u00e9's `id`. For example:

            ```
            @param is text here
            ```

            Deprecated: use `toString()`""");
    assertThat(Json.asMap(Json.asList(method.get("params")).get(0)))
        .containsEntry("description", "what it is **called**");
    assertThat(Json.asMap(method.get("result")))
        .containsEntry("description", "the caf\u00e9's `id`");
  }
}
