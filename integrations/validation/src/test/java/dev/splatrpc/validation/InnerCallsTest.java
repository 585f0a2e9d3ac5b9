package dev.splatrpc.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.splatrpc.Dispatcher;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import dev.splatrpc.annotations.RpcMethod;
import dev.splatrpc.annotations.RpcService;
import jakarta.validation.ConstraintViolationException;
import jakarta.validation.Validation;
import jakarta.validation.Validator;
import jakarta.validation.constraints.NotBlank;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** A handler's own calls are not its caller's fault, however much they look like the caller's. */
class InnerCallsTest {
  private static final Validator VALIDATOR =
      Validation.buildDefaultValidatorFactory().getValidator();

  interface Store {
    @RpcMethod
    String get(@NotBlank String key);
  }

  interface Cache {
    @RpcMethod
    String get(@NotBlank String key);
  }

  @RpcService("users")
  interface Users extends Store {}

  @RpcService("groups")
  interface Groups {
    @RpcMethod(name = "get")
    String group(@NotBlank String key);
  }

  interface Overloaded {
    @RpcMethod
    String get(@NotBlank String key);

    @RpcMethod(name = "getAny")
    String get(@NotBlank Object key);
  }

  interface Shelf<T extends CharSequence> {
    @RpcMethod
    String put(@NotBlank T item);
  }

  @RpcService("books")
  interface Books extends Shelf<String> {}

  private static int codeOf(Dispatcher dispatcher, String method, String key) {
    try (RpcServer server =
            RpcServer.builder()
                .add(dispatcher)
                .mapError(ConstraintViolationException.class, BeanValidation::toError)
                .start();
        RpcChannel channel = RpcChannel.inProcess(server)) {
      return catchThrowableOfType(
              RpcException.class, () -> channel.call(method, List.of(key), Map.of()))
          .code();
    }
  }

  /** Fails as a container does, when a method of its bean is given a blank. */
  private static String refuse(Object bean, Class<?> service, String name, Class<?> parameter) {
    try {
      Method method = service.getMethod(name, parameter);
      throw new ConstraintViolationException(
          VALIDATOR.forExecutables().validateParameters(bean, method, new Object[] {""}));
    } catch (NoSuchMethodException e) {
      throw new IllegalArgumentException(e);
    }
  }

  @Test
  void anotherServicesMethodOfTheSameName() {
    Cache cache = key -> key;
    Store store = key -> refuse(cache, Cache.class, "get", String.class);
    assertThat(codeOf(new InnerCallsTest_StoreDispatcher(store), "get", "ann"))
        .isEqualTo(RpcException.INTERNAL_ERROR);
  }

  @Test
  void theSameNameUnderAnotherPrefix() {
    class Both implements Users, Groups {
      @Override
      public String get(String key) {
        return refuse(this, Both.class, key.isEmpty() ? "get" : "group", String.class);
      }

      @Override
      public String group(String key) {
        return key;
      }
    }
    Dispatcher users = new InnerCallsTest_UsersDispatcher(new Both());
    assertThat(codeOf(users, "users.get", "")).isEqualTo(RpcException.INVALID_PARAMS);
    assertThat(codeOf(users, "users.get", "ann")).isEqualTo(RpcException.INTERNAL_ERROR);
  }

  @Test
  void anInheritedGenericMethodIsTheOneThatWasCalled() {
    class Library implements Books {
      @Override
      public String put(String item) {
        return refuse(this, Library.class, "put", String.class);
      }
    }
    for (Books books :
        List.of(new Library(), BeanValidation.checked(Books.class, new Library(), VALIDATOR))) {
      assertThat(codeOf(new InnerCallsTest_BooksDispatcher(books), "books.put", ""))
          .isEqualTo(RpcException.INVALID_PARAMS);
    }
  }

  @Test
  void anOverload() {
    class Both implements Overloaded {
      @Override
      public String get(String key) {
        return refuse(this, Both.class, "get", Object.class);
      }

      @Override
      public String get(Object key) {
        return "";
      }
    }
    assertThat(codeOf(new InnerCallsTest_OverloadedDispatcher(new Both()), "get", "ann"))
        .isEqualTo(RpcException.INTERNAL_ERROR);
  }

  @Test
  void anotherImplementationOfTheSameService() {
    Store inner = BeanValidation.checked(Store.class, key -> key, VALIDATOR);
    Dispatcher outer =
        new InnerCallsTest_StoreDispatcher(
            BeanValidation.checked(Store.class, key -> inner.get(""), VALIDATOR));
    assertThat(codeOf(outer, "get", "")).isEqualTo(RpcException.INVALID_PARAMS);
    assertThat(codeOf(outer, "get", "ann")).isEqualTo(RpcException.INTERNAL_ERROR);
  }
}
