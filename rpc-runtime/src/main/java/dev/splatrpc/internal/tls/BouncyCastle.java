package dev.splatrpc.internal.tls;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.Provider;
import java.util.HexFormat;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.bouncycastle.openssl.jcajce.JcePEMDecryptorProviderBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.pkcs.PKCS8EncryptedPrivateKeyInfo;
import org.bouncycastle.pkcs.PKCSException;
import org.bouncycastle.pkcs.jcajce.JcePKCSPBEInputDecryptorProviderBuilder;

/** The only class that uses that optional library, so that the others link without it. */
final class BouncyCastle {
  private BouncyCastle() {}

  static byte[] decrypt(Block block, char[] password) throws GeneralSecurityException {
    Provider provider = new BouncyCastleProvider();
    String dekInfo = block.dekInfo();
    try {
      if (dekInfo != null) {
        String[] cipherAndIv = dekInfo.split(",\\s*", 2);
        return new JcePEMDecryptorProviderBuilder()
            .setProvider(provider)
            .build(password)
            .get(cipherAndIv[0])
            .decrypt(block.bytes(), HexFormat.of().parseHex(cipherAndIv[1]));
      }
      return new PKCS8EncryptedPrivateKeyInfo(block.bytes())
          .decryptPrivateKeyInfo(
              new JcePKCSPBEInputDecryptorProviderBuilder().setProvider(provider).build(password))
          .getEncoded();
    } catch (IOException | OperatorCreationException | PKCSException | IllegalArgumentException e) {
      throw new GeneralSecurityException(
          "the password is wrong, or Bouncy Castle lacks the scheme; 'openssl pkey -aes256' converts it",
          e);
    }
  }
}
