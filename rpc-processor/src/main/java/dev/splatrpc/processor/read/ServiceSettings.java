package dev.splatrpc.processor.read;

import dev.splatrpc.processor.read.classes.JavaType;
import dev.splatrpc.processor.read.compiler.Annotated;
import dev.splatrpc.processor.read.compiler.Context;
import dev.splatrpc.processor.read.types.TypeReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import javax.lang.model.element.TypeElement;

/** Finds the attributes of {@code @RpcService} that a service may leave to its parents. */
final class ServiceSettings {
  private ServiceSettings() {}

  /**
   * Returns what the nearest interfaces say that pass a test, and reports it if they differ.
   *
   * @param rule the start of that report
   */
  static Optional<String> nearest(
      TypeReader reader, String attribute, String rule, Predicate<TypeElement> counts) {
    Context context = reader.context;
    List<TypeElement> stating =
        reader.resolver.hierarchy(reader.resolver.of(context.service)).stream()
            .map(JavaType::declaration)
            .filter(counts)
            .filter(parent -> Annotated.of(parent, "RpcService").value(attribute) != null)
            .toList();
    List<TypeElement> nearest = new ArrayList<>(stating);
    stating.forEach(
        child ->
            nearest.removeIf(other -> !other.equals(child) && context.isSubtype(child, other)));
    List<String> values =
        nearest.stream()
            .map(parent -> Annotated.of(parent, "RpcService").string(attribute, ""))
            .distinct()
            .toList();
    if (values.size() > 1) {
      context.report(
          context.service,
          rule,
          "its parents have " + String.join(" and ", values),
          "Choose one in @RpcService(" + attribute + " = …)");
    }
    return values.stream().findFirst();
  }
}
