package dev.splatrpc.internal.tls;

import java.net.Socket;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.TrustManager;
import javax.net.ssl.X509ExtendedTrustManager;

/**
 * Trusts the certificates in a file, except those that {@code openssl x509 -addreject} or {@code
 * -addtrust} has marked as not for this use. The JDK does not read such marks.
 */
public final class FileTrust extends X509ExtendedTrustManager {
  private static final String SERVER_AUTH = "1.3.6.1.5.5.7.3.1";
  private static final String CLIENT_AUTH = "1.3.6.1.5.5.7.3.2";
  private static final String ANY_USE = "2.5.29.37.0";

  // The tags of the two lists of uses, among the marks.
  private static final int TRUSTED_USES = Der.SEQUENCE;
  private static final int REJECTED_USES = 0xa0;

  private final X509ExtendedTrustManager rest;
  private final Set<Certificate> rejected;

  private FileTrust(X509ExtendedTrustManager rest, Set<Certificate> rejected) {
    this.rest = rest;
    this.rejected = rejected;
  }

  /** Returns the trust of a client in its servers, or else that of a server in its clients. */
  public static TrustManager of(KeyFile file, boolean client) throws GeneralSecurityException {
    List<X509Certificate> trusted = new ArrayList<>(file.certificates(new char[0]));
    Set<Certificate> rejected =
        file.marked(marks -> forbids(marks, client ? SERVER_AUTH : CLIENT_AUTH));
    trusted.removeAll(rejected);
    TrustManager rest = Managers.trusting(trusted);
    return rejected.isEmpty() ? rest : new FileTrust((X509ExtendedTrustManager) rest, rejected);
  }

  /** Returns whether marks come next in a file of DER, where nothing labels them. */
  static boolean startsWithMarks(ByteBuffer in) {
    return in.hasRemaining()
        && in.get(in.position()) == Der.SEQUENCE
        && Der.next(in.duplicate()).shape().matches("[s?]\\?*");
  }

  private static boolean forbids(Der marks, String use) {
    for (Der mark : marks.items()) {
      if (mark.tag() == TRUSTED_USES
          ? !lists(mark, use)
          : mark.tag() == REJECTED_USES && lists(mark, use)) {
        return true;
      }
    }
    return false;
  }

  private static boolean lists(Der uses, String use) {
    return uses.items().stream().map(Der::oid).anyMatch(Set.of(use, ANY_USE)::contains);
  }

  /** A rejected certificate spoils a chain even if its issuer is trusted. */
  private X509Certificate[] unmarked(X509Certificate[] chain) throws CertificateException {
    if (rest.getAcceptedIssuers().length == 0 || Stream.of(chain).anyMatch(rejected::contains)) {
      throw new CertificateException("The trust file marks a certificate as not for this use");
    }
    return chain;
  }

  @Override
  public void checkClientTrusted(X509Certificate[] chain, String type) throws CertificateException {
    rest.checkClientTrusted(unmarked(chain), type);
  }

  @Override
  public void checkClientTrusted(X509Certificate[] chain, String type, Socket socket)
      throws CertificateException {
    rest.checkClientTrusted(unmarked(chain), type, socket);
  }

  @Override
  public void checkClientTrusted(X509Certificate[] chain, String type, SSLEngine engine)
      throws CertificateException {
    rest.checkClientTrusted(unmarked(chain), type, engine);
  }

  @Override
  public void checkServerTrusted(X509Certificate[] chain, String type) throws CertificateException {
    rest.checkServerTrusted(unmarked(chain), type);
  }

  @Override
  public void checkServerTrusted(X509Certificate[] chain, String type, Socket socket)
      throws CertificateException {
    rest.checkServerTrusted(unmarked(chain), type, socket);
  }

  @Override
  public void checkServerTrusted(X509Certificate[] chain, String type, SSLEngine engine)
      throws CertificateException {
    rest.checkServerTrusted(unmarked(chain), type, engine);
  }

  @Override
  public X509Certificate[] getAcceptedIssuers() {
    return rest.getAcceptedIssuers();
  }
}
