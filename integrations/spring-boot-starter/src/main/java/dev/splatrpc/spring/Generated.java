package dev.splatrpc.spring;

import dev.splatrpc.Dispatcher;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.beans.BeanUtils;
import org.springframework.util.ClassUtils;

/** Finds the classes that the processor wrote for a service, by their names. */
final class Generated {
  private Generated() {}

  static Optional<Class<?>> find(Class<?> service, String suffix) {
    String name = ClassUtils.getShortName(service).replace('.', '_') + suffix;
    String qualified =
        service.getPackageName().isEmpty() ? name : service.getPackageName() + "." + name;
    ClassLoader loader = service.getClassLoader();
    return service.isInterface() && loader != null && ClassUtils.isPresent(qualified, loader)
        ? Optional.of(ClassUtils.resolveClassName(qualified, loader))
        : Optional.empty();
  }

  /** Returns the services that a bean's class implements, less any that another of them extends. */
  static List<Class<?>> servicesOf(Class<?> type) {
    List<Class<?>> services =
        ClassUtils.getAllInterfacesForClassAsSet(type).stream()
            .flatMap(Generated::nearestServices)
            .distinct()
            .toList();
    return services.stream()
        .filter(
            service ->
                services.stream()
                    .noneMatch(other -> other != service && service.isAssignableFrom(other)))
        .toList();
  }

  private static Stream<Class<?>> nearestServices(Class<?> type) {
    return isService(type)
        ? Stream.of(type)
        : Stream.of(type.getInterfaces()).flatMap(Generated::nearestServices);
  }

  private static boolean isService(Class<?> type) {
    return find(type, "Dispatcher").filter(Dispatcher.class::isAssignableFrom).isPresent();
  }

  static Dispatcher dispatcher(Class<?> service, Object bean) {
    return (Dispatcher)
        BeanUtils.instantiateClass(
            find(service, "Dispatcher").orElseThrow().getConstructors()[0], bean);
  }
}
