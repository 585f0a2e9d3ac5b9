package dev.splatrpc;

import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import java.io.File;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLException;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/**
 * The keys and the trust for TLS. A server needs an identity; giving it trust as well makes it
 * demand a client certificate. A client trusts the JVM's authorities unless given others, and
 * verifies the server's name. Immutable; files are read when the server or channel is built.
 */
public final class Tls {
  private static final Tls DEFAULTS = new Tls(null, null, true);

  private final @Nullable Identity identity;
  private final @Nullable Consumer<SslContextBuilder> trust;
  private final boolean checksHostName;

  private record Identity(Supplier<SslContextBuilder> server, Supplier<SslContextBuilder> client) {}

  private Tls(
      @Nullable Identity identity,
      @Nullable Consumer<SslContextBuilder> trust,
      boolean checksHostName) {
    this.identity = identity;
    this.trust = trust;
    this.checksHostName = checksHostName;
  }

  /** Returns settings with no identity and the JVM's trust. */
  public static Tls defaults() {
    return DEFAULTS;
  }

  /** Sets this end's certificate chain and its unencrypted PKCS#8 key, as PEM files. */
  public Tls withIdentity(Path certificateChain, Path privateKey) {
    File chain = certificateChain.toFile();
    File key = privateKey.toFile();
    return new Tls(
        new Identity(
            () -> SslContextBuilder.forServer(chain, key),
            () -> SslContextBuilder.forClient().keyManager(chain, key)),
        trust,
        checksHostName);
  }

  /** Sets this end's key from a store. */
  public Tls withIdentity(KeyStore store, char[] keyPassword) {
    try {
      KeyManagerFactory keys =
          KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
      keys.init(store, keyPassword);
      return new Tls(
          new Identity(
              () -> SslContextBuilder.forServer(keys),
              () -> SslContextBuilder.forClient().keyManager(keys)),
          trust,
          checksHostName);
    } catch (GeneralSecurityException e) {
      throw new IllegalArgumentException(
          "The key store's key could not be read: " + e.getMessage(), e);
    }
  }

  /** Trusts just the certificates in a PEM file. */
  public Tls withTrust(Path certificates) {
    File file = certificates.toFile();
    return new Tls(identity, builder -> builder.trustManager(file), checksHostName);
  }

  /** Trusts just the certificates in a store. */
  public Tls withTrust(KeyStore store) {
    try {
      TrustManagerFactory trusted =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      trusted.init(store);
      return new Tls(identity, builder -> builder.trustManager(trusted), checksHostName);
    } catch (GeneralSecurityException e) {
      throw new IllegalArgumentException("The trust store could not be read: " + e.getMessage(), e);
    }
  }

  /**
   * Lets a client accept a trusted certificate for any name. Safe only with a private authority.
   */
  public Tls withoutHostNameCheck() {
    return new Tls(identity, trust, false);
  }

  SslContext forServer() {
    if (identity == null) {
      throw new IllegalArgumentException("A server's Tls needs withIdentity(...)");
    }
    return build(
        identity.server.get().clientAuth(trust == null ? ClientAuth.NONE : ClientAuth.REQUIRE));
  }

  SslContext forClient() {
    SslContextBuilder builder =
        identity == null ? SslContextBuilder.forClient() : identity.client.get();
    return build(builder.endpointIdentificationAlgorithm(checksHostName ? "HTTPS" : null));
  }

  private SslContext build(SslContextBuilder builder) {
    if (trust != null) {
      trust.accept(builder);
    }
    try {
      return builder.build();
    } catch (SSLException e) {
      throw new IllegalArgumentException("TLS could not be set up: " + e.getMessage(), e);
    }
  }
}
