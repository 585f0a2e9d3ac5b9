package dev.splatrpc;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.internal.socket.TlsContext;
import dev.splatrpc.internal.value.Texts;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import java.io.File;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/**
 * The keys and the trust for TLS. A server needs an identity; giving it trust as well makes it
 * demand a client certificate. A client trusts the JVM's authorities unless given others, and
 * verifies the server's name. Immutable; files are read when the server or channel is built.
 */
public final class Tls {
  private static final Tls DEFAULTS = new Tls();

  private record Identity(Supplier<SslContextBuilder> server, Supplier<SslContextBuilder> client) {}

  /** The parts of a {@code Tls}, which change only until it has them. */
  private static final class Parts {
    @Nullable Identity identity;
    @Nullable Consumer<SslContextBuilder> trust;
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

  /** Sets this end's certificate chain and its unencrypted PKCS#8 key, as PEM files. */
  public Tls withIdentity(Path certificateChain, Path privateKey) {
    File chain = certificateChain.toFile();
    File key = privateKey.toFile();
    return identifiedBy(
        () -> SslContextBuilder.forServer(chain, key),
        () -> SslContextBuilder.forClient().keyManager(chain, key));
  }

  /** Sets this end's key from a store. */
  public Tls withIdentity(KeyStore store, char[] keyPassword) {
    try {
      KeyManagerFactory keys =
          KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
      keys.init(store, keyPassword);
      return withIdentity(keys.getKeyManagers()[0]);
    } catch (GeneralSecurityException e) {
      throw new IllegalArgumentException(
          "The key store's key could not be read: " + e.getMessage(), e);
    }
  }

  /** Lets a key manager choose this end's key. It is asked on the I/O threads. */
  public Tls withIdentity(KeyManager keys) {
    requireNonNull(keys, "keys");
    return identifiedBy(
        () -> SslContextBuilder.forServer(keys),
        () -> SslContextBuilder.forClient().keyManager(keys));
  }

  private Tls identifiedBy(Supplier<SslContextBuilder> server, Supplier<SslContextBuilder> client) {
    return new Tls(parts, next -> next.identity = new Identity(server, client));
  }

  /** Trusts just the certificates in a PEM file. */
  public Tls withTrust(Path certificates) {
    File file = certificates.toFile();
    return trusting(builder -> builder.trustManager(file));
  }

  /** Trusts just the certificates in a store. */
  public Tls withTrust(KeyStore store) {
    try {
      TrustManagerFactory trusted =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      trusted.init(store);
      return trusting(builder -> builder.trustManager(trusted));
    } catch (GeneralSecurityException e) {
      throw new IllegalArgumentException("The trust store could not be read: " + e.getMessage(), e);
    }
  }

  /** Lets a trust manager judge the other end. It is asked on the I/O threads. */
  public Tls withTrust(TrustManager trust) {
    requireNonNull(trust, "trust");
    return trusting(builder -> builder.trustManager(trust));
  }

  private Tls trusting(Consumer<SslContextBuilder> trust) {
    return new Tls(parts, next -> next.trust = trust);
  }

  /** Speaks only these versions, such as {@code TLSv1.3}. With none, the defaults hold. */
  public Tls withProtocols(String... protocols) {
    return new Tls(parts, next -> next.protocols = List.of(protocols));
  }

  /** Uses only these cipher suites, by the JDK's names. With none, the defaults hold. */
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

  TlsContext forServer() {
    if (parts.identity == null) {
      throw new IllegalArgumentException("A server's Tls needs withIdentity(...)");
    }
    return build(
        parts
            .identity
            .server
            .get()
            .clientAuth(parts.trust == null ? ClientAuth.NONE : parts.clientAuth));
  }

  TlsContext forClient() {
    return build(
        parts.identity == null ? SslContextBuilder.forClient() : parts.identity.client.get());
  }

  private TlsContext build(SslContextBuilder builder) {
    if (parts.trust != null) {
      parts.trust.accept(builder);
    }
    try {
      SSLContext plain = SSLContext.getInstance("TLS");
      plain.init(new KeyManager[0], new TrustManager[0], null);
      SSLParameters supported = plain.getSupportedSSLParameters();
      // Netty would pick up a tcnative that another library brought, whether or not it fits.
      builder
          .sslProvider(SslProvider.JDK)
          .protocols(checked(parts.protocols, supported.getProtocols()))
          .ciphers(checked(parts.ciphers, supported.getCipherSuites()));
      return new TlsContext(builder.build(), parts.checksHostName);
    } catch (SSLException | GeneralSecurityException e) {
      throw new IllegalArgumentException("TLS could not be set up: " + e.getMessage(), e);
    }
  }

  /**
   * Returns the chosen names, or null for Netty's defaults. A wrong one would fail each handshake.
   */
  private static @Nullable List<String> checked(List<String> chosen, String[] supported) {
    for (String name : chosen) {
      if (!List.of(supported).contains(name)) {
        throw new IllegalArgumentException("This JDK's TLS has no " + Texts.quote(name));
      }
    }
    return chosen.isEmpty() ? null : chosen;
  }
}
