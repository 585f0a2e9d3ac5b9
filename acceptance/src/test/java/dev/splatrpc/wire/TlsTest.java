package dev.splatrpc.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.ServerBuilder;
import dev.splatrpc.Tls;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.Keys;
import dev.splatrpc.testing.Loaders;
import dev.splatrpc.testing.Logs;
import dev.splatrpc.testing.Resources;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.SimpleShop;
import dev.splatrpc.testing.Transport;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Base64;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TlsTest {
  private static final char[] PASSWORD = Keys.PASSWORD.toCharArray();
  @TempDir static Path folder;
  private static KeyStore serverKeys;
  private static KeyStore clientKeys;

  @RegisterExtension final Resources resources = new Resources();

  @BeforeAll
  static void makeKeys() throws Exception {
    serverKeys = Keys.generate(folder, "server");
    clientKeys = Keys.generate(folder, "client");
    Files.writeString(
        folder.resolve("cert.pem"),
        pem("CERTIFICATE", serverKeys.getCertificate("server").getEncoded()));
    Files.writeString(
        folder.resolve("key.pem"),
        pem("PRIVATE KEY", serverKeys.getKey("server", PASSWORD).getEncoded()));
  }

  private static String pem(String label, byte[] bytes) {
    return "-----BEGIN "
        + label
        + "-----\n"
        + Base64.getMimeEncoder().encodeToString(bytes)
        + "\n-----END "
        + label
        + "-----\n";
  }

  private ShopClient client(String uri, Tls tls) {
    return new ShopClient(resources.add(RpcChannel.builder().tls(tls).retries(0).connect(uri)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"tcp+tls", "splat+tls", "https", "wss", "xmlrpc+https"})
  void bothEndsAreVerified(String scheme) {
    int port =
        resources
            .start(
                new SimpleShop()
                    .server()
                    .tls(
                        Tls.defaults()
                            .withIdentity(folder.resolve("cert.pem"), folder.resolve("key.pem"))
                            .withTrust(clientKeys)))
            .port();
    Tls anonymous = Tls.defaults().withTrust(folder.resolve("cert.pem"));
    Tls mutual = anonymous.withIdentity(clientKeys, PASSWORD);
    String byName = scheme + "://localhost:" + port;
    String byAddress = scheme + "://127.0.0.1:" + port;
    assertThat(client(byName, mutual).context()).containsEntry("identity", "CN=client");
    assertThat(client(byName, mutual).repeat("x".repeat(100_000), 2)).hasSize(200_000);
    assertThat(Await.failure(client(byAddress, mutual)::ping))
        .hasMessageContaining("No subject alternative names");
    assertThat(client(byAddress, mutual.withoutHostNameCheck()).add(1, 2)).isEqualTo(3);
    assertThat(Await.failure(client(byName, anonymous)::ping).code())
        .isEqualTo(RpcException.UNAVAILABLE);
    assertThat(Await.failure(client(byName, Tls.defaults())::ping))
        .hasMessageContaining("certification path");
    assertThat(
            Await.failure(
                    new ShopClient(resources.add(Transport.TCP.connect(port, RpcChannel.builder())))
                        ::ping)
                .code())
        .isEqualTo(RpcException.UNAVAILABLE);
  }

  @ParameterizedTest
  @ValueSource(strings = {"tcp+tls", "splat+tls", "https", "wss", "xmlrpc+https"})
  void aServerWithoutTlsIsNamedAsTheLikelyCause(String scheme) {
    int port = resources.start(new SimpleShop().server()).port();
    assertThat(Await.failure(client(scheme + "://127.0.0.1:" + port, Tls.defaults())::ping))
        .asString()
        .contains("RpcException (-32055): Could not connect", "whether the server uses TLS");
  }

  @Test
  void newKeysServeNewConnectionsAndFaultyOnesAreNotTaken() {
    AtomicReference<Tls> current =
        new AtomicReference<>(Tls.defaults().withIdentity(serverKeys, PASSWORD));
    String uri =
        "splat+tls://localhost:"
            + resources.start(new SimpleShop().server().tls(current::get)).port();
    ShopClient early = client(uri, Tls.defaults().withTrust(serverKeys));
    early.ping();

    current.set(Tls.defaults().withIdentity(clientKeys, PASSWORD));
    client(uri, Tls.defaults().withTrust(clientKeys)).ping();
    Await.failure(client(uri, Tls.defaults().withTrust(serverKeys))::ping);
    early.ping();

    try (Logs logs = new Logs("dev.splatrpc")) {
      current.set(
          Tls.defaults().withIdentity(folder.resolve("gone.pem"), folder.resolve("key.pem")));
      client(uri, Tls.defaults().withTrust(clientKeys)).ping();
      assertThat(logs.take()).contains("the last good ones stay", "gone.pem");
    }
  }

  @Test
  void versionsAndCertificatesCanBeChosen() {
    Tls keys = Tls.defaults().withIdentity(serverKeys, PASSWORD);
    Tls modern =
        keys.withProtocols("TLSv1.3")
            .withCiphers("TLS_AES_128_GCM_SHA256")
            .withTrust(clientKeys)
            .withOptionalClientCertificate();
    String uri =
        "splat+tls://localhost:" + resources.start(new SimpleShop().server().tls(modern)).port();
    Tls anonymous = Tls.defaults().withTrust(serverKeys);
    assertThat(client(uri, anonymous).context()).doesNotContainKey("identity");
    assertThat(client(uri, anonymous.withIdentity(clientKeys, PASSWORD)).context())
        .containsEntry("identity", "CN=client");
    Await.failure(client(uri, anonymous.withProtocols("TLSv1.2"))::ping);
    Await.failure(client(uri, anonymous.withCiphers("TLS_AES_256_GCM_SHA384"))::ping);
    assertThatThrownBy(() -> client(uri, anonymous.withProtocols("TLS1.3")))
        .hasMessageContaining("'TLS1.3'");
  }

  @Test
  void aSupplierRunsUnderItsBuildersClassLoader() {
    Set<ClassLoader> seen = ConcurrentHashMap.newKeySet();
    Tls tls = Tls.defaults().withIdentity(folder.resolve("cert.pem"), folder.resolve("key.pem"));
    ServerBuilder builder =
        new SimpleShop()
            .server()
            .tls(
                () -> {
                  seen.add(Thread.currentThread().getContextClassLoader());
                  return tls;
                });
    int port = Loaders.under("server", () -> resources.start(builder)).port();
    client("https://localhost:" + port, Tls.defaults().withTrust(serverKeys)).ping();
    assertThat(seen).extracting(ClassLoader::getName).containsExactly("server");
  }
}
