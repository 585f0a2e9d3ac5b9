package dev.splatrpc.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcFunction;
import dev.splatrpc.RpcServer;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.ConstraintViolationException;
import jakarta.validation.Validation;
import jakarta.validation.Validator;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class BeanValidationTest {
  private static final Validator VALIDATOR =
      Validation.buildDefaultValidatorFactory().getValidator();
  private static final Orders.Line FINE = new Orders.Line(1, "tea");

  private static final class Clerk implements Orders {
    final Orders checked = BeanValidation.checked(Orders.class, this, VALIDATOR);

    @Override
    public int place(String customer, Order order) {
      return order.lines().size();
    }

    @Override
    public int half(int number) {
      return number / 2;
    }

    @Override
    public int viaHalf(int number) {
      return checked.half(number);
    }
  }

  @AutoClose
  private final RpcServer server =
      RpcServer.builder()
          .add(new OrdersDispatcher(new Clerk().checked))
          .add(
              new Orders_MappedDispatcher(
                  BeanValidation.checked(Orders.Mapped.class, person -> {}, VALIDATOR)))
          .listen(0)
          .start();

  @AutoClose
  private final RpcChannel channel = RpcChannel.connect("splat://127.0.0.1:" + server.port());

  private final Orders orders = new OrdersClient(channel);

  private static RpcException failure(Runnable call) {
    return catchThrowableOfType(RpcException.class, call::run);
  }

  private static List<String> pathsOf(RpcException error) {
    List<?> violations = (List<?>) ((Map<?, ?>) error.data()).get("violations");
    return violations.stream().map(each -> (String) ((Map<?, ?>) each).get("path")).toList();
  }

  @Test
  void faultsAreNamedAsTheCallerNamedThem() {
    assertThat(orders.place("ann", new Orders.Order(List.of(FINE), Map.of()))).isEqualTo(1);
    RpcException error =
        failure(
            () ->
                orders.place(
                    " ",
                    new Orders.Order(
                        List.of(FINE, new Orders.Line(0, "")), Map.of("gift", "long"))));
    assertThat(error.code()).isEqualTo(RpcException.INVALID_PARAMS);
    assertThat(error)
        .hasMessageStartingWith("shop.create() got an invalid value for 'who': ")
        .hasMessageEndingWith("(and 3 more)");
    assertThat(error.data()).extracting("reason", "path").containsExactly("invalid", "who");
    assertThat(pathsOf(error))
        .containsExactly(
            "who", "order.notes.gift", "order.rows[1].item", "order.rows[1].unit_price");
  }

  @Test
  void jacksonsNamesCountUnderItsMapping() {
    assertThat(
            pathsOf(
                failure(
                    () ->
                        new Orders_MappedClient(channel).greet(new Orders.Mapped.Person("", "")))))
        .containsExactly("person.first_name", "person.surname");
  }

  @Test
  void theAnswerStaysSmall() {
    Orders.Order order =
        new Orders.Order(
            Collections.nCopies(500, new Orders.Line(0, "tea")),
            Map.of("k".repeat(10_000), "long"));
    assertThat(pathsOf(failure(() -> orders.place("ann", order))))
        .hasSize(20)
        .allMatch(path -> path.length() < 400);
  }

  @Test
  void onlyWhatIsListedIsLookedInto() throws NoSuchMethodException {
    Set<ConstraintViolation<?>> lookedInto = Collections.newSetFromMap(new IdentityHashMap<>());
    Object[] arguments = {
      "ann", new Orders.Order(Collections.nCopies(100, new Orders.Line(0, "tea")), Map.of())
    };
    List<ConstraintViolation<?>> violations = new ArrayList<>();
    VALIDATOR
        .forExecutables()
        .validateParameters(
            new Clerk(),
            Orders.class.getMethod("place", String.class, Orders.Order.class),
            arguments)
        .forEach(violation -> violations.add(watched(violation, lookedInto)));
    RpcFunction refuse =
        unused -> {
          Collections.reverse(violations);
          throw BeanValidation.toError(
              new ConstraintViolationException("", new LinkedHashSet<>(violations)));
        };
    try (RpcServer other = RpcServer.builder().add(OrdersWire.PLACE, refuse).start();
        RpcChannel direct = RpcChannel.inProcess(other)) {
      Runnable call =
          () -> new OrdersClient(direct).place("", new Orders.Order(List.of(), Map.of()));
      assertThat(pathsOf(failure(call))).hasSize(20).isEqualTo(pathsOf(failure(call)));
      assertThat(failure(call)).hasMessageEndingWith("(and 99 more)");
    }
    assertThat(lookedInto).hasSize(20);
  }

  private static ConstraintViolation<?> watched(
      ConstraintViolation<?> violation, Set<ConstraintViolation<?>> lookedInto) {
    InvocationHandler watcher =
        (proxy, method, arguments) -> {
          if (method.getName().equals("getLeafBean")) {
            lookedInto.add(violation);
          }
          return method.invoke(violation, arguments);
        };
    return (ConstraintViolation<?>)
        Proxy.newProxyInstance(
            Orders.class.getClassLoader(), new Class<?>[] {ConstraintViolation.class}, watcher);
  }

  @Test
  void theServersOwnFaultsAreNotTheCallers() {
    assertThat(failure(() -> orders.half(101)).code()).isEqualTo(RpcException.INVALID_PARAMS);
    assertThat(failure(() -> orders.half(1))).hasMessage("Internal error");
    assertThat(failure(() -> orders.viaHalf(101))).hasMessage("Internal error");
  }

  @Test
  void outsideACallTheUsualExceptionIsThrown() {
    Orders local = new Clerk().checked;
    assertThatThrownBy(() -> local.half(101)).isInstanceOf(ConstraintViolationException.class);
    assertThat(Set.of(local)).contains(local).doesNotContain(new Clerk().checked);
  }
}
