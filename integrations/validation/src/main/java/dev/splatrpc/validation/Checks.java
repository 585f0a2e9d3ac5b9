package dev.splatrpc.validation;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.RpcException;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.ConstraintViolationException;
import jakarta.validation.executable.ExecutableValidator;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Stands before a service, and checks the arguments and the result of each of its methods. */
record Checks(Object service, ExecutableValidator validator) implements InvocationHandler {
  @Override
  public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] given)
      throws Throwable {
    Object[] arguments = given == null ? new Object[0] : given;
    if (method.getDeclaringClass() == Object.class) {
      return method.getName().equals("equals") ? proxy == arguments[0] : method.invoke(service);
    }
    check(validator.validateParameters(service, method, arguments));
    Object result;
    try {
      // The interface need not be public.
      method.trySetAccessible();
      result = method.invoke(service, arguments);
    } catch (InvocationTargetException thrown) {
      throw requireNonNull(thrown.getCause());
    }
    check(validator.validateReturnValue(service, method, result));
    return result;
  }

  private static void check(Set<ConstraintViolation<Object>> violations) {
    if (!violations.isEmpty()) {
      ConstraintViolationException failure = new ConstraintViolationException(violations);
      RpcException error = BeanValidation.toError(failure);
      throw error != null ? error : failure;
    }
  }
}
