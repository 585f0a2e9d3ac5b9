package dev.splatrpc.processor.read.types;

import static java.util.Objects.requireNonNull;

import com.palantir.javapoet.TypeName;
import dev.splatrpc.processor.read.classes.Anatomy;
import dev.splatrpc.processor.read.classes.JavaType;
import dev.splatrpc.processor.read.classes.Nullness;
import dev.splatrpc.processor.read.classes.TypeResolver;
import dev.splatrpc.processor.read.compiler.Annotated;
import dev.splatrpc.processor.read.compiler.Context;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.TypeParameterElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;

/** Reads {@code @RpcCodec}, and matches generic codecs to the types that they serve. */
record CustomCodecs(Context context, TypeResolver resolver) {
  private static final String CODEC = "dev.splatrpc.codec.Codec";
  private static final String ADAPTER = "com.google.gson.TypeAdapter";

  /** A codec's class, and the type that it serves, which may hold its type variables. */
  record Custom(
      TypeElement codec, JavaType pattern, boolean adapter, ExecutableElement constructor) {}

  /** A codec for one type, and the types whose codecs its constructor takes. */
  record Match(
      TypeName served,
      JavaType codec,
      boolean adapter,
      boolean takesClass,
      List<JavaType> arguments) {}

  /** Returns the codecs that are named on some declarations. */
  List<Custom> on(List<? extends Element> declarations) {
    if (declarations.isEmpty()) {
      return List.of();
    }
    Annotated annotation = Annotated.find(declarations, Annotated.PACKAGE + "RpcCodec");
    return annotation.list("value", TypeMirror.class).stream()
        .flatMap(type -> read(annotation, type).stream())
        .toList();
  }

  /**
   * Returns the class that an annotation names, if it is a Gson adapter that can be constructed.
   */
  Optional<Custom> adapter(Annotated naming) {
    return naming
        .type("value")
        .flatMap(
            codec ->
                base(codec).filter(base -> base.is(ADAPTER)).flatMap(base -> custom(codec, base)));
  }

  private Optional<Custom> read(Annotated annotation, TypeMirror type) {
    TypeElement codec =
        type.getKind() == TypeKind.DECLARED ? (TypeElement) context.types.asElement(type) : null;
    Optional<JavaType> base = codec == null ? Optional.empty() : base(codec);
    if (codec == null || base.isEmpty()) {
      context.report(
          annotation,
          "A codec must be a Codec<T> or a Gson TypeAdapter<T> of one type",
          type + " is not",
          "Name a class that is");
      return Optional.empty();
    }
    Optional<Custom> custom = custom(codec, base.get());
    if (custom.isEmpty()) {
      context.report(
          annotation,
          "Generated code must be able to construct a codec",
          "it cannot call new "
              + codec.getSimpleName()
              + (codec.getTypeParameters().isEmpty() ? "()" : "<>(…)"),
          codec.getTypeParameters().isEmpty()
              ? "Give it a public constructor with no parameters and no throws clause"
              : "Give it a public constructor that takes only codecs, such as a Codec<T> for each T, and has no throws clause");
    }
    return custom;
  }

  /**
   * Returns the codec's parent that names what it serves. That must settle all its type variables.
   */
  private Optional<JavaType> base(TypeElement codec) {
    JavaType generic = resolver.of(codec, Map.of());
    return resolver
        .asParent(generic, CODEC)
        .or(() -> resolver.asParent(generic, ADAPTER))
        .filter(
            base -> {
              Map<String, JavaType> variables = new HashMap<>();
              return !base.arguments().isEmpty()
                  && (base.argument(0).kind() != TypeKind.TYPEVAR || isBounded(codec))
                  && unify(base.argument(0), base.argument(0), variables)
                  && variables.size() == codec.getTypeParameters().size();
            });
  }

  /**
   * A {@code Codec<T>} serves every subtype of the bound of {@code T}. With no bound, it would
   * match every type.
   */
  private static boolean isBounded(TypeElement codec) {
    return codec.getTypeParameters().stream()
        .flatMap(variable -> variable.getBounds().stream())
        .anyMatch(bound -> !bound.toString().equals("java.lang.Object"));
  }

