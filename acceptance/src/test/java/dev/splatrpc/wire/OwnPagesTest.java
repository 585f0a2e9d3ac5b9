package dev.splatrpc.wire;

import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.HostedRequest;
import dev.splatrpc.RpcServer;
import dev.splatrpc.testing.Resources;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which pages count as the site's own, once a proxy has changed the {@code Host} header. */
class OwnPagesTest {
  @RegisterExtension final Resources resources = new Resources();

  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
      # Origin,                   Host,              another header,              status
      https://shop.example:8443,  shop.example:8443, ,                            200
      https://shop.example:8443,  shop.example,      ,                            200
      https://Shop.example:8443,  127.0.0.1:9000,    Sec-Fetch-Site: same-origin, 200
      http://shop.example,        127.0.0.1:9000,    ,                            200
      http://127.0.0.1:8000,      127.0.0.1:9000,    ,                            200
          https://shop.example,       shop.example:9000, Sec-Fetch-Site: same-origin, 200
          http://127.0.0.1:3000,      127.0.0.1:9000,    Sec-Fetch-Site: same-site,   403
          https://shop.example:8444,  shop.example:8443, ,                            403
      https://shop.example:8444,  shop.example,      Sec-Fetch-Site: same-site,   403
      http://shop.example,        127.0.0.1:9000,    X-Forwarded-Proto: https,    403
      https://evil.example,       127.0.0.1:9000,    Sec-Fetch-Site: same-origin, 403
      https://a.shop.example,     shop.example,      ,                            403
      http://localhost:3000,      127.0.0.1:9000,    ,                            403
      null,                       shop.example,      ,                            403
      """)
  void onOurPortAndOnAHostedEndpoint(String origin, String host, String another, int status)
      throws IOException {
    RpcServer server =
        resources.start(
            RpcServer.builder()
                .allowHost("shop.example")
                .allowHost("127.0.0.1")
                .hosted("/rpc", endpoint -> {}));
    List<String> headers =
        Stream.of("Origin: " + origin, "Host: " + host, another).filter(Objects::nonNull).toList();

    RawHttp http = resources.add(new RawHttp(server.port()));
    http.send("POST / HTTP/1.1|" + String.join("|", headers) + "|Content-Length: 0||");
    assertThat(http.head().status()).isEqualTo(status);

    Map<String, List<String>> byName = new HashMap<>();
    headers.forEach(line -> byName.put(line.split(": ", 2)[0], List.of(line.split(": ", 2)[1])));
    assertThat(
            server
                .hosted("/rpc")
                .handle(HostedRequest.of("POST", byName, InputStream.nullInputStream()))
                .status())
        .isEqualTo(status);
  }
}
