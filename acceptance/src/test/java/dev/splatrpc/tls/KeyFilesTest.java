package dev.splatrpc.tls;

import static dev.splatrpc.tls.Party.der;
import static dev.splatrpc.tls.Party.integer;
import static dev.splatrpc.tls.Party.oid;
import static dev.splatrpc.tls.Party.pem;
import static java.math.BigInteger.ONE;
import static java.math.BigInteger.ZERO;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.splatrpc.RpcServer;
import dev.splatrpc.Tls;
import dev.splatrpc.testing.Jvm;
import dev.splatrpc.testing.Logs;
import java.io.ByteArrayOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.MessageDigest;
import java.security.interfaces.ECPrivateKey;
import java.security.interfaces.RSAPrivateCrtKey;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import javax.crypto.Cipher;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.PBEKeySpec;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The forms of keys and chains, and what is said of faulty ones. See also {@link OpensslTest}. */
class KeyFilesTest extends Ends {
  private static final char[] PASSWORD = "changeit".toCharArray();
  private static Party root;
  private static Party middle;
  private static Party leaf;

  @BeforeAll
  static void makeKeys() throws Exception {
    root = Party.named("root");
    middle = root.issue("middle");
    leaf = middle.issue("localhost");
  }

  private Path chain(Party... parties) throws Exception {
    StringBuilder text = new StringBuilder();
    for (Party party : parties) {
      text.append(party.certificatePem());
    }
    return file("chain.pem", text.toString());
  }

  private Tls identity(Path chain, String key) throws Exception {
    return Tls.defaults().withIdentity(chain, file("key.pem", key));
  }

  private void assertServes(Tls tls) throws Exception {
    assertThat(client(serve(tls), trusting(middle)).add(1, 2)).isEqualTo(3);
  }

