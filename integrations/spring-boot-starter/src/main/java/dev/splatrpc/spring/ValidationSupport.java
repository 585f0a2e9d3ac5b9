package dev.splatrpc.spring;

import dev.splatrpc.RpcException;
import dev.splatrpc.ServerBuilder;
import dev.splatrpc.validation.BeanValidation;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.ConstraintViolationException;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.validation.method.MethodValidationException;
import org.springframework.validation.method.ParameterValidationResult;

/** Answers what Spring's method validation finds in a call's arguments as invalid params. */
@ConditionalOnClass(name = "jakarta.validation.ConstraintViolationException")
final class ValidationSupport implements Extension {
  @Override
  public void extend(ServerBuilder server) {
    server
        .mapError(ConstraintViolationException.class, BeanValidation::toError)
        .mapError(MethodValidationException.class, ValidationSupport::toError);
  }

  /** Spring throws this one instead when it is told to adapt the violations. */
  private static @Nullable RpcException toError(MethodValidationException failure) {
    Set<ConstraintViolation<?>> violations = new HashSet<>();
    for (ParameterValidationResult result : failure.getParameterValidationResults()) {
      result
          .getResolvableErrors()
          .forEach(error -> violations.add(result.unwrap(error, ConstraintViolation.class)));
    }
    // With no message given, it would build one from every violation.
    return BeanValidation.toError(new ConstraintViolationException("", violations));
  }
}
