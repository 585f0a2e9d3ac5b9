package dev.splatrpc.validation;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.CallContext;
import dev.splatrpc.RpcException;
import dev.splatrpc.Signature;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.ConstraintViolationException;
import jakarta.validation.Validator;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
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
  /** A list of a million bad items must not be answered with a million messages. */
  private static final int MOST_LISTED = 20;

  private static final int MOST_CHARS = 300;

  private record Fault(int parameter, String path, String message) {}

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
   */
  public static @Nullable RpcException toError(ConstraintViolationException failure) {
    Signature<?> called = calledMethod();
    Set<ConstraintViolation<?>> violations = failure.getConstraintViolations();
    if (called == null || violations == null || violations.isEmpty()) {
      return null;
    }
    List<Fault> faults = new ArrayList<>();
    for (ConstraintViolation<?> violation : violations) {
      WirePath path = WirePath.of(violation, called);
      if (path == null) {
        return null;
      }
      faults.add(new Fault(path.parameter(), clip(path.text()), clip(violation.getMessage())));
    }
    faults.sort(
        Comparator.comparingInt(Fault::parameter)
            .thenComparing(Fault::path)
            .thenComparing(Fault::message));
    return errorOf(called, faults);
  }

  private static RpcException errorOf(Signature<?> called, List<Fault> faults) {
    Fault first = faults.get(0);
    Map<String, Object> data = new LinkedHashMap<>();
    data.put("reason", "invalid");
    data.put("path", first.path);
    data.put(
        "violations",
        faults.stream()
            .limit(MOST_LISTED)
            .map(fault -> Map.of("path", fault.path, "message", fault.message))
            .toList());
    String what =
        first.path.isEmpty() ? "invalid arguments" : "an invalid value for '" + first.path + "'";
    String others = faults.size() == 1 ? "" : " (and " + (faults.size() - 1) + " more)";
    return new RpcException(
        RpcException.INVALID_PARAMS,
        called.method() + "() got " + what + ": " + first.message + others,
        data);
  }

  private static @Nullable Signature<?> calledMethod() {
    try {
      return CallContext.current().signature().orElse(null);
    } catch (IllegalStateException notInACall) {
      return null;
    }
  }

  /** A path holds the caller's map keys, and a message may quote its value. */
  private static String clip(String text) {
    return text.length() <= MOST_CHARS
        ? text
        : text.substring(0, text.offsetByCodePoints(0, text.codePointCount(0, MOST_CHARS))) + "...";
  }
}
