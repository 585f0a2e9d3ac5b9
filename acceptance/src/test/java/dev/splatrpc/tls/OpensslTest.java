package dev.splatrpc.tls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.splatrpc.Tls;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.Jvm;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Keys from the real openssl. Each serves as both ends of a mutual handshake. */
@Tag("extended")
class OpensslTest extends Ends {
  private static final String PASSWORD = "pässword-密";
  private static final String EC = "genpkey -algorithm EC -pkeyopt ec_paramgen_curve:";
  private static final String LEGACY = " -provider legacy -provider default";

  private void openssl(String arguments) throws Exception {
    Jvm.run(new ProcessBuilder(("openssl " + arguments).split(" ")).directory(folder.toFile()));
  }

  /** Writes {@code key} and {@code cert}. */
  private void generate(String command) throws Exception {
    file("password", PASSWORD);
    openssl(command.replaceFirst(" ", " -out key "));
    openssl("req -x509 -key key -subj /CN=localhost -out cert");
  }

  private Tls identity(String chain, String key, String password) {
    return Tls.defaults()
        .withIdentity(folder.resolve(chain), folder.resolve(key), password.toCharArray());
  }

  private void assertShakesHands(Tls identity, Path trust) {
    Tls tls = identity.withTrust(trust);
    assertThat(client(serve(tls), tls).context()).containsEntry("identity", "CN=localhost");
  }

  private void assertShakesHands(Tls identity) {
    assertShakesHands(identity, folder.resolve("cert"));
  }

