package dev.splatrpc.spring;

import dev.splatrpc.Health;
import dev.splatrpc.RpcServer;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnExpression;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** The health indicator {@code splat}. Boot 4 moved the types, so there is one for each line. */
final class HealthSupport {
  private static final String ENABLED =
      "${management.health.splat.enabled:${management.health.defaults.enabled:true}}";

  private record Report(String status, String state) {
    static Report of(SplatServer server) {
      return server
          .latest()
          .map(RpcServer::health)
          .map(Report::of)
          .orElse(new Report("UP", "nothing to serve"));
    }

    private static Report of(Health health) {
      String status =
          switch (health) {
            case SERVING -> "UP";
            case DRAINING -> "OUT_OF_SERVICE";
            case STALLED -> "DOWN";
          };
      return new Report(status, health.toString());
    }
  }

  private HealthSupport() {}

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = "org.springframework.boot.actuate.health.HealthIndicator")
  @ConditionalOnMissingClass("org.springframework.boot.health.contributor.HealthIndicator")
  @ConditionalOnExpression(ENABLED)
  static final class Boot3 {
    @Bean
    @ConditionalOnMissingBean(name = "splatHealthIndicator")
    org.springframework.boot.actuate.health.HealthIndicator splatHealthIndicator(
        SplatServer server) {
      return () -> {
        Report report = Report.of(server);
        return org.springframework.boot.actuate.health.Health.status(report.status)
            .withDetail("state", report.state)
            .build();
      };
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = "org.springframework.boot.health.contributor.HealthIndicator")
  @ConditionalOnExpression(ENABLED)
  static final class Boot4 {
    @Bean
    @ConditionalOnMissingBean(name = "splatHealthIndicator")
    org.springframework.boot.health.contributor.HealthIndicator splatHealthIndicator(
        SplatServer server) {
      return () -> {
        Report report = Report.of(server);
        return org.springframework.boot.health.contributor.Health.status(report.status)
            .withDetail("state", report.state)
            .build();
      };
    }
  }
}
