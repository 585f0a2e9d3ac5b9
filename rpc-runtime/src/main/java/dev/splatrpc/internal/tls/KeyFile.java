package dev.splatrpc.internal.tls;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.UnrecoverableKeyException;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import javax.crypto.BadPaddingException;
import org.jspecify.annotations.Nullable;

/**
 * What a file of keys or certificates held at one moment. An empty password stands for none, as it
 * does for openssl.
 */
public final class KeyFile {
  private static final int MAX_BYTES = 8 << 20;

  private interface Reading<T> {
    T from(List<Block> blocks) throws GeneralSecurityException, IOException;
  }

  private final Path path;
  private final byte[] bytes;
  private final @Nullable IOException failure;

  private KeyFile(Path path, byte[] bytes, @Nullable IOException failure) {
    this.path = path;
    this.bytes = bytes;
    this.failure = failure;
  }

  /** A file that cannot be read is reported when something is asked of it. */
  static KeyFile read(Path path) {
    try (InputStream in = Files.newInputStream(path)) {
      byte[] bytes = in.readNBytes(MAX_BYTES);
      if (in.read() >= 0) {
        throw new IOException("it has more than 8 MiB");
      }
      return new KeyFile(path, bytes, null);
    } catch (IOException e) {
      return new KeyFile(path, new byte[0], e);
    }
  }

  /** Returns the file as it is now, or null if it is the same. A pipe can be read only once. */
  @Nullable KeyFile changed() {
    KeyFile now = Files.isRegularFile(path) || !Files.exists(path) ? read(path) : this;
    return Arrays.equals(now.bytes, bytes) ? null : now;
  }

  /** Returns one certificate or more, in the file's order and without repeats. */
  List<X509Certificate> certificates(char[] password) {
    return parse(
        "certificates",
        blocks -> {
          List<Certificate> found = new ArrayList<>();

          for (Block block : having(blocks, Block::hasCertificates, "certificate")) {
            if (block.label().equals(Block.PKCS12)) {
              found.addAll(List.of(entry(password).getCertificateChain()));
            } else {
              found.addAll(certificatesIn(block));
            }
          }
          Der.expect(!found.isEmpty());
          return found.stream().distinct().map(X509Certificate.class::cast).toList();
        });
  }

  /** Returns the certificates whose openssl marks, which follow them in a block, pass a test. */
  Set<Certificate> marked(Predicate<Der> test) {
    return parse(
        "certificates",
        blocks -> {
          Set<Certificate> found = new HashSet<>();
          for (Block block : blocks) {
            if (block.label().endsWith("CERTIFICATE")) {
              ByteBuffer in = ByteBuffer.wrap(block.bytes());
              Der.next(in);
              if (in.hasRemaining() && test.test(Der.next(in))) {
                found.addAll(certificatesIn(block));
              }
            }
          }
          return found;
        });
  }

  private static Collection<? extends Certificate> certificatesIn(Block block)
      throws GeneralSecurityException {
    byte[] withoutMarks = Der.of(block.bytes()).encoded();
    return CertificateFactory.getInstance("X.509")
        .generateCertificates(new ByteArrayInputStream(withoutMarks));
  }

  /** Returns the first private key. */
  EncodedKey key(char[] password) {
    return parse(
        "key",
        blocks -> {
          Block block = having(blocks, Block::isKey, "private key").get(0);
          if (block.label().equals(Block.PKCS12)) {
            return new EncodedKey(Der.of(entry(password).getPrivateKey().getEncoded()));
          } else if (block.label().startsWith("OPENSSH")) {
            throw new GeneralSecurityException(
                "it is in OpenSSH's form. Convert it with 'ssh-keygen -p -m PKCS8'");
          }
          return block.dekInfo() != null || Encryption.covers(Der.of(block.bytes()))
              ? decrypted(block, password)
              : new EncodedKey(Der.of(block.bytes()));
        });
  }

  private static EncodedKey decrypted(Block block, char[] password)
      throws GeneralSecurityException {
    try {
      return new EncodedKey(Der.of(Encryption.decrypt(block, password)));
    } catch (BadPaddingException | Der.Malformed wrongPassword) {
      throw refused(password);
    } catch (GeneralSecurityException e) {
      throw password.length == 0 ? refused(password) : e;
    }
  }

  private KeyStore.PrivateKeyEntry entry(char[] password)
      throws GeneralSecurityException, IOException {
    KeyStore store = KeyStore.getInstance("PKCS12");
    try {
      store.load(new ByteArrayInputStream(bytes), password);
      for (String alias : Collections.list(store.aliases())) {
        if (store.entryInstanceOf(alias, KeyStore.PrivateKeyEntry.class)) {
          return (KeyStore.PrivateKeyEntry)
              store.getEntry(alias, new KeyStore.PasswordProtection(password));
        }
      }
    } catch (IOException | UnrecoverableKeyException e) {
      if (e instanceof IOException io && !(e.getCause() instanceof UnrecoverableKeyException)) {
        throw io;
      } else if (new String(password).chars().anyMatch(c -> c > '~')) {
        throw new GeneralSecurityException(
            "the password is wrong, or this JDK takes only ASCII passwords for PKCS#12", e);
      }
      throw refused(password);
    }
    throw new GeneralSecurityException("it is PKCS#12 with no key that Java reads");
  }

  private static GeneralSecurityException refused(char[] password) {
    return new GeneralSecurityException(
        password.length == 0
            ? "it is encrypted, and no password was given"
            : "the password is wrong");
  }

  private static List<Block> having(List<Block> blocks, Predicate<Block> test, String wanted)
      throws GeneralSecurityException {
    List<Block> found =
        blocks.stream().filter(test.or(block -> block.label().equals(Block.PKCS12))).toList();
    if (found.isEmpty()) {
      String labels = blocks.stream().map(Block::label).distinct().collect(joining(" and "));
      throw new GeneralSecurityException(
          blocks.isEmpty()
              ? "it is not PEM, DER or PKCS#12"
              : "it holds no " + wanted + ", only " + labels);
    }
    return found;
  }

  /** Returns whether the file holds a key and no certificate. */
  boolean hasOnlyKey() {
    try {
      List<Block> blocks = Block.allIn(bytes);
      return blocks.stream().anyMatch(Block::isKey)
          && blocks.stream().noneMatch(Block::hasCertificates);
    } catch (Der.Malformed e) {
      return false;
    }
  }

  private <T> T parse(String what, Reading<T> reading) {
    String start = "The " + what + " in " + path + " cannot be read: ";
    if (failure != null) {
      throw new IllegalArgumentException(
          start + (failure instanceof NoSuchFileException ? "the file is missing" : failure),
          failure);
    } else if (new String(bytes, UTF_8).isBlank()) {
      throw new IllegalArgumentException(start + "the file is empty");
    }
    try {
      return reading.from(Block.allIn(bytes));
    } catch (Der.Malformed e) {
      throw new IllegalArgumentException(start + "the file is cut short or damaged", e);
    } catch (GeneralSecurityException | IOException e) {
      throw new IllegalArgumentException(start + e.getMessage(), e);
    }
  }

  @Override
  public String toString() {
    return path.toString();
  }
}
