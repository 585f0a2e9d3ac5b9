package dev.splatrpc.processor.read;

import static java.util.Objects.requireNonNull;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.TypeName;
import dev.splatrpc.processor.model.Definition;
import dev.splatrpc.processor.model.Scalar;
import dev.splatrpc.processor.model.WireType;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeKind;
import org.jspecify.annotations.Nullable;

/** Decides how each Java type travels, and gathers the definitions that one service needs. */
final class TypeReader {
  /** Stands in for a type that has been reported, so that nothing more is said about it. */
  static final WireType REPORTED =
      new WireType.OrNull(new WireType.Simple(ClassName.OBJECT, Scalar.OBJECT));

  /** Past this, a generic type is taken to grow without end. */
  private static final int DEEPEST_GENERIC = 24;

  private static final Map<String, Class<?>> COLLECTIONS =
      Map.ofEntries(
          Map.entry("List", ArrayList.class),
          Map.entry("Collection", ArrayList.class),
          Map.entry("ArrayList", ArrayList.class),
          Map.entry("LinkedList", LinkedList.class),
          Map.entry("Queue", LinkedList.class),
          Map.entry("Deque", LinkedList.class),
          Map.entry("Set", LinkedHashSet.class),
          Map.entry("HashSet", LinkedHashSet.class),
          Map.entry("LinkedHashSet", LinkedHashSet.class),
          Map.entry("SortedSet", TreeSet.class),
          Map.entry("NavigableSet", TreeSet.class),
          Map.entry("TreeSet", TreeSet.class));
  private static final Map<String, Class<?>> MAPS =
      Map.of(
          "Map",
          LinkedHashMap.class,
          "HashMap",
          LinkedHashMap.class,
          "LinkedHashMap",
          LinkedHashMap.class,
          "SortedMap",
          TreeMap.class,
          "NavigableMap",
          TreeMap.class,
          "TreeMap",
          TreeMap.class);
  private static final Map<String, WireType> PRIMITIVE_OPTIONALS =
      Map.of(
          "OptionalInt",
          new WireType.Simple(TypeName.INT, Scalar.INT),
          "OptionalLong",
          new WireType.Simple(TypeName.LONG, Scalar.LONG),
          "OptionalDouble",
          new WireType.Simple(TypeName.DOUBLE, Scalar.DOUBLE));

  /** Where a type stands, which decides whether it may be an {@code Arg} or a stream. */
  enum Place {
    PARAMETER,
    RESULT,
    MEMBER,
    NESTED
  }

  final Context context;
  final TypeResolver resolver;
  final CustomCodecs codecs;
  final Map<String, Definition> definitions = new TreeMap<>();

  private final List<Definition.Handwritten> serviceCodecs = new ArrayList<>();
  private final Set<String> reached = new HashSet<>();

  /** A queue rather than recursion, so that a long chain of types cannot overflow the stack. */
  private final Queue<Runnable> unread = new ArrayDeque<>();

  private final List<Runnable> checks = new ArrayList<>();

  TypeReader(Context context) {
    this.context = context;
    resolver = new TypeResolver(context);
    codecs = new CustomCodecs(context, resolver);
  }

  /** Applies the codecs that an interface names to the whole service. */
  void useCodecsOf(TypeElement type) {
    serviceCodecs.addAll(codecs.on(List.of(type)));
  }

  /** Runs a check once every definition has been read. */
  void checkLater(Runnable check) {
    checks.add(check);
  }

  void finish() {
    while (!unread.isEmpty()) {
      unread.remove().run();
    }
    checks.forEach(Runnable::run);
  }

  /** Reads the type of some declarations, with the codecs that they name. */
  WireType read(JavaType type, Place place, Trail trail, List<? extends Element> declarations) {
    return read(type, place, trail, new Scope(codecs.on(declarations)));
  }

  private record Scope(List<Definition.Handwritten> codecs) {}

  private WireType read(JavaType type, Place place, Trail trail, Scope scope) {
    WireType bare = readNonNull(type, place, trail, scope);
    boolean handlesNull =
        bare instanceof WireType.Wrapped
            || bare instanceof WireType.OrNull
            || (bare instanceof WireType.Simple simple && simple.scalar() == Scalar.VOID);
    return type.nullable() && !handlesNull ? new WireType.OrNull(bare) : bare;
  }

  private WireType readNonNull(JavaType type, Place place, Trail trail, Scope scope) {
    if (!isNameable(type, trail)) {
      return REPORTED;
    }
    TypeElement element = type.element();
    Optional<Definition.Handwritten> custom =
        Stream.of(
                scope.codecs,
                serviceCodecs,
                element == null ? List.<Definition.Handwritten>of() : codecs.on(List.of(element)))
            .flatMap(List::stream)
            .filter(codec -> codec.java().equals(type.name().box()))
            .findFirst();
    Scalar scalar = Scalar.of(type.name());
    if (custom.isPresent()) {
      String key = custom.get().java() + " by " + custom.get().codec();
      definitions.put(key, custom.get());
      return new WireType.Named(type.name(), key);
    } else if (scalar != null) {
      return new WireType.Simple(type.name(), scalar);
    } else if (element == null) {
      return new WireType.Sequence(
          type.name(), null, read(type.argument(0), Place.NESTED, trail, scope));
    }
    WireType container = readContainer(type, place, trail, scope);
    if (container != null) {
      return container;
    } else if (element.getKind() != ElementKind.ENUM
        && (Compilation.isJdk(element) || type.qualifiedName().startsWith("com.google.gson."))) {
      return reject(
          trail,
          "Every type on the wire needs a codec",
          "there is none for " + type.qualifiedName(),
          Substitutes.fixFor(type, trail.isAtFieldOfClass()));
    }
    return define(type, trail, false);
  }

