package dev.splatrpc.shop;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.time.Instant;
import java.util.Base64;

/**
 * Stands in for an identity provider. As a program it saves a new public key in the file that it is
 * given, and prints a token that is good for an hour.
 */
final class Tokens {
  private final KeyPair keys;

  Tokens(Path publicKey) throws GeneralSecurityException, IOException {
    keys = KeyPairGenerator.getInstance("RSA").generateKeyPair();
    String encoded = Base64.getMimeEncoder().encodeToString(keys.getPublic().getEncoded());
    Files.writeString(
        publicKey,
        "-----BEGIN PUBLIC KEY-----\n"
            + encoded.replace("\r", "")
            + "\n-----END PUBLIC KEY-----\n");
  }

  public static void main(String[] args) throws GeneralSecurityException, IOException {
    System.out.println(new Tokens(Path.of(args[0])).forStaff(Instant.now().plusSeconds(3600)));
  }

  String forStaff(Instant expires) throws GeneralSecurityException {
    String claims =
        "{\"sub\":\"staff-1\",\"roles\":[\"STAFF\"],\"exp\":" + expires.getEpochSecond() + "}";
    String content =
        base64("{\"alg\":\"RS256\"}".getBytes(UTF_8)) + "." + base64(claims.getBytes(UTF_8));
    Signature signature = Signature.getInstance("SHA256withRSA");
    signature.initSign(keys.getPrivate());
    signature.update(content.getBytes(UTF_8));
    return content + "." + base64(signature.sign());
  }

  private static String base64(byte[] bytes) {
    return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
  }
}
