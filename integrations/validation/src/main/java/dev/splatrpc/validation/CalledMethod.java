package dev.splatrpc.validation;

import dev.splatrpc.Signature;
import dev.splatrpc.annotations.Mapping;
import dev.splatrpc.annotations.RpcMethod;
import dev.splatrpc.annotations.RpcService;
import jakarta.validation.Path;
import java.lang.reflect.Field;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The Java declaration of the method that a caller asked for. */
record CalledMethod(Signature<?> signature, Method declaration, Mapping mapping) {
  /** A method that has been checked, on a bean of some class. */
  record Checked(Class<?> bean, String name, List<Class<?>> parameters) {
    static Checked of(Class<?> bean, Path.MethodNode node) {
      return new Checked(bean, node.getName(), node.getParameterTypes());
    }
  }

  /** Returns nothing unless the method that was checked is the one that was called. */
  static Optional<CalledMethod> find(Checked checked, Signature<?> called) {
    List<Class<?>> interfaces = interfacesOf(checked.bean).distinct().toList();
    return interfaces.stream()
        .filter(service -> mayServe(service, called))
        .flatMap(
            service ->
                Stream.of(service.getMethods())
                    .filter(method -> matches(method, checked) && isNamed(service, method, called)))
        .findFirst()
        .map(method -> new CalledMethod(called, method, mappingOf(interfaces)));
  }

  /** A parameter whose type is a variable may be narrower in the bean than in its interface. */
  private static boolean matches(Method method, Checked checked) {
    if (!method.getName().equals(checked.name)
        || method.getParameterCount() != checked.parameters.size()) {
      return false;
    }
    for (int i = 0; i < checked.parameters.size(); i++) {
      Class<?> declared = method.getParameterTypes()[i];
      Class<?> found = checked.parameters.get(i);
      Type written = method.getGenericParameterTypes()[i];
      boolean generic = written instanceof TypeVariable<?> || written instanceof GenericArrayType;
      if (generic ? !declared.isAssignableFrom(found) : !declared.equals(found)) {
        return false;
      }
    }
    return true;
  }

  private static boolean isNamed(Class<?> service, Method method, Signature<?> called) {
    RpcMethod annotation = method.getAnnotation(RpcMethod.class);
    if (annotation == null || method.getParameterCount() != called.parameters().size()) {
      return false;
    }
    String name = annotation.name().isEmpty() ? method.getName() : annotation.name();
    String own = prefixOf(service);
    // Reflection cannot tell an empty prefix from one that was left out, and so is inherited.
    return called.method().equals(own + name)
        || (own.isEmpty() && called.method().equals(prefixOf(method.getDeclaringClass()) + name));
  }

  private static String prefixOf(Class<?> type) {
    RpcService service = type.getAnnotation(RpcService.class);
    return service == null || service.value().isEmpty() ? "" : service.value() + ".";
  }

  /**
   * Two services can have methods that are alike in every way, but no two share a signature. Where
   * a module keeps its generated code closed, the names must do.
   */
  private static boolean mayServe(Class<?> service, Signature<?> called) {
    try {
      Class<?> wire = Class.forName(flatName(service) + "Wire", false, service.getClassLoader());
      return Stream.concat(Stream.of(wire), Stream.of(wire.getDeclaredClasses()))
          .flatMap(part -> Stream.of(part.getDeclaredFields()))
          .anyMatch(field -> field.getType() == Signature.class && mayHold(field, called));
    } catch (ClassNotFoundException noService) {
      return false;
    }
  }

  private static boolean mayHold(Field constant, Signature<?> called) {
    try {
      return !constant.trySetAccessible() || called.equals(constant.get(null));
    } catch (IllegalAccessException closed) {
      return true;
    }
  }

  private static String flatName(Class<?> type) {
    Class<?> outer = type.getEnclosingClass();
    return outer == null ? type.getName() : flatName(outer) + "_" + type.getSimpleName();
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
