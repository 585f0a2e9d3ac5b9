package dev.splatrpc.processor.read.types;

import com.palantir.javapoet.ClassName;
import dev.splatrpc.processor.model.Definition;
import dev.splatrpc.processor.model.Scalar;
import dev.splatrpc.processor.model.WireType;
import dev.splatrpc.processor.read.classes.JavaType;
import dev.splatrpc.processor.read.classes.TypeResolver;
import dev.splatrpc.processor.read.compiler.Annotated;
import dev.splatrpc.processor.read.compiler.Context;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeKind;
import org.jspecify.annotations.Nullable;

/** Decides how each Java type travels, and gathers the definitions that one service needs. */
public final class TypeReader {
  /** Stands in for a type that has been reported, so that nothing more is said about it. */
  public static final WireType REPORTED =
      new WireType.OrNull(new WireType.Simple(ClassName.get("", "Reported"), Scalar.OBJECT));

  /** Past this, a generic type is taken to grow without end. */
  private static final int DEEPEST_GENERIC = 24;

  /** Where a type stands, which decides whether it may be an {@code Arg} or a stream. */
  public enum Place {
    PARAMETER,
    RESULT,
    MEMBER,
    NESTED
  }

  /** What the declarations in which a type is written say about it. */
  record Scope(List<CustomCodecs.Custom> codecs, Dialect dialect) {}

  public final Context context;
  public final TypeResolver resolver;
  public final Map<String, Definition> definitions = new TreeMap<>();

  /** The rules of the service. */
  public final Dialect dialect;

  private final CustomCodecs codecs;
  private final List<CustomCodecs.Custom> serviceCodecs = new ArrayList<>();
  private final Set<String> reached = new HashSet<>();
  private final Set<CustomCodecs.Match> assembling = new HashSet<>();

  /** A queue rather than recursion, so that a long chain of types cannot overflow the stack. */
  private final Queue<Runnable> unread = new ArrayDeque<>();

  private final List<Runnable> checks = new ArrayList<>();

  public TypeReader(Context context, Function<TypeReader, Dialect> dialects) {
    this.context = context;
    resolver = new TypeResolver(context);
    codecs = new CustomCodecs(context, resolver);
    dialect = dialects.apply(this);
  }

  /** Applies the codecs that an interface names to the whole service. */
  public void useCodecsOf(TypeElement type) {
    serviceCodecs.addAll(codecs.on(List.of(type)));
  }

  /** Runs a check once every definition has been read. */
  public void checkLater(Runnable check) {
    checks.add(check);
  }

  public void finish() {
    while (!unread.isEmpty()) {
      unread.remove().run();
    }
    checks.forEach(Runnable::run);
  }

  /** Reads the type of some declarations, with the codecs that they name. */
  public WireType read(
      JavaType type, Place place, Trail trail, List<? extends Element> declarations) {
    return read(type, place, trail, declarations, dialect.at(declarations));
  }

  public WireType read(
      JavaType type,
      Place place,
      Trail trail,
      List<? extends Element> declarations,
      Dialect rules) {
    return read(type, place, trail, new Scope(codecs.on(declarations), rules));
  }

  WireType read(JavaType type, Place place, Trail trail, Scope scope) {
    return orNull(type, readNonNull(type, place, trail, scope));
  }

  /** Lets null through, if the Java type does. */
  public static WireType orNull(JavaType type, WireType bare) {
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
    Optional<CustomCodecs.Match> custom =
        Stream.of(
                scope.codecs,
                serviceCodecs,
                element == null ? List.<CustomCodecs.Custom>of() : codecs.on(List.of(element)))
            .flatMap(List::stream)
            .flatMap(codec -> codecs.match(codec, type).stream())
            .findFirst();
    if (custom.isPresent()) {
      return handwritten(type, custom.get(), trail, scope);
    }
    WireType usual = builtIn(type, place, trail, scope);
    if (usual != null) {
      return usual.equals(REPORTED) ? usual : scope.dialect.refine(type, usual, trail);
    }
    return Advice.forForeign(resolver, type, trail, scope.dialect)
        .map(
            fix ->
                reject(
                    trail,
                    "Every type on the wire needs a codec",
                    "there is none for " + type.qualifiedName(),
                    fix))
        .orElseGet(() -> scope.dialect.define(type, trail));
  }

