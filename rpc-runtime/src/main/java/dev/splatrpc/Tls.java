package dev.splatrpc;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.internal.socket.TlsContext;
import dev.splatrpc.internal.tls.FileTrust;
import dev.splatrpc.internal.tls.Identity;
import dev.splatrpc.internal.tls.KeyFile;
import dev.splatrpc.internal.tls.Managers;
import dev.splatrpc.internal.tls.Reloading;
import dev.splatrpc.internal.value.Texts;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.IdentityCipherSuiteFilter;
import io.netty.handler.ssl.JdkSslContext;
import io.netty.handler.ssl.util.KeyManagerFactoryWrapper;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.TrustManager;
import org.jspecify.annotations.Nullable;

/**
 * The keys and the trust for TLS. A server needs an identity; giving it trust as well makes it
 * demand a client certificate. A client trusts the JVM's authorities unless given others, and
 * verifies the server's name. Immutable.
 *
 * <p>Files are read and checked when the server or channel is built. They are looked at again each
 * second, and new connections use what they then hold; if that is faulty, it is logged and the last
 * good keys stay.
 */
public final class Tls {
  private static final Tls DEFAULTS = new Tls();

  private interface Keys {
    KeyManager open(Function<Path, KeyFile> files, SSLParameters use);
  }

  private interface Trust {
    TrustManager open(Function<Path, KeyFile> files, boolean client)
        throws GeneralSecurityException;
  }

  /** The parts of a {@code Tls}, which change only until it has them. */
  private static final class Parts {
    @Nullable Keys identity;
    @Nullable Trust trust;
    List<String> protocols = List.of();
    List<String> ciphers = List.of();
    ClientAuth clientAuth = ClientAuth.REQUIRE;
    boolean checksHostName = true;
  }

  private final Parts parts = new Parts();

  private Tls() {}

  private Tls(Parts base, Consumer<Parts> change) {
    parts.identity = base.identity;
    parts.trust = base.trust;
    parts.protocols = base.protocols;
    parts.ciphers = base.ciphers;
    parts.clientAuth = base.clientAuth;
    parts.checksHostName = base.checksHostName;
    change.accept(parts);
  }

  /** Returns settings with no identity and the JVM's trust. */
  public static Tls defaults() {
    return DEFAULTS;
  }

  /**
   * Sets this end's certificate chain, its own certificate first, and its key. Each is PEM or DER
   * in any form that openssl writes, or PKCS#12, and one file may hold both.
   */
  public Tls withIdentity(Path certificateChain, Path privateKey) {
    return withIdentity(certificateChain, privateKey, new char[0]);
  }

  /** As {@link #withIdentity(Path, Path)}, for an encrypted key. The password is copied. */
  public Tls withIdentity(Path certificateChain, Path privateKey, char[] password) {
    requireNonNull(certificateChain, "certificateChain");
    requireNonNull(privateKey, "privateKey");
    char[] kept = requireNonNull(password, "password").clone();
    return identifiedBy(
        (files, use) ->
            Identity.read(files.apply(certificateChain), files.apply(privateKey), kept, use));
  }

  /** Sets this end's key from a store. */
  public Tls withIdentity(KeyStore store, char[] keyPassword) {
    try {
      KeyManager keys = Managers.of(store, keyPassword);
      return Identity.isIn(store, keyPassword) ? withIdentity(keys) : identifiedBy(null);
    } catch (GeneralSecurityException e) {
      throw new IllegalArgumentException(
          "The key store's key could not be read: " + e.getMessage(), e);
    }
  }

  /** Lets a key manager choose this end's key. It is asked on the I/O threads. */
  public Tls withIdentity(KeyManager keys) {
    requireNonNull(keys, "keys");
    // The JDK would never ask a plain X509KeyManager about a connection that has no Socket.
    return identifiedBy((files, use) -> new KeyManagerFactoryWrapper(keys).getKeyManagers()[0]);
  }

  private Tls identifiedBy(@Nullable Keys identity) {
    return new Tls(parts, next -> next.identity = identity);
  }

  /**
   * Trusts just the certificates in a file of PEM or DER, as far as openssl's marks on them allow.
   */
  public Tls withTrust(Path certificates) {
    requireNonNull(certificates, "certificates");
    return trusting((files, client) -> FileTrust.of(files.apply(certificates), client));
  }

