package dev.splatrpc.tls;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.Tls;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.Logs;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.SimpleShop;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** Files that change under a running server or channel. */
class RenewalTest extends Ends {
  private static final String KEPT = "the last good ones stay";
  private static Party old;
  private static Party renewed;

  @BeforeAll
  static void makeKeys() throws Exception {
    old = Party.named("localhost");
    renewed = Party.named("localhost");
  }

  private Tls written(String name, Party party) throws Exception {
    return Tls.defaults()
        .withIdentity(
            file(name + ".crt", party.certificatePem()), file(name + ".key", party.keyPem()));
  }

  private static boolean answers(ShopClient client) {
    try {
      return client.add(1, 2) == 3;
    } catch (RpcException e) {
      return false;
    }
  }

  private boolean shows(int port, Party party) throws Exception {
    return answers(client(port, trusting(party)));
  }

  @Test
  void aHalfWrittenPairIsLoggedOnceAndTakenWhenItIsWhole() throws Exception {
    int port = serve(written("own", old));
    ShopClient early = client(port, trusting(old));
    early.ping();
    try (Logs logs = new Logs("dev.splatrpc")) {
      file("own.crt", renewed.certificatePem());
      StringBuilder logged = new StringBuilder();
      Await.until(() -> shows(port, old) && logged.append(logs.take()).indexOf(KEPT) >= 0);
      assertThat(shows(port, old)).isTrue();
      assertThat(logged + logs.take()).containsOnlyOnce(KEPT).contains("does not match");
    }
    // As `cp -p` could leave it: with the same size and time.
    FileTime time = Files.getLastModifiedTime(folder.resolve("own.key"));
    Files.setLastModifiedTime(file("own.key", renewed.keyPem()), time);
    Await.until(() -> shows(port, renewed));
    assertThat(shows(port, old)).isFalse();
    assertThat(answers(early)).isTrue();
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aLinkThatIsRemovedOrSwappedIsFollowed() throws Exception {
    Files.createDirectory(folder.resolve("1"));
    Files.createDirectory(folder.resolve("2"));
    written("1/own", old);
    written("2/own", renewed);
    Path live = Files.createSymbolicLink(folder.resolve("live"), Path.of("1"));
    int port = serve(Tls.defaults().withIdentity(live.resolve("own.crt"), live.resolve("own.key")));
    Files.move(Files.createSymbolicLink(folder.resolve("next"), Path.of("2")), live, ATOMIC_MOVE);
    Await.until(() -> shows(port, renewed));
    try (Logs logs = new Logs("dev.splatrpc")) {
      Files.delete(live);
      Await.until(() -> shows(port, renewed) && logs.take().contains("the file is missing"));
    }
  }

  @Test
  void aServersTrustAndAClientsFilesAreRenewedToo() throws Exception {
    Party next = Party.named("next");
    int port =
        serve(written("server", renewed).withTrust(file("clients.pem", old.certificatePem())));
    Tls tls = written("client", old).withTrust(file("servers.pem", old.certificatePem()));
    ShopClient client =
        new ShopClient(
            resources.add(RpcChannel.builder().tls(tls).connect("https://localhost:" + port)));
    written("client", next);
    file("servers.pem", renewed.certificatePem());
    file("clients.pem", next.certificatePem());
    Await.until(() -> answers(client));
    assertThat(client.context()).containsEntry("identity", "CN=next");
    assertThat(
            answers(client(port, written("former", old).withTrust(folder.resolve("servers.pem")))))
        .isFalse();
  }

  @Test
  void filesAreLookedAtWithNoConnectionToPromptIt() throws Exception {
    serve(written("own", old));
    try (Logs logs = new Logs("dev.splatrpc")) {
      file("own.crt", renewed.certificatePem());
      Await.until(() -> logs.take().contains(KEPT));
    }
  }

  @Test
  void suppliedFilesThatAreFaultyAtFirstAreTriedAgain() throws Exception {
    AtomicReference<Tls> current = new AtomicReference<>(written("first", old));
    int port = resources.start(new SimpleShop().server().tls(current::get)).port();
    try (Logs logs = new Logs("dev.splatrpc")) {
      current.set(null);
      assertThat(shows(port, old)).isTrue();
      assertThat(shows(port, old)).isTrue();
      assertThat(logs.take()).containsOnlyOnce("returned null");
    }
    current.set(Tls.defaults().withIdentity(folder.resolve("new.crt"), folder.resolve("new.key")));
    assertThat(shows(port, old)).isTrue();
    written("new", renewed);
    Await.until(() -> shows(port, renewed));
  }
}
