package dev.splatrpc.processor.read.types;

import static java.util.Objects.requireNonNull;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.TypeName;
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

  private final MapperFallback fallback;

  /** The type that a refusal is about, if it is one that could go to an {@code ObjectMapper}. */
  private @Nullable JavaType subject;

  private final CustomCodecs codecs;
  private final List<CustomCodecs.Custom> serviceCodecs = new ArrayList<>();
  private final Set<String> reached = new HashSet<>();
  private final Set<CustomCodecs.Match> assembling = new HashSet<>();

  /** A queue rather than recursion, so that a long chain of types cannot overflow the stack. */
  private final Queue<Runnable> unread = new ArrayDeque<>();

  private final List<Runnable> checks = new ArrayList<>();

  public TypeReader(
      TypeResolver resolver, MapperFallback fallback, Function<TypeReader, Dialect> dialects) {
    this.resolver = resolver;
    this.fallback = fallback;
    context = resolver.context;
    codecs = new CustomCodecs(context, resolver);
    dialect = dialects.apply(this);
  }

  /** Applies the codecs that an interface names to the whole service. */
  public void useCodecsOf(TypeElement type) {
    serviceCodecs.addAll(codecs.on(List.of(type)));
  }

  /** Runs a check once every definition has been read. */
  public void checkLater(Runnable check) {
    checks.add(about(subject, check));
  }

  /** Returns a task for later, whose refusals will be about a type. */
  private Runnable about(@Nullable JavaType type, Runnable task) {
    return () -> {
      subject = type;
      task.run();
    };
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
    List<CustomCodecs.Custom> own = codecs.on(Stream.ofNullable(type.element()).toList());
    Optional<CustomCodecs.Match> custom =
        Stream.of(scope.codecs, serviceCodecs, own)
            .flatMap(List::stream)
            .flatMap(codec -> codecs.match(codec, type).stream())
            .findFirst();
    if (custom.isPresent()) {
      return handwritten(type, custom.get(), trail, scope);
    } else if (fallback.takes(type)) {
      return mapped(type, trail, scope);
    }
    JavaType outer = subject;
    // What a member's class cannot have, the class answers for. A parameter answers for itself.
    subject = outer == null && Advice.isData(resolver, type) ? type : outer;
    WireType wire = readOwn(type, place, trail, scope);
    subject = outer;
    return wire;
  }

  private WireType readOwn(JavaType type, Place place, Trail trail, Scope scope) {
    WireType usual = builtIn(type, place, trail, scope);
    if (usual != null) {
      return usual.equals(REPORTED) ? usual : scope.dialect.refine(type, usual, trail);
    }
    Optional<String> fix = Advice.forForeign(resolver, type, trail, scope.dialect);
    if (fix.isEmpty()) {
      return scope.dialect.define(type, trail);
    }
    subject = Advice.isData(resolver, type) ? type : null;
    return reject(
        trail,
        "Every type on the wire needs a codec",
        "there is none for " + type.qualifiedName(),
        fix.get());
  }

  private WireType mapped(JavaType type, Trail trail, Scope scope) {
    if (scope.dialect.isAdjusted()) {
      // The class that holds it goes to the mapper too, if there is one.

      return reject(
          trail,
          "The ObjectMapper must see the annotations that shape a value",
          "those on this " + type.display() + " stand outside its class",
          "Move them to a member of a class");
    }
    TypeName java = type.concrete().name();
    definitions.put(
        java + " by mapper", new Definition.Mapped(java, requireNonNull(fallback.mapper)));
    return new WireType.Named(type.name(), java + " by mapper");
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
      return forbid(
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
            match.takesClass(),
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
    if (subject != null && fallback.takes(type)) {
      // It is a subtype or a stand-in, which the mapper can take only with the type that names it.
      fallback.noteRefused(subject);
    }
    if (reached.add(key)) {
      resolver.hierarchy(concrete).stream()
          .map(JavaType::declaration)
          .filter(parent -> parent.getKind().isClass() || parent.equals(type.element()))
          .forEach(context::dependOn);
      boolean declaredError = subject == null && resolver.isBelow(type, "java.lang.Throwable");
      unread.add(
          about(
              declaredError ? null : concrete,
              () ->
                  read.apply(concrete).ifPresent(definition -> definitions.put(key, definition))));
    }
    return new WireType.Named(type.name(), key);
  }

  /** Refuses the type that is being read, as one that an {@code ObjectMapper} may yet take. */
  public WireType reject(Trail trail, String rule, String found, String fix) {
    if (subject != null) {
      fallback.noteRefused(subject);
    }
    return forbid(trail, rule, found, subject == null ? fix : fix + MapperFallback.ADVICE);
  }

  /** Refuses what would be just as wrong with an {@code ObjectMapper}. */
  WireType forbid(Trail trail, String rule, String found, String fix) {
    context.report(trail.element(), rule, found + ": " + trail, fix);
    return REPORTED;
  }
}
