package dev.splatrpc.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.Authenticator;
import dev.splatrpc.CallContext;
import dev.splatrpc.HostedRequest;
import dev.splatrpc.RpcServer;
import dev.splatrpc.RpcStreams;
import dev.splatrpc.spi.HostedSocket;
import dev.splatrpc.testing.Line;
import dev.splatrpc.testing.Resources;
import dev.splatrpc.testing.ShopDispatcher;
import dev.splatrpc.testing.SimpleShop;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HostedSocketTest {
  @RegisterExtension final Resources resources = new Resources();

  @ParameterizedTest
  @CsvSource({"'', ann", "Bearer t0ken, bob", "Bearer wr0ng, -32052"})
  void aCallsOwnCredentialsComeBeforeTheCookieThatOpenedTheSocket(
      String credentials, String outcome) throws IOException {
    Authenticator loggedIn = CallContext::identity;
    RpcServer server =
        resources.start(
            RpcServer.builder()
                .hosted(
                    "/rpc",
                    endpoint ->
                        endpoint
                            .authenticator(
                                loggedIn.or(Authenticator.bearer(Map.of("t0ken", "bob"))))
                            .add(new ShopDispatcher(new SimpleShop()))));
    Map<String, List<String>> headers = new HashMap<>();
    RawHttp.UPGRADE
        .replace('|', '\n')
        .lines()
        .forEach(line -> headers.put(line.split(": ", 2)[0], List.of(line.split(": ", 2)[1])));
    HostedRequest upgrade =
        HostedRequest.of("GET", headers, InputStream.nullInputStream()).as(() -> "ann");
    assertThat(server.hosted("/rpc").handle(upgrade).status()).isEqualTo(501);

    HostedSocket socket =
        (HostedSocket) ((HostedSocket.Acceptor) server.hosted("/rpc")).handle(upgrade, true);
    String meta = credentials.isEmpty() ? "" : ",'meta':{'authorization':'" + credentials + "'}";
    socket
        .receive(
            Line.json("{'jsonrpc':'2.0','id':1,'method':'context'" + meta + "}").getBytes(UTF_8),
            true)
        .join();
    try (var answers = RpcStreams.blocking(socket.messages())) {
      assertThat(answers.iterator().next())
          .containsPattern("\"identity\":\"" + outcome + "\"|\"code\":" + outcome);
    }
  }
}
