package dev.splatrpc.validation;

import dev.splatrpc.CallContext;
import dev.splatrpc.RpcException;
import dev.splatrpc.Signature;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.ElementKind;
import jakarta.validation.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Turns the violations in a call's arguments into its error. */
final class Faults {
  /** A list of a million bad items must not be answered with a million messages. */
  private static final int MAX_LISTED = 20;

  private static final int MAX_CHARS = 300;

  /** The parameter of a constraint on several. */
  private static final int SEVERAL = -1;

  private static final Comparator<Fault> ORDER =
      Comparator.comparingInt(Fault::parameter)
          .thenComparing(Fault::path)
          .thenComparing(Fault::message);

  private record Fault(
      int parameter, String path, String message, ConstraintViolation<?> source, CalledMethod in) {
    Fault onTheWire() {
      String wirePath = parameter == SEVERAL ? "" : WirePath.of(source, in, parameter);
      return new Fault(parameter, clip(wirePath), clip(message), source, in);
    }
  }

  private final Signature<?> called;
  private final Map<CalledMethod.Checked, Optional<CalledMethod>> methods = new HashMap<>();

  private Faults(Signature<?> called) {
    this.called = called;
  }

  /** Returns the call that this thread serves, if any. */
  static @Nullable CallContext currentCall() {
    try {
      return CallContext.current();
    } catch (IllegalStateException notInACall) {
      return null;
    }
  }

  /** Returns null unless every violation is in the arguments of the method that was called. */
  static @Nullable RpcException toError(
      @Nullable CallContext call, @Nullable Set<? extends ConstraintViolation<?>> violations) {
    Signature<?> called = call == null ? null : call.signature().orElse(null);
    return called == null || violations == null || violations.isEmpty()
        ? null
        : new Faults(called).toError(violations);
  }

  /** Wire names take reflection to find, so those to be listed are chosen by their Java names. */
  private @Nullable RpcException toError(Set<? extends ConstraintViolation<?>> violations) {
    List<Fault> faults = new ArrayList<>();
    for (ConstraintViolation<?> violation : violations) {
      Fault fault = inJava(violation);
      if (fault == null) {
        return null;
      }
      faults.add(fault);
    }
    faults.sort(ORDER);
    return errorOf(
        faults.stream().limit(MAX_LISTED).map(Fault::onTheWire).sorted(ORDER).toList(),
        faults.size());
  }

  private @Nullable Fault inJava(ConstraintViolation<?> violation) {
    Path path = violation.getPropertyPath();
    Iterator<Path.Node> nodes = path.iterator();
    Path.Node first = nodes.hasNext() ? nodes.next() : null;
    if (first == null || first.getKind() != ElementKind.METHOD || !nodes.hasNext()) {
      return null;
    }
    Optional<CalledMethod> method =
        methods.computeIfAbsent(
            CalledMethod.Checked.of(violation.getRootBeanClass(), first.as(Path.MethodNode.class)),
            checked -> CalledMethod.find(checked, called));
    Path.Node part = nodes.next();
    if (method.isEmpty() || part.getKind() == ElementKind.RETURN_VALUE) {
      return null;
    }
    int parameter =
        part.getKind() == ElementKind.CROSS_PARAMETER
            ? SEVERAL
            : part.as(Path.ParameterNode.class).getParameterIndex();
    return new Fault(parameter, path.toString(), violation.getMessage(), violation, method.get());
  }

  private RpcException errorOf(List<Fault> faults, int count) {
    Fault first = faults.get(0);
    Map<String, Object> data = new LinkedHashMap<>();
    data.put("reason", "invalid");
    data.put("path", first.path);
    data.put(
        "violations",
        faults.stream()
            .map(fault -> Map.of("path", fault.path, "message", fault.message))
            .toList());
    String what =
        first.path.isEmpty() ? "invalid arguments" : "an invalid value for '" + first.path + "'";
    String others = count == 1 ? "" : " (and " + (count - 1) + " more)";
    return new RpcException(
        RpcException.INVALID_PARAMS,
        called.method() + "() got " + what + ": " + first.message + others,
        data);
  }

  /** A path holds the caller's map keys, and a message may quote its value. */
  private static String clip(String text) {
    return text.length() <= MAX_CHARS
        ? text
        : text.substring(0, text.offsetByCodePoints(0, text.codePointCount(0, MAX_CHARS))) + "...";
  }
}
