package dev.splatrpc.processor.read;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import org.jspecify.annotations.Nullable;

/**
 * How a type was reached from a method, such as {@code place(order) → Order.lines → Line.socket}.
 *
 * @param element the nearest declaration on the way that the user can edit
 */
record Trail(@Nullable Trail previous, String step, Element element) {
  static Trail start(Context context, String step, Element element) {
    return new Trail(null, step, context.compilation.isSource(element) ? element : context.service);
  }

  Trail then(Context context, String next, Element declaration) {
    return new Trail(this, next, context.compilation.isSource(declaration) ? declaration : element);
  }

  boolean isAtFieldOfClass() {
    return element.getKind() == ElementKind.FIELD
        && requireNonNull(element.getEnclosingElement()).getKind() == ElementKind.CLASS;
  }

  @Override
  public String toString() {
    Deque<String> steps = new ArrayDeque<>();
    for (Trail at = this; at != null; at = at.previous) {
      steps.push(at.step);
    }
    return String.join(" → ", steps);
  }
}