  private Optional<Custom> custom(TypeElement codec, JavaType base) {
    boolean generic = !codec.getTypeParameters().isEmpty();
    context.use(codec);
    if (!context.canSee(codec)
        || codec.getModifiers().contains(Modifier.ABSTRACT)
        || Anatomy.isInner(codec)) {
      return Optional.empty();
    }
    return ElementFilter.constructorsIn(codec.getEnclosedElements()).stream()
        .filter(each -> each.getThrownTypes().isEmpty() && context.canSee(each))
        .filter(
            each ->
                takesClass(each, base.argument(0))
                    || each.getParameters().stream().allMatch(taken -> generic && isCodec(taken)))
        .max(Comparator.comparing(constructor -> constructor.getParameters().size()))
        .map(constructor -> new Custom(codec, base.argument(0), base.is(ADAPTER), constructor));
  }

  /**
   * Returns whether this is the constructor of a {@code Codec<T>}, and takes only the {@code
   * Class<T>}.
   */
  private boolean takesClass(ExecutableElement constructor, JavaType served) {
    return served.kind() == TypeKind.TYPEVAR
        && constructor.getParameters().size() == 1
        && resolver.of(constructor.getParameters().get(0), Map.of()).is("java.lang.Class");
  }

  private boolean isCodec(Element parameter) {
    JavaType type = resolver.of(parameter, Map.of());
    return type.is(CODEC) && !type.arguments().isEmpty();
  }

  Optional<Match> match(Custom custom, JavaType type) {
    TypeElement codec = custom.codec;
    if (codec.getTypeParameters().isEmpty()) {
      return custom.pattern.name().equals(type.name().box())
          ? Optional.of(
              new Match(
                  custom.pattern.name(), resolver.of(codec), custom.adapter, false, List.of()))
          : Optional.empty();
    }
    Map<String, JavaType> variables = new HashMap<>();
    if (!unify(custom.pattern, type, variables)) {
      return Optional.empty();
    }
    JavaType made =
        JavaType.declared(
            codec,
            codec.getTypeParameters().stream()
                .map(variable -> requireNonNull(variables.get(variable.getSimpleName().toString())))
                .toList(),
            false);
    for (int i = 0; i < made.arguments().size(); i++) {
      if (!isWithin(made, i)) {
        return Optional.empty();
      }
    }
    JavaType base = resolver.asParent(made, custom.adapter ? ADAPTER : CODEC).orElseThrow();
    if (takesClass(custom.constructor, custom.pattern)) {
      return type.arguments().isEmpty()
          ? Optional.of(new Match(base.argument(0).name(), made, custom.adapter, true, List.of()))
          : Optional.empty();
    }
    List<JavaType> needed =
        custom.constructor.getParameters().stream()
            .map(parameter -> resolver.of(parameter, made.bindings()).argument(0))
            .map(argument -> argument.withWildcard(JavaType.Wildcard.NONE))
            .toList();
    return Optional.of(new Match(base.argument(0).name(), made, custom.adapter, false, needed));
  }

  /**
   * Returns whether a type argument meets its bounds. Wildcards in them are left to the compiler.
   */
  private boolean isWithin(JavaType codec, int index) {
    TypeParameterElement variable = codec.declaration().getTypeParameters().get(index);
    JavaType argument = codec.argument(index);
    for (TypeMirror mirror : variable.getBounds()) {
      JavaType bound =
          resolver.resolve(mirror, "", Nullness.of(context, List.of()), codec.bindings());
      boolean exact =
          bound.arguments().stream().allMatch(part -> part.wildcard() == JavaType.Wildcard.NONE);
      if (!bound.is("java.lang.Object")
          && !(exact
              ? resolver.fits(argument, bound)
              : resolver.isBelow(argument, bound.qualifiedName()))) {
        return false;
      }
    }
    return true;
  }

  /** Finds what the type variables in a pattern stand for in a type. */
  private static boolean unify(JavaType pattern, JavaType type, Map<String, JavaType> variables) {
    if (pattern.kind() == TypeKind.TYPEVAR) {
      JavaType known =
          variables.putIfAbsent(
              pattern.name().toString(), type.withWildcard(JavaType.Wildcard.NONE));
      return !type.name().isPrimitive()
          && type.kind() != TypeKind.VOID
          && (known == null || known.name().equals(type.name()));
    }
    return pattern.kind() == type.kind()
        && (pattern.kind() == TypeKind.ARRAY || pattern.is(type.qualifiedName()))
        && pattern.arguments().size() == type.arguments().size()
        && IntStream.range(0, type.arguments().size())
            .allMatch(i -> unify(pattern.argument(i), type.argument(i), variables));
  }
}