  private void assertRefused(Tls tls, String words) {
    assertThatIllegalArgumentException().isThrownBy(() -> serve(tls)).withMessageContaining(words);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "genrsa 2048",
        "genrsa -primes 3 2048",
        "genpkey -algorithm RSA-PSS",
        "genpkey -algorithm RSA-PSS -pkeyopt rsa_pss_keygen_md:sha256 -pkeyopt rsa_pss_keygen_mgf1_md:sha256 -pkeyopt rsa_pss_keygen_saltlen:32",
        "ecparam -genkey -name prime256v1",
        "ecparam -genkey -name secp384r1 -noout",
        EC + "P-521",
        "genpkey -algorithm Ed25519",
        "genpkey -algorithm Ed448"
      })
  void eachAlgorithmInEachForm(String command) throws Exception {
    generate(command);
    assertShakesHands(identity("cert", "key", ""));
    String older = command.contains("Ed") || command.contains("PSS") ? "" : " -traditional";
    for (String form :
        new String[] {
          "pkey -text",
          "pkey -outform DER",
          "pkey" + older,
          "pkey -aes256 -passout file:password" + older,
          "pkcs8 -topk8 -nocrypt -outform DER",
          "pkcs8 -topk8 -passout file:password -outform DER"
        }) {
      openssl(form + " -in key -out other");
      assertShakesHands(identity("cert", "other", PASSWORD));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"-param_enc explicit", "-conv_form compressed", "-no_public"})
  void eachSpellingOfACurve(String option) throws Exception {
    generate(EC + "P-256");
    openssl("ec -in key -out other " + option);
    assertShakesHands(identity("cert", "other", ""));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-v2 aes-128-cbc -v2prf hmacWithSHA1",
        "-v2 aes-192-cbc -v2prf hmacWithSHA224",
        "-v2 aes-256-cbc -v2prf hmacWithSHA384",
        "-v2 des-cbc",
        "-v2 aes-128-cbc -v2prf hmacWithSHA512",
        "-v2 des3",
        "-noiter",
        "-scrypt",
        "-scrypt -scrypt_N 1024 -scrypt_r 3 -scrypt_p 2",
        "-v1 PBE-SHA1-3DES",
        "-v1 PBE-SHA1-2DES",
        "-v1 PBE-SHA1-RC2-128",
        "-v1 PBE-SHA1-RC2-40",
        "-v1 PBE-SHA1-RC4-128",
        "-v1 PBE-SHA1-RC4-40"
      })
  void eachEncryptionOfPkcs8(String options) throws Exception {
    assertDecrypts("pkcs8 -topk8 " + options);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "aes128",
        "aes192",
        "aes-256-cfb",
        "aes-128-ofb",
        "des3",
        "des",
        "des-ede-cbc",
        "bf",
        "rc2"
      })
  void eachEncryptionOfPem(String cipher) throws Exception {
    assertDecrypts("pkey -traditional -" + cipher);
  }

  private void assertDecrypts(String command) throws Exception {
    generate(EC + "P-256");
    openssl(command + " -in key -out other -passout file:password" + LEGACY);
    assertShakesHands(identity("cert", "other", PASSWORD));
    assertRefused(identity("cert", "other", "other"), "the password is wrong");
    assertRefused(identity("cert", "other", ""), "no password was given");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "pkey -aria192",
        "pkey -traditional -aria128",
        "pkey -traditional -aes-256-ctr",
        "pkcs8 -topk8 -v2 aes-128-ofb",
        "pkcs8 -topk8 -v2 bf-cbc",
        "pkcs8 -topk8 -v2 rc2-cbc",
        "pkcs8 -topk8 -v1 PBE-MD5-DES"
      })
  void aSchemeThatBothLibrariesLackIsRefusedWithTheWayOut(String command) throws Exception {
    generate(EC + "P-256");
    openssl(command + " -in key -out other -passout file:password" + LEGACY);
    assertRefused(identity("cert", "other", PASSWORD), "'openssl pkey -aes256' converts it");
    openssl(
        "pkey -aes256 -in other -passin file:password -out converted -passout pass:changeit"
            + LEGACY);
    assertShakesHands(identity("cert", "converted", "changeit"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"secp256k1", "brainpoolP256r1", "P-224"})
  void aCurveThatJavaLacksIsNamed(String curve) throws Exception {
    generate(EC + curve);
    assertRefused(identity("cert", "key", ""), "cannot use the key");
  }

  @Test
  void aCertificateForClientsOnlyIsTaken() throws Exception {
    generate(EC + "P-256");
    openssl(
        "req -x509 -key key -subj /CN=caller -out caller -CA cert -CAkey key"
            + " -addext extendedKeyUsage=clientAuth -addext keyUsage=critical,digitalSignature");
    Path trust = folder.resolve("cert");
    int port = serve(identity("cert", "key", "").withTrust(trust));
    assertThat(client(port, identity("caller", "key", "").withTrust(trust)).context())
        .containsEntry("identity", "CN=caller");
  }

  /** Whether DSA is allowed at all depends on the JDK's policy. The default ciphers have none. */
  @Test
  void dsaIsReadAndMatched() throws Exception {
    openssl("dsaparam -out group 1024");
    generate("gendsa group");
    openssl("pkey -traditional -in key -out older");
    openssl("gendsa -out other group");
    assertRefused(identity("cert", "key", ""), "of type DSA");
    assertRefused(identity("cert", "older", ""), "of type DSA");
    assertRefused(identity("cert", "other", ""), "does not match");
  }

  @ParameterizedTest
  @CsvSource({
    "-addreject serverAuth, false, true",
    "-addreject clientAuth -setalias mine, true, false",
    "-addreject anyExtendedKeyUsage, false, false",
    "-addtrust serverAuth, true, false",
    "-addtrust emailProtection, false, false",
    "-trustout -setalias mine, true, true"
  })
  void aCertificateIsTrustedOnlyForWhatItsMarksAllow(
      String marks, boolean asServer, boolean asClient) throws Exception {
    generate(EC + "P-256");
    openssl("x509 -in cert -out marked " + marks);
    Tls plain = identity("cert", "key", "").withTrust(folder.resolve("cert"));
    Tls marked = plain.withTrust(folder.resolve("marked"));
    assertThat(catchThrowable(client(serve(plain), marked)::ping) == null).isEqualTo(asServer);
    assertThat(catchThrowable(client(serve(marked), plain)::ping) == null).isEqualTo(asClient);
  }

  @Test
  void aRejectedCertificateIsRefusedThoughItsIssuerIsTrusted() throws Exception {
    generate(EC + "P-256");
    openssl("req -x509 -key key -subj /O=leaf/CN=localhost -out leaf -CA cert -CAkey key");
    openssl("x509 -in leaf -out marked -addreject serverAuth");
    int port = serve(identity("leaf", "key", ""));
    client(port, Tls.defaults().withTrust(folder.resolve("cert"))).ping();
    Path both =
        file(
            "both",
            Files.readString(folder.resolve("cert")) + Files.readString(folder.resolve("marked")));
    assertThat(Await.failure(client(port, Tls.defaults().withTrust(both))::ping))
        .hasMessageContaining("not for this use");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "x509 -in cert -outform DER",
        "x509 -in cert -text",
        "x509 -in cert -addtrust serverAuth -addtrust clientAuth -addreject emailProtection",
        "crl2pkcs7 -nocrl -certfile cert",
        "crl2pkcs7 -nocrl -certfile cert -outform DER"
      })
  void eachFormOfCertificate(String command) throws Exception {
    generate(EC + "P-256");
    openssl(command + " -out other");
    assertShakesHands(identity("other", "key", ""), folder.resolve("other"));
  }

  @ParameterizedTest
  @CsvSource({"changeit, ''", "changeit, -legacy", "'', ''"})
  void pkcs12AndWhatIsTakenOutOfIt(String password, String option) throws Exception {
    generate(EC + "P-256");
    openssl("pkcs12 -export -in cert -inkey key -out p12 -passout pass:" + password + " " + option);
    assertShakesHands(identity("p12", "p12", password));
    openssl("pkcs12 -legacy -in p12 -out both -passout file:password -passin pass:" + password);
    assertShakesHands(identity("both", "both", PASSWORD));
  }
}
