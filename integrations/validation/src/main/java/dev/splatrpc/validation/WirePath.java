package dev.splatrpc.validation;

import static java.util.Objects.requireNonNullElse;

import jakarta.validation.ConstraintViolation;
import jakarta.validation.ElementKind;
import jakarta.validation.Path;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;

/**
 * Says where a violation lies in the names that the caller used, such as {@code orders[3].price}.
 */
final class WirePath {
  private WirePath() {}

  /** Takes a violation in the argument with this index. */
  static String of(ConstraintViolation<?> violation, CalledMethod called, int index) {
    List<Path.Node> nodes = new ArrayList<>();
    violation.getPropertyPath().forEach(nodes::add);
    StringBuilder text = new StringBuilder(called.signature().parameters().get(index));
    Members members = new Members(called.mapping(), violation.getLeafBean().getClass());
    Type type = called.declaration().getGenericParameterTypes()[index];
    for (Path.Node node : nodes.subList(2, nodes.size())) {
      if (node.isInIterable()) {
        text.append(
            node.getKey() != null
                ? "." + node.getKey()
                : "[" + requireNonNullElse(node.getIndex(), "") + "]");
      }
      if (node.getKind() == ElementKind.PROPERTY) {
        Members.Member member = members.find(type, node.getName());
        text.append('.').append(member.wireName());
        type = member.type();
      }
    }
    return text.toString();
  }
}
