package dev.splatrpc.validation;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.RpcException;
import jakarta.validation.ConstraintViolationException;
import jakarta.validation.Validator;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import org.jspecify.annotations.Nullable;

/**
 * Answers a call whose arguments break a constraint with {@link RpcException#INVALID_PARAMS}. Its
 * data has the {@code reason} {@code invalid}, the {@code path} of the first fault, and {@code
 * violations}, each with a {@code path} and a {@code message}.
 *
 * <p>Only the constraints on the called method's own parameters count so. One on its result, or on
 * some method that it calls, is the server's fault, and stays an internal error.
 */
public final class BeanValidation {
  private BeanValidation() {}

  /** Returns the service with a check of its interface's constraints around each method. */
  public static <S> S checked(Class<S> service, S implementation, Validator validator) {
    InvocationHandler checks =
        new Checks(requireNonNull(implementation, "implementation"), validator.forExecutables());
    return service.cast(
        Proxy.newProxyInstance(service.getClassLoader(), new Class<?>[] {service}, checks));
  }

  /**
   * Returns the error for the call that this thread serves, or null if its arguments are not at
   * fault. Where a container does the checking, give this to {@code mapError}.
   *
   * <p>A method is known by its service, its wire name and its parameters' types. So if the handler
   * calls the same method on another implementation, a fault in those arguments counts as the
   * caller's, unless both are {@link #checked} and run on one thread. In a named module, open the
   * service's package to this one, or else services with the same prefix count as one.
   */
  public static @Nullable RpcException toError(ConstraintViolationException failure) {
    return failure instanceof Checks.InnerViolation
        ? null
        : Faults.toError(Faults.currentCall(), failure.getConstraintViolations());
  }
}
