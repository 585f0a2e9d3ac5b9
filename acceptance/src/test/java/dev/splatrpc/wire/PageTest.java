package dev.splatrpc.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.splatrpc.Authenticator;
import dev.splatrpc.HostedRequest;
import dev.splatrpc.HostedResponse;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import dev.splatrpc.testing.Resources;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.ShopDispatcher;
import dev.splatrpc.testing.SimpleShop;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An endpoint's own web page. */
class PageTest {
  /** Long enough to be written in pieces. */
  private static final String HTML = "<!doctype html><p>" + "é".repeat(200_000);

  private static final String POLICY = "default-src 'none'";

  @RegisterExtension final Resources resources = new Resources();
  private RpcServer server;

  @BeforeEach
  void start() {
    server =
        resources.start(
            RpcServer.builder()
                .page(HTML, POLICY)
                .add(new ShopDispatcher(new SimpleShop()))
                .authenticator(Authenticator.bearer(Map.of("secret", "ann")))
                .endpoint("/plain", at -> {})
                .hosted("/rpc", at -> at.page(HTML, POLICY))
                .listen(0));
  }

  private String ask(String request, String host) throws IOException {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), server.port())) {
      String head = request + " HTTP/1.1\r\nHost: " + host + "\r\nConnection: close\r\n\r\n";
      socket.getOutputStream().write(head.getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  private HostedResponse askHosted(String method) throws IOException {
    return server
        .hosted("/rpc")
        .handle(HostedRequest.of(method, Map.of(), InputStream.nullInputStream()));
  }

  @Test
  void getNeedsNoCredentials() throws IOException {
    assertThat(ask("GET /?from=mail", "localhost"))
        .startsWith("HTTP/1.1 200")
        .contains(
            "content-type: text/html; charset=utf-8\r\n",
            "content-security-policy: " + POLICY + "\r\n",
            "x-content-type-options: nosniff\r\n",
            "referrer-policy: no-referrer\r\n",
            "cache-control: no-store\r\n")
        .endsWith("\r\n\r\n" + HTML);
  }

  @Test
  void headHasTheLengthAndNoBody() throws IOException {
    assertThat(ask("HEAD /", "localhost"))
        .startsWith("HTTP/1.1 200")
        .contains("content-length: " + HTML.getBytes(UTF_8).length + "\r\n")
        .endsWith("\r\n\r\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"http", "ws"})
  void callsGoOnAtThatPath(String scheme) {
    RpcChannel channel =
        resources.add(
            RpcChannel.builder()
                .bearer("secret")
                .connect(scheme + "://127.0.0.1:" + server.port()));
    assertThat(new ShopClient(channel).add(1, 2)).isEqualTo(3);
  }

  @Test
  void allowNamesWhatEachEndpointTakes() throws IOException {
    String all = "allow: GET, HEAD, POST, OPTIONS\r\n";
    assertThat(ask("PUT /", "localhost")).startsWith("HTTP/1.1 405").contains(all);
    assertThat(ask("OPTIONS /", "localhost")).startsWith("HTTP/1.1 204").contains(all);
    assertThat(ask("GET /plain", "localhost"))
        .startsWith("HTTP/1.1 405")
        .contains("allow: POST, OPTIONS\r\n");
  }

  @Test
  void aForeignHostGetsNoPage() throws IOException {
    assertThat(ask("GET /", "rebound.example")).startsWith("HTTP/1.1 403").doesNotContain("<p>");
  }

  @Test
  void aHostedEndpointHasItsPage() throws IOException {
    HostedResponse page = askHosted("GET");
    assertThat(page.status()).isEqualTo(200);
    assertThat(page.headers()).containsEntry("content-security-policy", POLICY);
    assertThat(new String(page.body(), UTF_8)).isEqualTo(HTML);
    assertThat(askHosted("HEAD").body()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " ", "default-src 'none'\r\nSet-Cookie: a=b", "img-src é"})
  void aPolicyIsOneLineOfAscii(String policy) {
    assertThatThrownBy(() -> RpcServer.builder().page(HTML, policy))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("one line of printable ASCII");
  }
}
