package dev.splatrpc.types;

import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import dev.splatrpc.annotations.RpcMethod;
import dev.splatrpc.testing.Transport;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.util.List;
import java.util.Map;
import org.hibernate.Hibernate;
import org.hibernate.Session;
import org.hibernate.SessionFactory;
import org.hibernate.cfg.Configuration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("extended")
class HibernateTest {
  @Entity(name = "Customer")
  static class Customer {
    @Id Long id;
    String name;

    Customer() {}

    public Long getId() {
      return id;
    }

    public void setId(Long id) {
      this.id = id;
    }

    public String getName() {
      return name;
    }

    public void setName(String name) {
      this.name = name;
    }
  }

  interface Customers {
    @RpcMethod
    Customer first();
  }

  @Test
  void aLazyProxyIsWrittenThroughItsGetters() {
    Configuration configuration =
        new Configuration()
            .addAnnotatedClass(Customer.class)
            .setProperty("hibernate.connection.url", "jdbc:h2:mem:customers")
            .setProperty("hibernate.hbm2ddl.auto", "create");
    try (SessionFactory factory = configuration.buildSessionFactory();
        Session session = factory.openSession()) {
      factory.inTransaction(
          other ->
              other
                  .createNativeMutationQuery("insert into Customer (id, name) values (1, 'Bo')")
                  .executeUpdate());
      Customer proxy = session.getReference(Customer.class, 1L);
      assertThat(Hibernate.isInitialized(proxy)).isFalse();

      try (RpcServer server =
              RpcServer.builder()
                  .add(new HibernateTest_CustomersDispatcher(() -> proxy))
                  .listen(0)
                  .start();
          RpcChannel channel = Transport.TCP.connect(server, RpcChannel.builder())) {
        assertThat(channel.call("first", List.of(), Map.of()))
            .isEqualTo(Map.of("id", 1L, "name", "Bo"));
      }
    }
  }
}
