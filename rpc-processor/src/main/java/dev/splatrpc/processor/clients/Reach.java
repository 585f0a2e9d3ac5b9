package dev.splatrpc.processor.clients;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Follows shapes to the declarations that they lead to. */
final class Reach {
  private Reach() {}

  /** Returns their names. The function says which parts of a shape are followed. */
  static Set<String> of(
      Map<String, Declaration> declarations,
      Stream<Shape> starts,
      Function<Shape, List<Shape>> parts) {
    Set<String> found = new HashSet<>();
    Deque<Shape> open = new ArrayDeque<>(starts.toList());
    while (!open.isEmpty()) {
      Shape shape = open.pop();
      open.addAll(parts.apply(shape));
      if (shape instanceof Shape.Ref ref && found.add(ref.name())) {
        open.addAll(requireNonNull(declarations.get(ref.name())).parts());
      }
    }
    return found;
  }
}
