package dev.splatrpc.spring;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.splatrpc.Tls;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Supplier;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.boot.ssl.SslOptions;

/** Turns SSL bundles into settings that follow each reload. */
record Bundles(BeanFactory beans) {
  /** Returns nothing for a plain port. */
  Optional<Supplier<Tls>> forServer(SplatProperties.ServerSsl ssl) {
    String name = ssl.bundle();
    boolean anonymous = ssl.clientAuth() == SplatProperties.ClientAuth.NONE;
    if (!requireNonNullElse(ssl.enabled(), name != null || !anonymous)) {
      return Optional.empty();
    } else if (name == null) {
      throw new IllegalStateException("splat.server.ssl needs a 'bundle'");
    }
    return Optional.of(
        follow(
            name,
            bundle -> {
              if (bundle.getStores().getKeyStore() == null
                  || (!anonymous && bundle.getStores().getTrustStore() == null)) {
                throw new IllegalStateException(
                    "The SSL bundle '"
                        + name
                        + "' needs a keystore"
                        + (anonymous ? "" : ", and a truststore for client-auth"));
              }
              Tls tls = anonymous ? keysOf(bundle) : trusting(bundle);
              return ssl.clientAuth() == SplatProperties.ClientAuth.WANT
                  ? tls.withOptionalClientCertificate()
                  : tls;
            }));
  }

  Supplier<Tls> forClient(String name) {
    return follow(name, Bundles::trusting);
  }

  private Supplier<Tls> follow(String name, Function<SslBundle, Tls> convert) {
    SslBundles bundles = beans.getBean(SslBundles.class);
    AtomicReference<Tls> current = new AtomicReference<>(convert.apply(bundles.getBundle(name)));
    bundles.addBundleUpdateHandler(name, renewed -> current.set(convert.apply(renewed)));
    return () -> requireNonNull(current.get());
  }

  private static Tls trusting(SslBundle bundle) {
    return keysOf(bundle).withTrust(bundle.getManagers().getTrustManagers()[0]);
  }

  private static Tls keysOf(SslBundle bundle) {
    SslOptions options = bundle.getOptions();
    return Tls.defaults()
        .withIdentity(bundle.getManagers().getKeyManagers()[0])
        .withProtocols(requireNonNullElse(options.getEnabledProtocols(), new String[0]))
        .withCiphers(requireNonNullElse(options.getCiphers(), new String[0]));
  }
}