  private @Nullable WireType builtIn(JavaType type, Place place, Trail trail, Scope scope) {
    Scalar scalar = Scalar.of(type.name());
    if (scalar != null) {
      return new WireType.Simple(type.name(), scalar);
    } else if (type.element() == null) {
      return new WireType.Sequence(
          type.name(), null, read(type.argument(0), Place.NESTED, trail, scope));
    }
    // The runtime does not need the java.sql module, so these are converted in generated code.
    return switch (type.qualifiedName()) {
      case "java.sql.Timestamp" -> converted(type, Instant.class, Scalar.INSTANT);
      case "java.sql.Date" -> converted(type, LocalDate.class, Scalar.LOCAL_DATE);
      case "java.sql.Time" -> converted(type, LocalTime.class, Scalar.LOCAL_TIME);
      default -> new ContainerReader(this, type, trail, scope).read(place);
    };
  }

  private static WireType converted(JavaType type, Class<?> wire, Scalar scalar) {
    return new WireType.Converted(
        type.name(), new WireType.Simple(ClassName.get(wire), scalar), null);
  }

  private WireType handwritten(JavaType type, CustomCodecs.Match match, Trail trail, Scope scope) {
    if (!assembling.add(match)) {
      return reject(
          trail,
          "A generic codec is made from the codecs of other types",
          match.codec().display() + " needs itself",
          "Take a codec for each type argument");
    }
    List<WireType> arguments =
        match.arguments().stream()
            .map(argument -> read(argument, Place.NESTED, trail, scope))
            .toList();
    assembling.remove(match);
    String key =
        match.served() + " by " + match.codec().name() + (arguments.isEmpty() ? "" : arguments);
    Definition.Handwritten.Kind adapter =
        dialect.dropsNulls()
            ? Definition.Handwritten.Kind.SPARSE_ADAPTER
            : Definition.Handwritten.Kind.ADAPTER;
    definitions.put(
        key,
        new Definition.Handwritten(
            match.served(),
            match.codec().name(),
            match.adapter() ? adapter : Definition.Handwritten.Kind.CODEC,
            arguments));
    return new WireType.Named(type.name(), key);
  }

  /**
   * Returns a type's form by a Gson adapter that one of Gson's annotations names, if it can serve.
   */
  public Optional<WireType> adapted(JavaType type, Annotated naming, Trail trail) {
    return codecs
        .adapter(naming)
        .flatMap(codec -> codecs.match(codec, type))
        .map(match -> handwritten(type, match, trail, new Scope(List.of(), dialect)));
  }

  /** Returns whether a codec of the user's serves a member's type, or a type inside it. */
  public boolean isHandwritten(WireType type) {
    return type.flatten()
        .anyMatch(
            part ->
                part instanceof WireType.Named named
                    && definitions.get(named.key()) instanceof Definition.Handwritten);
  }

  /** Checks that generated code can write a type down. */
  public boolean isNameable(JavaType type, Trail trail) {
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
          context.compilation.isSource(element)
              ? "Make it public"
              : "Name a codec in @RpcCodec for the type that holds it");
    } else if (element != null && type.arguments().size() < element.getTypeParameters().size()) {
      reject(
          trail,
          "A generic type needs its type arguments",
          type.display() + " is raw",
          trail.isEditable()
              ? "Give them, as in List<Object>"
              : "Name a codec in @RpcCodec for the type that holds it");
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

  /**
   * Returns a reference to a user's type, which is read later.
   *
   * @param variant tells apart the forms that one type has in one service; empty for the usual one
   */
  public WireType.Named define(
      JavaType type, String variant, Function<JavaType, Optional<? extends Definition>> read) {
    JavaType concrete = type.concrete();
    String key = concrete.key() + variant;
    if (reached.add(key)) {
      unread.add(
          () -> read.apply(concrete).ifPresent(definition -> definitions.put(key, definition)));
    }
    return new WireType.Named(type.name(), key);
  }

  public WireType reject(Trail trail, String rule, String found, String fix) {
    context.report(trail.element(), rule, found + ": " + trail, fix);
    return REPORTED;
  }
}
