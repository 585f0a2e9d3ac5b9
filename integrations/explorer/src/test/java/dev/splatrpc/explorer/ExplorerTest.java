package dev.splatrpc.explorer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.security.MessageDigest;
import java.util.Base64;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What can be told of the page without a browser. */
class ExplorerTest {
  private static Site site;

  @BeforeAll
  static void start() throws Exception {
    site = new Site();
  }

  @AfterAll
  static void stop() {
    site.close();
  }

  private static HttpResponse<String> get(String url) throws Exception {
    return HttpClient.newHttpClient()
        .send(
            HttpRequest.newBuilder(URI.create(url)).version(HttpClient.Version.HTTP_1_1).build(),
            HttpResponse.BodyHandlers.ofString());
  }

  /** Returns the text up to the first end tag, as a browser reads it. */
  private static String inside(String html, String startTag, String endTag) {
    int start = html.indexOf(startTag) + startTag.length();
    return html.substring(start, html.indexOf(endTag, start));
  }

  private static String hashOf(String text) throws Exception {
    byte[] digest = MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
    return "'sha256-" + Base64.getEncoder().encodeToString(digest) + "'";
  }

  @Test
  void thePolicyAllowsThePagesOwnScriptAndStyleAlone() throws Exception {
    HttpResponse<String> page = get(site.url());
    String script = inside(page.body(), "<script type=\"module\">", "</script");
    assertThat(page.headers().firstValue("content-security-policy").orElseThrow().split("; "))
        .containsExactlyInAnyOrder(
            "default-src 'none'",
            "script-src " + hashOf(script),
            "style-src " + hashOf(inside(page.body(), "<style>", "</style")),
            "connect-src 'self'",
            "img-src data:",
            "base-uri 'none'",
            "form-action 'none'",
            "frame-ancestors 'none'",
            "require-trusted-types-for 'script'",
            "trusted-types 'none'");
    assertThat(script).contains("rpc.discover").doesNotContainPattern("(?m)^(import|export) ");
  }

  @ParameterizedTest
  @ValueSource(strings = {"guarded", "challenged", "closed"})
  void thePageTellsNothingOfTheService(String path) throws Exception {
    HttpResponse<String> page = get(site.url() + path);
    assertThat(page.statusCode()).isEqualTo(200);
    assertThat(page.body()).isEqualTo(get(site.url() + "empty").body());
  }

  /** A generated module with one of these names gets an underscore, and so must its import. */
  @Test
  void thePageKnowsThePythonModulesThatTheProcessorDoes() throws Exception {
    String resource = "/dev/splatrpc/processor/clients/python/standard-modules.txt";
    try (InputStream modules = ExplorerTest.class.getResourceAsStream(resource)) {
      assertThat(inside(get(site.url()).body(), "STANDARD_MODULES = wordsIn(`", "`"))
          .isEqualToNormalizingWhitespace(new String(modules.readAllBytes(), UTF_8));
    }
  }

  @Test
  void aHostedEndpointHasIt() throws Exception {
    assertThat(get(site.hostedUrl()).body()).contains("<title>Splat RPC explorer</title>");
  }
}
