package dev.splatrpc.processor.read.classes;

import java.util.Map;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;

/** A member of a class or of one of its parents, and that class as it is used here. */
public record Inherited<E extends Element>(E element, JavaType owner) {
  public String name() {
    return element.getSimpleName().toString();
  }

  public boolean has(Modifier modifier) {
    return element.getModifiers().contains(modifier);
  }

  /** Returns what the type variables that it can use stand for. */
  public Map<Element, JavaType> bindings() {
    Map<Element, JavaType> bindings = owner.bindings();
    // A generic static method is taken to mirror the type variables of its class.
    if (element instanceof ExecutableElement method && has(Modifier.STATIC)) {
      for (int i = 0;
          i < Math.min(method.getTypeParameters().size(), owner.arguments().size());
          i++) {
        bindings.put(method.getTypeParameters().get(i), owner.argument(i));
      }
    }
    return bindings;
  }
}
