package dev.splatrpc.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.splatrpc.Limit;
import dev.splatrpc.testing.Line;
import dev.splatrpc.testing.Resources;
import dev.splatrpc.testing.SimpleShop;
import java.io.IOException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What RFC 9112 and RFC 9110 ask of a server, on plain sockets. */
class HttpRulesTest {
  private static final String CALL = call("add", "[1,2]");
  private static final String ANSWER = Line.json("200 {'jsonrpc':'2.0','id':1,'result':3}");
  private static final String POST = "POST / HTTP/1.1|Host: localhost|";
  private static final String SIZED = sized(CALL);
  private static final String SIZE = Integer.toHexString(CALL.length());
  private static final String CHUNKS = SIZE + "|" + CALL + "|0||";
  private static final String CHUNKED = POST + "Transfer-Encoding: chunked||";

  @RegisterExtension final Resources resources = new Resources();
  private final SimpleShop shop = new SimpleShop();

  private static String call(String method, String params) {
    return Line.json("{'jsonrpc':'2.0','id':1,'method':'" + method + "','params':" + params + "}");
  }

  private static String sized(String body) {
    return "Content-Length: " + body.length() + "||" + body;
  }

  private RawHttp connect() throws IOException {
    return resources.add(
        new RawHttp(resources.start(shop.server().limit(Limit.MESSAGE_BYTES, 4096)).port()));
  }

  private static Arguments row(String name, int status, String request) {
    return arguments(name, status, request);
  }

