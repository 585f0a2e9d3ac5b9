package dev.splatrpc.internal.tls;

import java.io.IOException;
import java.security.AlgorithmParameters;
import java.security.GeneralSecurityException;
import javax.crypto.BadPaddingException;
import javax.crypto.Cipher;
import javax.crypto.EncryptedPrivateKeyInfo;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;
import org.jspecify.annotations.Nullable;

/**
 * Decrypts a private key: with the JDK if it can, and otherwise with Bouncy Castle, if that is
 * there.
 */
final class Encryption {
  private Encryption() {}

  /** Returns whether a value is PKCS#8's {@code EncryptedPrivateKeyInfo}. */
  static boolean covers(Der value) {
    return value.shape().equals("so");
  }

  /**
   * Returns the key in a block that is encrypted.
   *
   * @throws BadPaddingException if the password is wrong
   */
  static byte[] decrypt(Block block, char[] password) throws GeneralSecurityException {
    Cipher cipher = block.dekInfo() == null ? jdkCipher(block.bytes(), password) : null;
    if (cipher != null) {
      return cipher.doFinal(Der.of(block.bytes()).item(1).content());
    }
    try {
      return BouncyCastle.decrypt(block, password);
    } catch (NoClassDefFoundError absent) {
      throw new GeneralSecurityException(
          "this JDK cannot decrypt it. Add org.bouncycastle:bcpkix-jdk18on, or convert it with 'openssl pkey -aes256' and an ASCII password",
          absent);
    }
  }

  /** Returns null if the JDK lacks the scheme, or does not take the password's characters. */
  private static @Nullable Cipher jdkCipher(byte[] encrypted, char[] password) {
    try {
      EncryptedPrivateKeyInfo info = new EncryptedPrivateKeyInfo(encrypted);
      AlgorithmParameters parameters = info.getAlgParameters();
      if (parameters == null) {
        return null;
      }
      // JDK 17 calls every PBES2 scheme by that one name, and only its parameters say which it is.
      String scheme = info.getAlgName().equals("PBES2") ? parameters.toString() : info.getAlgName();
      Cipher cipher = Cipher.getInstance(scheme);
      cipher.init(
          Cipher.DECRYPT_MODE,
          SecretKeyFactory.getInstance(scheme).generateSecret(new PBEKeySpec(password)),
          parameters);
      return cipher;
    } catch (IOException | GeneralSecurityException | IllegalArgumentException unsupported) {
      return null;
    }
  }
}