  /** Trusts just the certificates in a store. */
  public Tls withTrust(KeyStore store) {
    try {
      return withTrust(Managers.trusting(store));
    } catch (GeneralSecurityException e) {
      throw new IllegalArgumentException("The trust store could not be read: " + e.getMessage(), e);
    }
  }

  /**
   * Lets a trust manager judge the other end. It is asked on the I/O threads. As everywhere in the
   * JDK, an {@code X509ExtendedTrustManager} also takes over the check of the server's name.
   */
  public Tls withTrust(TrustManager trust) {
    requireNonNull(trust, "trust");
    return trusting((files, client) -> trust);
  }

  private Tls trusting(Trust trust) {
    return new Tls(parts, next -> next.trust = trust);
  }

  /** Speaks only these versions, such as {@code TLSv1.3}. With none, the JVM's settings hold. */
  public Tls withProtocols(String... protocols) {
    return new Tls(parts, next -> next.protocols = List.of(protocols));
  }

  /** Uses only these cipher suites, by the JDK's names. With none, the JVM's settings hold. */
  public Tls withCiphers(String... ciphers) {
    return new Tls(parts, next -> next.ciphers = List.of(ciphers));
  }

  /** Lets a server that has trust also take clients that show no certificate. */
  public Tls withOptionalClientCertificate() {
    return new Tls(parts, next -> next.clientAuth = ClientAuth.OPTIONAL);
  }

  /**
   * Lets a client accept a trusted certificate for any name. Safe only with a private authority.
   */
  public Tls withoutHostNameCheck() {
    return new Tls(parts, next -> next.checksHostName = false);
  }

  boolean hasIdentity() {
    return parts.identity != null;
  }

  Reloading.Recipe<TlsContext> forServer() {
    if (parts.identity == null) {
      throw new IllegalArgumentException(
          "A server's Tls needs withIdentity(...), with a private key");
    }
    return files -> build(files, false);
  }

  /** Returns what a client shows to another origin: the same trust, and no certificate. */
  Reloading.Recipe<TlsContext> forStranger() {
    return identifiedBy(null).forClient();
  }

  Reloading.Recipe<TlsContext> forClient() {
    return files -> build(files, true);
  }

  /**
   * Netty's own builder would pick up a tcnative that another library brought, and older ones wrap
   * a plain trust manager so that the JDK no longer checks the server's name.
   */
  private TlsContext build(Function<Path, KeyFile> files, boolean client) {
    try {
      SSLContext plain = SSLContext.getInstance("TLS");
      plain.init(new KeyManager[0], new TrustManager[0], null);
      SSLParameters chosen = parameters(plain, client);
      // A client's key only signs, so it need not suit the ciphers.
      SSLParameters use =
          client
              ? new SSLParameters(
                  plain.getDefaultSSLParameters().getCipherSuites(), chosen.getProtocols())
              : chosen;
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(
          parts.identity == null ? null : new KeyManager[] {parts.identity.open(files, use)},
          parts.trust == null ? null : new TrustManager[] {parts.trust.open(files, client)},
          null);
      return new TlsContext(configured(context, chosen, client), parts.checksHostName);
    } catch (GeneralSecurityException e) {
      throw new IllegalArgumentException("TLS could not be set up: " + e.getMessage(), e);
    }
  }

  /** Returns the versions and ciphers that were chosen here, or else the JVM's for this end. */
  private SSLParameters parameters(SSLContext context, boolean client) {
    SSLEngine engine = context.createSSLEngine();
    engine.setUseClientMode(client);
    return new SSLParameters(
        chosen(parts.ciphers, engine.getSupportedCipherSuites(), engine.getEnabledCipherSuites()),
        chosen(parts.protocols, engine.getSupportedProtocols(), engine.getEnabledProtocols()));
  }

  private JdkSslContext configured(SSLContext context, SSLParameters use, boolean client) {
    return new JdkSslContext(
        context,
        client,
        List.of(use.getCipherSuites()),
        IdentityCipherSuiteFilter.INSTANCE,
        null,
        client || parts.trust == null ? ClientAuth.NONE : parts.clientAuth,
        use.getProtocols(),
        false);
  }

  /** Returns the chosen names, if there are any. A wrong one would fail each handshake. */
  private static String[] chosen(List<String> chosen, String[] supported, String[] defaults) {
    for (String name : chosen) {
      if (!List.of(supported).contains(name)) {
        throw new IllegalArgumentException("This JDK's TLS has no " + Texts.quote(name));
      }
    }
    return chosen.isEmpty() ? defaults : chosen.toArray(String[]::new);
  }
}
