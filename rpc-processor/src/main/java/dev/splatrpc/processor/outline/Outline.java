package dev.splatrpc.processor.outline;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.processor.model.Service;
import dev.splatrpc.processor.model.TypeNames;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A service as its callers see it.
 *
 * @param origin the interface's canonical name
 * @param name its simple name, after those of the types around it
 * @param declarations the types that the calls reach, by name
 */
public record Outline(
    String origin,
    String name,
    String doc,
    List<Call> calls,
    Map<String, Declaration> declarations) {

  public static Outline of(Service service) {
    return new OutlineReader(service, TypeNames.of(service)).read();
  }

  /** Returns the words of the name in lower case: {@code HTTPApi} may give {@code http-api}. */
  public String words(String separator) {
    return name.replaceAll(
            "(?<=[\\p{Ll}\\d])(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll})|[_$]+", separator)
        .toLowerCase(Locale.ROOT);
  }

  /** Finds a method by its wire name or by an alias. */
  public Optional<Call> call(String wireName) {
    return calls.stream().filter(call -> call.names().contains(wireName)).findFirst();
  }

  public Declaration declaration(String name) {
    return requireNonNull(declarations.get(name));
  }

  /**
   * Returns the names of the declarations that the calls lead to, through these parts of each
   * shape.
   */
  public Set<String> reach(Function<Shape, List<Shape>> parts) {
    return reach(
        calls.stream().flatMap(call -> Stream.concat(call.sends(), call.receives())), parts);
  }

  /** Returns the names of the declarations that an argument, or an answer, can hold. */
  public Set<String> reach(Direction direction) {
    return reach(
        calls.stream().flatMap(direction == Direction.SENT ? Call::sends : Call::receives),
        Shape::parts);
  }

  Set<String> reach(Stream<Shape> starts, Function<Shape, List<Shape>> parts) {
    Set<String> found = new HashSet<>();
    Deque<Shape> open = new ArrayDeque<>(starts.toList());
    while (!open.isEmpty()) {
      Shape shape = open.pop();
      open.addAll(parts.apply(shape));
      if (shape instanceof Shape.Ref ref && found.add(ref.name())) {
        open.addAll(declaration(ref.name()).parts());
      }
    }
    return found;
  }

  public Declaration.Composite composite(Declaration.Case option) {
    return (Declaration.Composite) declaration(option.composite());
  }

  /** Returns the declaration that a shape refers to, or null if it is no reference. */
  public @Nullable Declaration declarationOf(Shape shape) {
    return shape instanceof Shape.Ref ref ? declaration(ref.name()) : null;
  }

  /** Returns what a shape travels as when it is not null, past any types that travel as others. */
  public Shape underlying(Shape shape, Direction direction) {
    Shape at = shape.nonNull();
    // A class may travel as itself, by way of others.
    for (int hops = 0;
        hops < declarations.size() && declarationOf(at) instanceof Declaration.Delegate delegate;
        hops++) {
      at = delegate.shape().going(direction).nonNull();
    }
    return at;
  }

  public <D extends Declaration> List<D> all(Class<D> kind) {
    return declarations.values().stream().filter(kind::isInstance).map(kind::cast).toList();
  }
}
