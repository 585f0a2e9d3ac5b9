package dev.splatrpc.spring;

import java.util.List;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.BindHandler;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.UnboundConfigurationPropertiesException;
import org.springframework.boot.context.properties.bind.handler.NoUnboundElementsBindHandler;
import org.springframework.core.env.Environment;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/** Finds the {@code splat.*} properties that nothing reads. */
final class UnknownProperties {
  private static final Log LOG = LogFactory.getLog(SplatServer.class);

  private UnknownProperties() {}

  /** Warns of each. One about TLS fails instead, as its author believes that calls are private. */
  static void check(Environment environment) {
    for (String name : in(environment)) {
      if (name.matches("splat\\.(server|clients\\.[^.]+)\\.(ssl|tls)\\b.*")) {
        throw new IllegalStateException(
            name
                + " is not a property of Splat RPC. Define the keys under spring.ssl.bundle, and name that in ssl.bundle");
      }
      LOG.warn(name + " is not a property of Splat RPC, and has no effect");
    }
  }

  private static List<String> in(Environment environment) {
    // A variable's name does not tell dots from dashes, so one that was read can seem unknown.
    BindHandler strict =
        new NoUnboundElementsBindHandler(
            BindHandler.DEFAULT,
            source -> !(source.getUnderlyingSource() instanceof SystemEnvironmentPropertySource));
    try {
      Binder.get(environment).bind("splat", Bindable.of(SplatProperties.class), strict);
      return List.of();
    } catch (BindException e) {
      if (e.getCause() instanceof UnboundConfigurationPropertiesException unbound) {
        return unbound.getUnboundProperties().stream()
            .map(each -> each.getName().toString())
            .toList();
      }
      throw e;
    }
  }
}
