package dev.splatrpc.tls;

import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.HostedEndpoint;
import dev.splatrpc.HostedRequest;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import dev.splatrpc.Tls;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.ShopDispatcher;
import dev.splatrpc.testing.SimpleShop;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Under TLS, a page from the same host without TLS is of another origin. */
class OriginTest extends Ends {
  @Test
  void onTheServersPort() throws Exception {
    Party party = Party.named("localhost");
    int port =
        serve(
            Tls.defaults()
                .withIdentity(
                    file("own.crt", party.certificatePem()), file("own.key", party.keyPem())));
    RpcChannel channel =
        resources.add(
            RpcChannel.builder().tls(trusting(party)).connect("https://localhost:" + port));
    ShopClient client = new ShopClient(channel);
    assertThat(client.withMetadata("origin", "https://localhost:" + port).add(1, 2)).isEqualTo(3);
    assertThat(
            Await.failure(client.withMetadata("origin", "http://localhost:" + port)::ping).code())
        .isEqualTo(RpcException.FORBIDDEN);
  }

  @Test
  void onAHostedEndpoint() throws Exception {
    HostedEndpoint endpoint =
        resources
            .add(
                RpcServer.builder()
                    .hosted("/", at -> at.add(new ShopDispatcher(new SimpleShop())))
                    .start())
            .hosted("/");
    HostedRequest request =
        HostedRequest.of(
            "OPTIONS",
            Map.of("Host", List.of("shop.example"), "Origin", List.of("http://shop.example")),
            InputStream.nullInputStream());
    assertThat(endpoint.handle(request).status()).isEqualTo(204);
    assertThat(endpoint.handle(request.secure(true)).status()).isEqualTo(403);
  }
}