  private void assertRefused(Tls tls, String... words) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> serve(tls))
        .withMessageContainingAll(words);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> client(1, tls))
        .withMessageContainingAll(words);
  }

  private static Party withKey(String algorithm, int bits) throws Exception {
    KeyPairGenerator generator = KeyPairGenerator.getInstance(algorithm);
    generator.initialize(bits);
    return middle.issue("localhost", generator.generateKeyPair(), "491231000000Z");
  }

  private static byte[] sec1() {
    return der(
        0x30, integer(ONE), der(4, ((ECPrivateKey) leaf.keys().getPrivate()).getS().toByteArray()));
  }

  @Test
  void readsPkcs1AndSec1() throws Exception {
    String parameters = pem("EC PARAMETERS", oid("2a8648ce3d030107"));
    assertServes(identity(chain(leaf), parameters + pem("EC PRIVATE KEY", sec1())));

    Party party = withKey("RSA", 1024);
    RSAPrivateCrtKey rsa = (RSAPrivateCrtKey) party.keys().getPrivate();
    byte[][] numbers =
        Stream.of(
                ZERO,
                rsa.getModulus(),
                rsa.getPublicExponent(),
                rsa.getPrivateExponent(),
                rsa.getPrimeP(),
                rsa.getPrimeQ(),
                rsa.getPrimeExponentP(),
                rsa.getPrimeExponentQ(),
                rsa.getCrtCoefficient())
            .map(Party::integer)
            .toArray(byte[][]::new);
    assertServes(identity(chain(party), pem("RSA PRIVATE KEY", der(0x30, numbers))));
    assertServes(identity(chain(party), pem("RSA PRIVATE KEY", rsa.getEncoded())));
    assertRefused(identity(chain(party), leaf.keyPem()), "does not match");
    assertRefused(identity(chain(leaf), party.keyPem()), "does not match");
  }

  @Test
  void readsEdwardsKeys() throws Exception {
    Party small = withKey("EdDSA", 255);
    assertServes(identity(chain(small), small.keyPem()));
    assertRefused(identity(chain(small), withKey("EdDSA", 448).keyPem()), "does not match");
  }

  @Test
  void readsDer() throws Exception {
    Path certificate = file("leaf.der", leaf.certificate().getEncoded());
    int port = serve(Tls.defaults().withIdentity(certificate, file("key.der", sec1())));
    assertThat(client(port, Tls.defaults().withTrust(certificate)).add(1, 2)).isEqualTo(3);
  }

  @Test
  void readsOneFileAsToolsAndEditorsLeaveIt() throws Exception {
    String text =
        "Bag Attributes\n    friendlyName: é\n"
            + leaf.keyPem()
            + "subject=x\n"
            + leaf.certificatePem();
    for (byte[] bytes :
        List.of(
            ("\ufeff" + text.replace("\n", "\r\n")).getBytes(UTF_8),
            text.getBytes(UTF_16),
            text.replace("\n", " ").getBytes(UTF_8))) {
      Path both = file("both.pem", bytes);
      assertServes(Tls.defaults().withIdentity(both, both));
    }
  }

  private void assertNeedsItsPassword(Path chain, Path key) throws Exception {
    char[] wiped = PASSWORD.clone();
    Tls tls = Tls.defaults().withIdentity(chain, key, wiped);
    Arrays.fill(wiped, '\0');
    assertServes(tls);
    assertRefused(Tls.defaults().withIdentity(chain, key), key.toString(), "no password was given");
    assertRefused(Tls.defaults().withIdentity(chain, key, wiped), "the password is wrong");
  }

  @ParameterizedTest
  @CsvSource({
    "PBEWithHmacSHA256AndAES_256, 2a864886f70d01050d",
    "PBEWithMD5AndDES, 2a864886f70d010503",
    "PBEWithSHA1AndDESede, 2a864886f70d010c0103"
  })
  void readsEncryptedPkcs8(String algorithm, String identifier) throws Exception {
    Cipher cipher = Cipher.getInstance(algorithm);
    cipher.init(
        Cipher.ENCRYPT_MODE,
        SecretKeyFactory.getInstance(algorithm).generateSecret(new PBEKeySpec(PASSWORD)));
    byte[] key =
        der(
            0x30,
            der(0x30, oid(identifier), cipher.getParameters().getEncoded()),
            der(4, cipher.doFinal(leaf.keys().getPrivate().getEncoded())));
    assertNeedsItsPassword(chain(leaf), file("key.pem", pem("ENCRYPTED PRIVATE KEY", key)));
  }

  @Test
  void readsEncryptedPem() throws Exception {
    byte[] iv = "0123456789abcdef".getBytes(UTF_8);
    byte[] secret = MessageDigest.getInstance("MD5").digest("changeit01234567".getBytes(UTF_8));
    Cipher cipher = Cipher.getInstance("AES/CBC/PKCS5Padding");
    cipher.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(secret, "AES"), new IvParameterSpec(iv));
    String headers =
        "\nProc-Type: 4,ENCRYPTED\nDEK-Info: AES-128-CBC," + HexFormat.of().formatHex(iv) + "\n\n";
    String key = pem("EC PRIVATE KEY", cipher.doFinal(sec1())).replaceFirst("\n", headers);
    assertNeedsItsPassword(chain(leaf), file("key.pem", key));
    assertRefused(
        Tls.defaults()
            .withIdentity(chain(leaf), file("key.pem", key.replace("AES", "SEED")), PASSWORD),
        "lacks the scheme",
        "openssl pkey");
  }

  /** Prints why a key cannot be read. */
  static final class Reader {
    private Reader() {}

    public static void main(String[] files) {
      Tls tls = Tls.defaults().withIdentity(Path.of(files[0]), Path.of(files[1]), PASSWORD);
      System.out.println(
          catchThrowable(() -> RpcServer.builder().tls(tls).listen(0).start().close()));
    }
  }

  @Test
  void withoutBouncyCastleAKeyThatNeedsItSaysSo() throws Exception {
    String headers = "\nProc-Type: 4,ENCRYPTED\nDEK-Info: AES-128-CBC," + "00".repeat(16) + "\n\n";
    Path key = file("key.pem", pem("EC PRIVATE KEY", new byte[32]).replaceFirst("\n", headers));
    ProcessBuilder reader = Jvm.of(Reader.class, "128m", chain(leaf).toString(), key.toString());
    reader.command().replaceAll(argument -> argument.replace("bouncycastle", "absent"));
    assertThat(Jvm.run(reader)).contains("Add org.bouncycastle:bcpkix-jdk18on");
  }

  @Test
  void readsPkcs12() throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    leaf.store(PASSWORD).store(bytes, PASSWORD);
    Path store = file("both.p12", bytes.toByteArray());
    assertNeedsItsPassword(store, store);
    assertRefused(Tls.defaults().withIdentity(store, store, "é".toCharArray()), "only ASCII");
  }

  @Test
  void aChainMayEndAnywhereAndIsLinkedByNames() throws Exception {
    assertServes(identity(chain(leaf, middle, root), leaf.keyPem()));
    assertServes(identity(chain(leaf, middle, Party.named("root")), leaf.keyPem()));
    int port = serve(identity(chain(leaf, leaf, middle), leaf.keyPem()));
    assertThat(client(port, trusting(root)).add(1, 2)).isEqualTo(3);
  }

  @Test
  void aChainInAnotherOrderIsNamed() throws Exception {
    assertRefused(identity(chain(root, middle, leaf), leaf.keyPem()), "chain.pem is reversed");
    assertRefused(
        identity(chain(leaf, root, middle), leaf.keyPem()),
        "out of order",
        "'CN=localhost' from 'CN=middle', then 'CN=root'");
  }

  @Test
  void theKeyOfAnotherCertificateIsNamed() throws Exception {
    assertRefused(
        identity(chain(leaf, middle), middle.keyPem()), "key.pem does not match", "CN=localhost");
  }

  @Test
  void aStoreNeedsAKeyThatMatchesIfItIsAServers() throws Exception {
    KeyStore store = new Party(root.keys(), leaf.certificate()).store(PASSWORD);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Tls.defaults().withIdentity(store, PASSWORD))
        .withMessageContaining("'own' does not match");
    store.deleteEntry("own");
    Tls keyless = trusting(middle).withIdentity(store, PASSWORD);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> serve(keyless))
        .withMessageContaining("private key");
    assertThat(client(serve(identity(chain(leaf), leaf.keyPem())), keyless).add(1, 2)).isEqualTo(3);
  }

  @Test
  void aFaultyFileIsNamed() throws Exception {
    Path chain = chain(leaf);
    Path key = file("good.pem", leaf.keyPem());
    assertRefused(Tls.defaults().withIdentity(key, chain), "good.pem", "swapped");
    assertRefused(Tls.defaults().withIdentity(key, key), "no certificate, only PRIVATE KEY");
    assertRefused(Tls.defaults().withIdentity(chain, folder.resolve("gone")), "gone", "missing");
    assertRefused(identity(chain, "\n"), "key.pem", "empty");
    assertRefused(identity(chain, "secret"), "not PEM, DER or PKCS#12");
    assertRefused(identity(chain, leaf.keyPem().substring(0, 60)), "cut short");
    assertRefused(
        identity(file("cut.pem", Files.readString(chain) + "-----BEGIN C"), leaf.keyPem()),
        "cut short");
    assertRefused(identity(chain, leaf.keyPem().replaceFirst("\n.", "\n?")), "damaged");
    assertRefused(
        identity(chain, pem("PUBLIC KEY", leaf.keys().getPublic().getEncoded())),
        "no private key, only PUBLIC KEY");
    assertRefused(identity(chain, leaf.keyPem()).withTrust(file("ca.pem", "")), "ca.pem", "empty");
  }

  @Test
  void aKeyThatTlsCannotUseIsNamed() throws Exception {
    Party agreeing = withKey("XDH", 255);
    assertRefused(identity(chain(agreeing), agreeing.keyPem()), "cannot use the key", "XDH");
    Tls forRsa =
        identity(chain(leaf), leaf.keyPem()).withCiphers("TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> serve(forRsa))
        .withMessageContainingAll("ciphers, cannot use the key", "EC secp");
  }

  @Test
  void anExpiredCertificateIsServedWithAWarning() throws Exception {
    try (Logs logs = new Logs("dev.splatrpc")) {
      serve(identity(chain(middle.issue("old", leaf.keys(), "210101000000Z")), leaf.keyPem()));
      assertThat(logs.take()).contains("chain.pem is valid only from", "to 2021-01-01");
    }
  }
}
