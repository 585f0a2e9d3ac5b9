package dev.splatrpc.validation;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.CallContext;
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
  /** Violations in a handler's own call, however much that looks like its caller's. */
  static final class InnerViolation extends ConstraintViolationException {
    private static final long serialVersionUID = 1L;

    InnerViolation(Set<ConstraintViolation<Object>> violations) {
      super(violations);
    }
  }

  /**
   * The call whose handler this thread has entered. Any further check is of that one's own calls.
   */
  private static final ThreadLocal<@Nullable CallContext> ENTERED = new ThreadLocal<>();

  @Override
  public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] given)
      throws Throwable {
    Object[] arguments = given == null ? new Object[0] : given;
    if (method.getDeclaringClass() == Object.class) {
      return method.getName().equals("equals") ? proxy == arguments[0] : method.invoke(service);
    }
    CallContext call = Faults.currentCall();
    CallContext outer = ENTERED.get();
    check(validator.validateParameters(service, method, arguments), call, outer);
    Object result;
    ENTERED.set(call);
    try {
      // The interface need not be public.
      method.trySetAccessible();
      result = method.invoke(service, arguments);
    } catch (InvocationTargetException thrown) {
      throw requireNonNull(thrown.getCause());
    } finally {
      ENTERED.set(outer);
    }
    check(validator.validateReturnValue(service, method, result), call, outer);
    return result;
  }

  private static void check(
      Set<ConstraintViolation<Object>> violations,
      @Nullable CallContext call,
      @Nullable CallContext outer) {
    if (violations.isEmpty()) {
      return;
    } else if (call != null && call.equals(outer)) {
      throw new InnerViolation(violations);
    }
    RpcException error = Faults.toError(call, violations);
    throw error != null ? error : new ConstraintViolationException(violations);
  }
}