  /** Checks that generated code can write a type down. */
  private boolean isNameable(JavaType type, Trail trail) {
    TypeElement element = type.element();
    if (type.kind() == TypeKind.TYPEVAR) {
      reject(
          trail,
          "A type on the wire must be known at compile time",
          type.name() + " is a type variable",
          "Use a concrete type");
    } else if (element != null && !context.canSee(element)) {
      reject(
          trail,
          "Generated code must be able to see every type from the service's package",
          type.display() + " is hidden",
          "Make it public");
    } else if (element != null && type.arguments().size() < element.getTypeParameters().size()) {
      reject(
          trail,
          "A generic type needs its type arguments",
          type.display() + " is raw",
          "Give them, as in List<Object>");
    } else if (type.nesting() > DEEPEST_GENERIC) {
      context.report(
          trail.element(),
          "A generic type must not grow each time it contains itself",
          trail.step() + " does",
          "Give it the same type arguments at each level");
    } else {
      if (element != null) {
        context.use(element);
      }
      return type.arguments().stream()
          .allMatch(
              argument ->
                  argument.wildcard() == JavaType.Wildcard.UNBOUNDED
                      || isNameable(argument, trail));
    }
    return false;
  }

  private @Nullable WireType readContainer(JavaType type, Place place, Trail trail, Scope scope) {
    String name = type.qualifiedName().replaceFirst("^java\\.util\\.", "");
    boolean util = !type.is(name);
    if (util && COLLECTIONS.containsKey(name)) {
      return new WireType.Sequence(
          type.name(),
          ClassName.get(COLLECTIONS.get(name)),
          read(type.argument(0), Place.NESTED, trail, scope));
    } else if (util && MAPS.containsKey(name)) {
      return new WireType.Dictionary(
          type.name(),
          ClassName.get(MAPS.get(name)),
          readKey(type.argument(0), trail, scope),
          read(type.argument(1), Place.NESTED, trail, scope));
    } else if (util && PRIMITIVE_OPTIONALS.containsKey(name)) {
      return new WireType.Wrapped(
          type.name(), WireType.Wrapped.Kind.PRIMITIVE_OPTIONAL, PRIMITIVE_OPTIONALS.get(name));
    } else if (type.is("java.util.Optional")) {
      return wrap(type, WireType.Wrapped.Kind.OPTIONAL, trail, scope);
    } else if (type.is("dev.splatrpc.Arg")) {
      return place == Place.PARAMETER || place == Place.MEMBER
          ? wrap(type, WireType.Wrapped.Kind.ARG, trail, scope)
          : reject(
              trail,
              "Only a parameter or a member can be left out",
              "Arg is used elsewhere",
              "Use Optional or a nullable type");
    } else if (type.is("java.util.concurrent.Flow.Publisher")) {
      return place == Place.PARAMETER || place == Place.RESULT
          ? wrap(type, WireType.Wrapped.Kind.STREAM, trail, scope)
          : reject(
              trail,
              "A stream must be a parameter or a result of its own",
              "one is inside another type",
              "Move it out, or use a List");
    }
    return null;
  }

  private WireType wrap(JavaType type, WireType.Wrapped.Kind kind, Trail trail, Scope scope) {
    WireType inner = read(type.argument(0).withNullable(false), Place.NESTED, trail, scope);
    return inner.isOmittable()
        ? reject(
            trail,
            "The wire has only one null",
            type.display() + " would need two",
            "Drop the inner Optional")
        : new WireType.Wrapped(type.name(), kind, inner);
  }

  private WireType readKey(JavaType type, Trail trail, Scope scope) {
    if (type.wildcard() == JavaType.Wildcard.UNBOUNDED) {
      return new WireType.Simple(type.name(), Scalar.OBJECT);
    }
    WireType key = read(type.withNullable(false), Place.NESTED, trail, scope);
    boolean text =
        key instanceof WireType.Simple simple
            ? List.of("string", "integer").contains(simple.scalar().jsonType())
                && simple.scalar() != Scalar.BYTES
            : key instanceof WireType.Named named
                && (definitions.get(named.key()) instanceof Definition.Handwritten
                    || requireNonNull(type.element()).getKind() == ElementKind.ENUM);
    return text || key.equals(REPORTED)
        ? key
        : reject(
            trail,
            "A map's keys travel as text",
            type.display() + " has no such form",
            "Use String, an enum, an integer or UUID, or a List of entries");
  }

  /** Returns a reference to a user's type, which is read later. */
  WireType.Named define(JavaType type, Trail trail, boolean asError) {
    JavaType concrete = type.concrete();
    String key = concrete.key() + (asError ? " as error" : "");
    if (reached.add(key)) {
      unread.add(
          () ->
              new DefinitionReader(this, concrete, trail)
                  .read(asError)
                  .ifPresent(definition -> definitions.put(key, definition)));
    }
    return new WireType.Named(type.name(), key);
  }

  WireType reject(Trail trail, String rule, String found, String fix) {
    context.report(trail.element(), rule, found + ": " + trail, fix);
    return REPORTED;
  }
}
