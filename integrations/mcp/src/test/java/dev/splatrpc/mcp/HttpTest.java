package dev.splatrpc.mcp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HttpTest extends TransportContract {
  private Container container;

  @BeforeAll
  void startContainer() throws Exception {
    container =
        Container.of(
            McpServlet.builder(tools)
                .open()
                .allowHost("Shop.example")
                .allowOrigin("https://app.example")
                .build());
  }

  @AfterAll
  void stopContainer() throws Exception {
    container.close();
  }

  @Override
  Client stranger() {
    return new WebClient(container.uri());
  }

  @Override
  Client connect() {
    return container.connect();
  }

  @Test
  void oneSessionCannotCancelAnothersCall() {
    CompletableFuture<JsonObject> answer = client.start("77", "hold", "{'key':'mine'}");
    clerk.event("started mine").join();
    try (Client other = connect()) {
      other.cancel("77");
    }
    clerk.event("released mine").complete(null);
    assertThat(answer.join().get("result").toString()).contains("mine");
  }

  @ParameterizedTest
  @CsvSource({
    "localhost:1,      ,                    200",
    "[::1]:1,          ,                    200",
    "SHOP.example,     https://app.example, 200",
    "rebound.example,  ,                    421",
    "localhost.example,,                    421",
    "localhost,        http://page.example, 403",
    "localhost,        null,                403"
  })
  void hostAndOriginAreChecked(String host, String origin, int status) throws IOException {
    String headers = "Host: " + host + (origin == null ? "" : "\r\nOrigin: " + origin);
    assertThat(raw("POST", headers, Client.INITIALIZE)).startsWith("HTTP/1.1 " + status);
    // With no session, these are bad requests once they have been let in.
    String others = "HTTP/1.1 " + (status == 200 ? 400 : status);
    assertThat(raw("GET", headers, "")).startsWith(others);
    assertThat(raw("DELETE", headers, "")).startsWith(others);
  }

  @Test
  void aHostOrOriginThatCouldNeverMatchIsRefusedAtOnce() {
    McpServlet.Builder builder = McpServlet.builder(tools);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> builder.allowOrigin("*"))
        .withMessageContaining("https://app.example.com");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> builder.allowHost("https://shop.example"))
        .withMessageContaining("'https://shop.example'");
  }

  @Test
  void aBodyThatIsNotUtf8OrIsTooLongIsRefused() throws IOException {
    assertThat(raw("POST", "Host: localhost", Client.callFrame("1", "find", "{'name':'é'}")))
        .startsWith("HTTP/1.1 400")
        .contains("not UTF-8");
    assertThat(raw("POST", "Host: localhost", " ".repeat(Frames.MAX_BYTES + 1), ""))
        .startsWith("HTTP/1.1 413");
  }

  @Test
  void anUnknownVersionIsABadRequestAndADeletedSessionIsNotFound() {
    WebClient web = container.connect();
    String cancel =
        Client.json(
            "{'jsonrpc':'2.0','method':'notifications/cancelled','params':{'requestId':1}}");
    web.headers.put("MCP-Protocol-Version", "1900-01-01");
    assertThat(web.request("POST", cancel).join().statusCode()).isEqualTo(400);
    web.headers.put("MCP-Protocol-Version", "2025-11-25");
    assertThat(web.request("POST", cancel).join().statusCode()).isEqualTo(202);
    web.close();
    assertThat(web.request("POST", cancel).join().statusCode()).isEqualTo(404);
  }

  @Test
  void theSdksRefusalsShowNoStackTrace() {
    WebClient stranger = new WebClient(container.uri());
    stranger.headers.put("Mcp-Session-Id", "gone");
    HttpResponse<String> response =
        stranger.request("POST", Client.callFrame("1", "whoAmI", "{}")).join();
    assertThat(response.statusCode()).isEqualTo(404);
    assertThat(Client.object(response.body()))
        .isEqualTo(
            Client.object(
                "{'jsonrpc':'2.0','error':{'code':-32603,'message':'Session not found: gone'}}"));
  }

  @Test
  void destroyCancelsTheCallsAndLeavesNoThread() throws Exception {
    Set<Thread> before = Thread.getAllStackTraces().keySet();
    McpServlet servlet = McpServlet.builder(tools).open().build();
    Set<Thread> own = new HashSet<>(Thread.getAllStackTraces().keySet());
    own.removeIf(thread -> before.contains(thread) || thread.isDaemon());
    assertThat(own).isNotEmpty();
    try (Container other = Container.of(servlet)) {
      CompletableFuture<JsonObject> answer = other.connect().start("77", "hold", "{'key':'end'}");
      clerk.event("started end").join();
      servlet.destroy();
      clerk.event("cancelled end").join();
      assertThat(answer.join().get("error").toString()).contains("shutting down");
    }
    for (Thread thread : own) {
      thread.join();
    }
  }

  private String raw(String method, String headers, String body) throws IOException {
    return raw(method, headers, body, body);
  }

  /** The JDK's client does not let a caller set {@code Host}. */
  private String raw(String method, String headers, String declared, String sent)
      throws IOException {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), container.uri().getPort())) {
      String request =
          String.join(
              "\r\n",
              method + " /mcp HTTP/1.1",
              headers,
              "Connection: close",
              "Accept: application/json, text/event-stream",
              "Content-Type: application/json",
              "Content-Length: " + declared.length(),
              "",
              sent);
      socket.getOutputStream().write(request.getBytes(ISO_8859_1));
      socket.shutdownOutput();
      return new String(socket.getInputStream().readAllBytes(), ISO_8859_1);
    }
  }
}
