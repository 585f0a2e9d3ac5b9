package dev.splatrpc.processor.read.types;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.processor.read.compiler.Context;
import java.util.ArrayDeque;
import java.util.Deque;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import org.jspecify.annotations.Nullable;

/**
 * How a type was reached from a method, such as {@code place(order) → Order.lines → Line.socket}.
 *
 * @param element the nearest declaration on the way that the user can edit
 * @param isEditable whether that is the declaration of this very step
 */
public record Trail(@Nullable Trail previous, String step, Element element, boolean isEditable) {
  public static Trail start(Context context, String step, Element element) {
    return new Trail(null, step, context.service, true).at(context, null, step, element);
  }

  public Trail then(Context context, String next, Element declaration) {
    return at(context, this, next, declaration);
  }

  /** Returns this trail, pointing at the type that it has reached. */
  public Trail at(Context context, Element declaration) {
    return at(context, previous, step, declaration);
  }

  private Trail at(Context context, @Nullable Trail from, String next, Element declaration) {
    boolean source = context.compilation.isSource(declaration);
    return new Trail(from, next, source ? declaration : element, source);
  }

  public boolean isAtFieldOfClass() {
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