  static Stream<Arguments> refused() {
    String to = "POST / HTTP/1.1|";
    String host = "|Host: localhost|" + SIZED;
    return Stream.of(
        row("no Host", 400, to + SIZED),
        row("no Host, absolute", 400, "POST http://localhost/ HTTP/1.1|" + SIZED),
        row("two Hosts", 400, POST + "Host: localhost|" + SIZED),
        row("two Hosts on 1.0", 400, "POST / HTTP/1.0|Host: localhost" + host),
        row("Host with a space", 400, to + "Host: local host|" + SIZED),
        row("Host with a user", 400, to + "Host: me@localhost|" + SIZED),
        row("Host with a path", 400, to + "Host: localhost:80/x|" + SIZED),
        row("Host with a bad port", 400, to + "Host: localhost:x|" + SIZED),
        row("Host with a bad address", 400, to + "Host: [::x]|" + SIZED),
        row("relative target", 400, "POST rpc HTTP/1.1" + host),
        row("asterisk for POST", 400, "POST * HTTP/1.1" + host),
        row("target with a user", 400, "POST http://me@localhost/ HTTP/1.1" + host),
        row("target with no host", 400, "POST http:/// HTTP/1.1" + host),
        row("https with no TLS", 421, "POST https://localhost/ HTTP/1.1" + host),
        row("space in the target", 400, "POST /?a b HTTP/1.1" + host),
        row("CR in the target", 400, "POST /?a\rb HTTP/1.1" + host),
        row("long target", 414, "POST /?" + "x".repeat(9000) + " HTTP/1.1" + host),
        row("no version", 400, "POST /" + host),
        row("version in lower case", 400, "POST / http/1.1" + host),
        row("another protocol", 400, "POST / RTSP/1.0" + host),
        row("two digits", 400, "POST / HTTP/1.10" + host),
        row("HTTP/2", 505, "PRI * HTTP/2.0||SM||"),
        row("unknown method", 501, "PROPFIND / HTTP/1.1" + host),
        row("method in lower case", 501, "post / HTTP/1.1" + host),
        row("CONNECT", 501, "CONNECT localhost:80 HTTP/1.1|Host: localhost||"),
        row("space before a colon", 400, POST + "A : b|" + SIZED),
        row("tab before a colon", 400, POST + "A\t: b|" + SIZED),
        row("no colon", 400, POST + "A|" + SIZED),
        row("no name", 400, POST + ": b|" + SIZED),
        row("space before the headers", 400, to + " A: b" + host),
        row("CR in a value", 400, POST + "A: b\rc|" + SIZED),
        row("CR after a value", 400, POST + "A: b\r|" + SIZED),
        row("NUL in a value", 400, POST + "A: b\0|" + SIZED),
        row("long headers", 400, POST + ("A: " + "b".repeat(1000) + "|").repeat(17) + SIZED),
        row("two lengths", 400, POST + "Content-Length: 1|" + SIZED),
        row("two lengths on 1.0", 400, "POST / HTTP/1.0|Content-Length: 0|" + SIZED),
        row("signed length", 400, POST + SIZED.replace(": ", ": +")),
        row("negative length", 400, POST + "Content-Length: -1||"),
        row("empty length", 400, POST + "Content-Length:||"),
        row("length past a long", 400, POST + "Content-Length: 18446744073709551616||"),
        row("length and chunks", 400, POST + "Transfer-Encoding: chunked|" + sized(CHUNKS)),
        row(
            "chunks on 1.0",
            400,
            "POST / HTTP/1.0|Connection: keep-alive|Transfer-Encoding: chunked||" + CHUNKS),
        row("not chunked", 400, POST + "Transfer-Encoding: gzip||"),
        row("no coding", 400, POST + "Transfer-Encoding:||"),
        row("chunked first", 400, POST + "Transfer-Encoding: chunked, gzip||" + CHUNKS),
        row("chunked twice", 400, POST + "Transfer-Encoding: chunked|".repeat(2) + "|" + CHUNKS),
        row("unknown coding", 501, POST + "Transfer-Encoding: br, chunked||" + CHUNKS),
        row("size that wraps", 400, CHUNKED + "1" + "0".repeat(16 - SIZE.length()) + CHUNKS),
        row("size past an int", 400, CHUNKED + "1" + "0".repeat(8 - SIZE.length()) + CHUNKS),
        row("many headers", 400, POST + "A: b|".repeat(200) + SIZED),
        row("size with a prefix", 400, CHUNKED + "0x" + CHUNKS),
        row("size with a word", 400, CHUNKED + SIZE + " x|" + CALL + "|0||"),
        row("size ended by LF", 400, CHUNKED + SIZE + ";a\n" + CALL + "|0||"),
        row("CR in an extension", 400, CHUNKED + SIZE + ";a\rb|" + CALL + "|0||"),
        row("long extension", 400, CHUNKED + SIZE + ";" + "a".repeat(9000) + "|" + CALL + "|0||"),
        row("chunk past its size", 400, CHUNKED + SIZE + "|" + CALL + "xx|0||"),
        row("bad trailer", 400, CHUNKED + SIZE + "|" + CALL + "|0|A : b||"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("refused")
  void aBadRequestIsToldWhyAndEndsItsConnection(String name, int status, String request)
      throws IOException {
    RawHttp http = connect().send(request + POST + SIZED);
    RawHttp.Head head = http.head();
    assertThat(head.status()).as(name).isEqualTo(status);
    assertThat(head.headers()).containsEntry("connection", "close").containsKey("date");
    assertThat(http.body(head)).isNotBlank();
    http.assertEnded();
    assertThat(shop.calls).hasValue(0);
  }

  static Stream<Arguments> served() {
    String host = "|Host: localhost|" + SIZED;
    return Stream.of(
        arguments("empty lines first", "||" + POST + SIZED),
        arguments("an empty line after", POST + SIZED + "|"),
        arguments("absolute", "POST http://localhost:1/RPC2?a HTTP/1.1|Host: other|" + SIZED),
        arguments("absolute with no path", "POST HTTP://[::1] HTTP/1.1" + host),
        arguments("a line of 8000", "POST /?" + "x".repeat(7984) + " HTTP/1.1" + host),
        arguments("a later minor version", "POST / HTTP/1.2" + host),
        arguments("1.0 kept alive", "POST / HTTP/1.0|Connection: Keep-Alive|" + SIZED),
        arguments(
            "1.0 cannot expect",
            "POST / HTTP/1.0|Connection: keep-alive|Expect: 100-continue" + host),
        arguments("LF alone", (POST + SIZED).replace('|', '\n')),
        arguments("bytes past ASCII", "POST /?\u00e9 HTTP/1.1|A: \u0085\u00ff" + host),
        arguments("a length twice", POST + "Content-Length: " + CALL.length() + "|" + SIZED),
        arguments("an upgrade to h2c", POST + "Connection: Upgrade|Upgrade: h2c|" + SIZED),
        arguments("chunked in capitals", POST + "Transfer-Encoding: ,CHUNKED||" + CHUNKS),
        arguments("a size with zeros", CHUNKED + "0".repeat(20) + CHUNKS),
        arguments(
            "extensions and trailers",
            CHUNKED + SIZE + " ; a=\"b;\\\"\";c|" + CALL + "|0;d|E: f|Content-Length: 9||"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("served")
  void anUnusualRequestIsServedHoweverItIsCut(String name, String request) throws IOException {
    RawHttp http = connect();
    assertThat(http.send(request).response()).as(name).isEqualTo(ANSWER);
    for (char each : request.replace("|", "\r\n").toCharArray()) {
      http.socket.getOutputStream().write(each);
    }
    assertThat(http.response()).isEqualTo(ANSWER);
  }

  @Test
  void theHostOfAnAbsoluteTargetIsTheOneThatIsChecked() throws IOException {
    assertThat(connect().send("POST http://other/ HTTP/1.1|Host: localhost|" + SIZED).response())
        .startsWith("403");
  }

  @Test
  void aFoldIsASpaceAndATrailerIsNoHeader() throws IOException {
    String call = call("context", "[]");
    String chunks = Integer.toHexString(call.length()) + "|" + call + "|0|User: forged||";
    assertThat(connect().send(POST + "A: b|\tc|Transfer-Encoding: chunked||" + chunks).response())
        .contains("\"a\":\"b c\"")
        .doesNotContain("forged");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "GET /health HTTP/1.0||",
        "GET /health HTTP/1.0\n\n",
        "OPTIONS / HTTP/1.0||",
        "OPTIONS * HTTP/1.0||",
        "GET /health HTTP/1.0|" + RawHttp.UPGRADE + "|",
        "GET /health HTTP/1.1|Host: localhost|Connection: TE, Close||"
      })
  void aHealthCheckIsAnsweredAndNothingAfterIt(String check) throws IOException {
    RawHttp http = connect().send(check + POST + SIZED);
    assertThat(http.response()).matches("200 serving\n|204 ");
    http.assertEnded();
    assertThat(shop.calls).hasValue(0);
  }

  @Test
  void everyResponseHasADateAndThatToHeadNoBody() throws IOException {
    RawHttp http = connect().send("HEAD /health HTTP/1.1|Host: localhost||" + POST + SIZED);
    RawHttp.Head head = http.head();
    assertThat(head.headers()).containsEntry("content-length", "8");
    assertThat(head.headers().get("date")).matches("\\w{3}, \\d\\d \\w{3} \\d{4} [\\d:]{8} GMT");
    assertThat(http.response()).isEqualTo(ANSWER);
  }

  @Test
  void aContinueDoesNotPutLaterResponsesOutOfStep() throws IOException {
    RawHttp http = connect();
    http.send(POST + "Expect: 100-continue|" + SIZED.replace(CALL, ""));
    assertThat(http.response()).isEqualTo("100 ");
    http.send(CALL + "HEAD /health HTTP/1.1|Host: localhost||" + POST + SIZED);
    assertThat(http.response()).isEqualTo(ANSWER);
    assertThat(http.head().status()).isEqualTo(200);
    assertThat(http.response()).isEqualTo(ANSWER);
  }

  private RawHttp afterASlowCall(String request) throws IOException {
    RawHttp http = connect().send(POST + sized(call("later", "['gate']")) + request);
    shop.awaitCall("gate");
    shop.gate("gate").complete("first");
    assertThat(http.response()).contains("first");
    return http;
  }

  @Test
  void aRefusalWaitsItsTurn() throws IOException {
    assertThat(afterASlowCall(POST + "A : b||").response()).startsWith("400");
  }

  @Test
  void aContinueWaitsItsTurn() throws IOException {
    RawHttp http = afterASlowCall(POST + "Expect: 100-continue|" + SIZED.replace(CALL, ""));
    assertThat(http.response()).isEqualTo("100 ");
    assertThat(http.send(CALL).response()).isEqualTo(ANSWER);
  }

  @Test
  void aBodyThatIsCutShortRunsNothing() throws IOException {
    RawHttp http = connect().send(CHUNKED + SIZE + "|" + CALL + "|");
    http.socket.shutdownOutput();
    http.assertEnded();
    assertThat(shop.calls).hasValue(0);
  }

  @Test
  void aBodyThatIsTooLargeAndThenMalformedIsAnsweredOnce() throws IOException {
    RawHttp http = connect().send(CHUNKED + "2000|" + " ".repeat(0x2000) + "|oops|");
    assertThat(http.response()).contains("MESSAGE_BYTES");
    http.assertEnded();
    assertThat(shop.calls).hasValue(0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"Connection: close", "A : b"})
  void aClientThatIsStillSendingGetsTheLastResponse(String header) throws IOException {
    RawHttp http = connect().send(POST + header + "|Content-Length: 16777216||");
    http.socket.getOutputStream().write(new byte[1 << 24]);
    assertThat(http.response()).containsAnyOf("MESSAGE_BYTES", "400 ");
    http.assertEnded();
  }

  @ParameterizedTest
  @ValueSource(strings = {"hello", "GET", "two words\n"})
  void aWordIsStillToldThatItIsNotJson(String text) throws IOException {
    RawHttp nc = connect().send(text);
    nc.socket.shutdownOutput();
    assertThat(new String(nc.socket.getInputStream().readAllBytes(), UTF_8)).contains("-32700");
  }
}
