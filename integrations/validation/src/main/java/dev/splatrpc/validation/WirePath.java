package dev.splatrpc.validation;

import static java.util.Objects.requireNonNullElse;

import dev.splatrpc.Signature;
import dev.splatrpc.annotations.Mapping;
import dev.splatrpc.annotations.RpcMethod;
import dev.splatrpc.annotations.RpcService;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.ElementKind;
import jakarta.validation.Path;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where a violation lies, in the names that the caller used, such as {@code orders[3].price}.
 *
 * @param parameter the index of the argument, or -1 for a constraint on several
 */
record WirePath(int parameter, String text) {
  /** Returns null unless the violation is in the arguments of the method that was called. */
  static @Nullable WirePath of(ConstraintViolation<?> violation, Signature<?> called) {
    List<Path.Node> nodes = new ArrayList<>();
    violation.getPropertyPath().forEach(nodes::add);
    if (nodes.size() < 2 || nodes.get(0).getKind() != ElementKind.METHOD) {
      return null;
    }
    List<Class<?>> interfaces = interfacesOf(violation.getRootBeanClass()).toList();
    Method method = declarationOf(called, nodes.get(0).getName(), interfaces);
    ElementKind part = nodes.get(1).getKind();
    if (method == null || part == ElementKind.RETURN_VALUE) {
      return null;
    } else if (part == ElementKind.CROSS_PARAMETER) {
      return new WirePath(-1, "");
    }
    int index = nodes.get(1).as(Path.ParameterNode.class).getParameterIndex();
    StringBuilder text = new StringBuilder(called.parameters().get(index));
    Members members = new Members(mappingOf(interfaces), violation.getLeafBean().getClass());
    Type type = method.getGenericParameterTypes()[index];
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
    return new WirePath(index, text.toString());
  }

  private static @Nullable Method declarationOf(
      Signature<?> called, String javaName, List<Class<?>> interfaces) {
    return interfaces.stream()
        .flatMap(type -> Stream.of(type.getDeclaredMethods()))
        .filter(method -> method.getName().equals(javaName) && declares(method, called))
        .findFirst()
        .orElse(null);
  }

  private static boolean declares(Method method, Signature<?> called) {
    RpcMethod annotation = method.getAnnotation(RpcMethod.class);
    if (annotation == null || method.getParameterCount() != called.parameters().size()) {
      return false;
    }
    String name = annotation.name().isEmpty() ? method.getName() : annotation.name();
    return called.method().equals(name) || called.method().endsWith("." + name);
  }

  private static Mapping mappingOf(List<Class<?>> interfaces) {
    return interfaces.stream()
        .map(type -> type.getAnnotation(RpcService.class))
        .filter(service -> service != null && service.mapping() != Mapping.SPLAT)
        .map(RpcService::mapping)
        .findFirst()
        .orElse(Mapping.SPLAT);
  }

  private static Stream<Class<?>> interfacesOf(@Nullable Class<?> type) {
    if (type == null) {
      return Stream.empty();
    }
    Stream<Class<?>> own =
        Stream.of(type.getInterfaces())
            .flatMap(each -> Stream.concat(Stream.of(each), interfacesOf(each)));
    return Stream.concat(own, interfacesOf(type.getSuperclass()));
  }
}
