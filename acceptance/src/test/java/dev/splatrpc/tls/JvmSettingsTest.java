package dev.splatrpc.tls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import dev.splatrpc.Tls;
import dev.splatrpc.testing.Jvm;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.SimpleShop;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The JVM's own TLS settings hold at both ends. They are read once, so each needs a process. */
class JvmSettingsTest extends Ends {
  private static final String AES = "TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256";
  private static final String CHACHA = "TLS_ECDHE_ECDSA_WITH_CHACHA20_POLY1305_SHA256";

  /** Prints, for each version and cipher that the other end insists on, whether a call succeeds. */
  static final class Probe {
    private Probe() {}

    public static void main(String[] args) {
      Path certificate = Path.of(args[0]);
      Tls defaults =
          Tls.defaults().withIdentity(certificate, Path.of(args[1])).withTrust(certificate);
      boolean onServer = args[2].equals("server");
      for (Tls other :
          List.of(
              defaults.withProtocols("TLSv1.3").withCiphers("TLS_AES_128_GCM_SHA256"),
              defaults.withProtocols("TLSv1.2").withCiphers(AES),
              defaults.withProtocols("TLSv1.2").withCiphers(CHACHA))) {
        try (RpcServer server =
                new SimpleShop().server().tls(onServer ? defaults : other).listen(0).start();
            RpcChannel channel =
                RpcChannel.builder()
                    .tls(onServer ? other : defaults)
                    .retries(0)
                    .connect("splat+tls://localhost:" + server.port())) {
          System.out.print(catchThrowable(new ShopClient(channel)::ping) == null ? "yes " : "no ");
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "server, protocols=TLSv1.3, yes no no",
    "client, protocols=TLSv1.3, yes no no",
    "server, cipherSuites=" + CHACHA + ", no no yes",
    "client, cipherSuites=" + CHACHA + ", no no yes"
  })
  void onlyWhatTheJvmEnablesIsSpoken(String end, String setting, String outcomes) throws Exception {
    Party party = Party.named("localhost");
    ProcessBuilder probe =
        Jvm.of(
            Probe.class,
            "128m",
            file("own.crt", party.certificatePem()).toString(),
            file("own.key", party.keyPem()).toString(),
            end);
    probe.command().add(1, "-Djdk.tls." + end + "." + setting);
    assertThat(Jvm.run(probe)).endsWith(outcomes);
  }
}
