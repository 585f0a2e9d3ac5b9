package dev.splatrpc.spring;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Collections;
import java.util.ConcurrentModificationException;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.TargetSource;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.target.SingletonTargetSource;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ObjectFactory;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Finds the objects that a bean holds, through its fields, collections and proxies. It does not
 * look inside a framework, from where every bean can be reached.
 */
final class Holdings {
  /** A bean can hold a whole data set. The nearest objects are those that it delegates to. */
  private static final int MOST_OBJECTS = 20_000;

  private static final int MOST_ITEMS = 100;
  private static final Pattern FRAMEWORK =
      Pattern.compile(
          "(java|javax|jakarta|jdk|sun|io\\.netty|io\\.micrometer|org\\.(springframework(?!\\.util\\.function)|mockito|slf4j|apache|hibernate)|ch\\.qos|dev\\.splatrpc\\.internal)\\..*");

  private final Set<Object> found = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Queue<Object> unread = new ArrayDeque<>();

  private boolean makesLazyBeans = true;

  private Holdings() {}

  /**
   * Returns a bean, those that it was given, and what they hold, by identity.
   *
   * @param makesLazyBeans whether to look behind the lazy proxies that they hold, which creates
   *     those beans
   */
  static Set<Object> of(Object bean, List<Object> given, boolean makesLazyBeans) {
    Holdings walk = new Holdings();
    walk.found.add(bean);
    walk.read(bean);
    given.forEach(walk::add);
    walk.makesLazyBeans = makesLazyBeans;
    while (!walk.unread.isEmpty() && walk.found.size() < MOST_OBJECTS) {
      walk.read(walk.unread.remove());
    }
    return walk.found;
  }

  static boolean isFramework(Class<?> type) {
    return FRAMEWORK.matcher(type.getName()).matches();
  }

  /** Returns whether an object fetches beans later, so that nobody can tell now which. */
  static boolean looksUpBeans(Object held) {
    return held instanceof BeanFactory
        || held instanceof ObjectFactory<?>
        || held.getClass()
            .getName()
            .startsWith("org.springframework.beans.factory.support.DefaultListableBeanFactory$");
  }

  private void add(@Nullable Object held) {
    // A client's channel serves that client alone, and says nothing about its holder.
    if (held != null && found.add(held) && !Generated.isClient(held.getClass(), Object.class)) {
      unread.add(held);
    }
  }

  private void read(Object holder) {
    if (holder instanceof Advised proxy) {
      readProxy(proxy);
    } else if (Proxy.isProxyClass(holder.getClass())) {
      add(Proxy.getInvocationHandler(holder));
    } else if (holder instanceof Object[] items) {
      Stream.of(items).limit(MOST_ITEMS).forEach(this::add);
    } else if (holder.getClass().getName().startsWith("java.util.")) {
      readContainer(holder);
    } else {
      readFields(holder);
    }
  }

  private void readProxy(Advised proxy) {
    TargetSource source = proxy.getTargetSource();
    add(source);
    Stream.of(proxy.getAdvisors()).forEach(advisor -> add(advisor.getAdvice()));
    try {
      Object target =
          makesLazyBeans || source instanceof SingletonTargetSource ? source.getTarget() : null;
      if (target != null) {
        add(target);
        source.releaseTarget(target);
      }
    } catch (Exception outOfScope) {
      // There is no request or session yet, so only the target's class can tell.
    }
  }

  private void readContainer(Object container) {
    try {
      if (container instanceof Collection<?> items) {
        items.stream().limit(MOST_ITEMS).forEach(this::add);
      } else if (container instanceof Map<?, ?> entries) {
        entries.values().stream().limit(MOST_ITEMS).forEach(this::add);
      } else if (container instanceof Optional<?> optional) {
        optional.ifPresent(this::add);
      } else if (container instanceof AtomicReference<?> reference) {
        add(reference.get());
      } else if (container instanceof CompletableFuture<?> future) {
        add(future.isCompletedExceptionally() ? null : future.getNow(null));
      }
    } catch (ConcurrentModificationException inUse) {
      // What changes while the application starts is data, and no collaborator.
    }
  }

  private void readFields(Object holder) {
    for (Class<?> type = ClassUtils.getUserClass(holder);
        type != null && !isFramework(type);
        type = type.getSuperclass()) {
      for (Field field : fieldsOf(type)) {
        if (!Modifier.isStatic(field.getModifiers())
            && !field.getType().isPrimitive()
            && field.trySetAccessible()) {
          Object value = ReflectionUtils.getField(field, holder);
          // The context as an event publisher, or as a resource loader, gives no beans.
          if (!(value instanceof BeanFactory)
              || BeanFactory.class.isAssignableFrom(field.getType())) {
            add(value);
          }
        }
      }
    }
  }

  private static List<Field> fieldsOf(Class<?> type) {
    try {
      return List.of(type.getDeclaredFields());
    } catch (LinkageError optionalLibraryIsAbsent) {
      return List.of();
    }
  }
}
