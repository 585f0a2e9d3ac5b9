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
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.TargetSource;
import org.springframework.aop.framework.Advised;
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
          "(java|javax|jakarta|jdk|sun|io\\.netty|io\\.micrometer|org\\.(springframework|slf4j|apache|hibernate)|ch\\.qos|dev\\.splatrpc\\.internal)\\..*");

  private final Set<Object> found = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Queue<Object> unread = new ArrayDeque<>();

  private Holdings() {}

  /** Returns the bean and what it holds, by identity. */
  static Set<Object> of(Object bean) {
    Holdings walk = new Holdings();
    walk.found.add(bean);
    walk.read(bean);
    while (!walk.unread.isEmpty() && walk.found.size() < MOST_OBJECTS) {
      walk.read(walk.unread.remove());
    }
    return walk.found;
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
    try {
      Object target = source.getTarget();
      add(target);
      if (target == null) {
        Stream.of(proxy.getAdvisors()).forEach(advisor -> add(advisor.getAdvice()));
      } else {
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
      }
    } catch (ConcurrentModificationException inUse) {
      // What changes while the application starts is data, and no collaborator.
    }
  }

  private void readFields(Object holder) {
    for (Class<?> type = ClassUtils.getUserClass(holder);
        type != null && !FRAMEWORK.matcher(type.getName()).matches();
        type = type.getSuperclass()) {
      for (Field field : fieldsOf(type)) {
        if (!Modifier.isStatic(field.getModifiers())
            && !field.getType().isPrimitive()
            && field.trySetAccessible()) {
          add(ReflectionUtils.getField(field, holder));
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
