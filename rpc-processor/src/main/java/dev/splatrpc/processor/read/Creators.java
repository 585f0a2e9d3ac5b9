package dev.splatrpc.processor.read;

import static java.util.Objects.requireNonNull;

import com.palantir.javapoet.TypeName;
import dev.splatrpc.processor.model.Definition;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.util.ElementFilter;

/**
 * Finds the way to make a class from its properties: a constructor, a static factory or a builder,
 * with setters and fields for the rest.
 */
final class Creators {
  /**
   * One way, and how well it does.
   *
   * @param covered the properties that it sets, by name
   * @param used what generated code would call
   */
  private record Way(
      Definition.Creator creator, Map<String, Property> covered, List<Element> used) {}

  private final TypeReader reader;
  private final TypeResolver resolver;
  private final Context context;
  private final JavaType type;
  private final TypeElement element;
  private final List<Property> properties;
  private final List<Shapes.Inherited<VariableElement>> fields;
  private final List<Shapes.Inherited<ExecutableElement>> methods;
  private final boolean error;
  private boolean namesLost;

  Creators(
      TypeReader reader,
      JavaType type,
      List<Property> properties,
      List<Shapes.Inherited<VariableElement>> fields,
      List<Shapes.Inherited<ExecutableElement>> methods,
      boolean error) {
    this.reader = reader;
    this.type = type;
    this.properties = properties;
    this.fields = fields;
    this.methods = methods;
    this.error = error;
    resolver = reader.resolver;
    context = reader.context;
    element = requireNonNull(type.element());
  }

  /**
   * Returns the first way that sets the most. If there is none it reports why, unless it is told to
   * be {@code quiet}.
   */
  Optional<Shapes.Shape> best(Trail trail, boolean quiet) {
    Optional<Way> best = ways().reduce((a, b) -> rank(b) > rank(a) ? b : a);
    List<String> unset =
        properties.stream()
            .filter(
                property ->
                    property.essential()
                        && best.map(way -> !way.covered.containsKey(property.name())).orElse(true))
            .map(property -> "'" + property.name() + "'")
            .toList();
    boolean stateless =
        properties.stream().noneMatch(Property::essential)
            && element.getModifiers().contains(Modifier.ABSTRACT);
    if (best.isPresent() && unset.isEmpty() && !stateless) {
      best.get().used.forEach(context::use);
      best.get()
          .covered
          .values()
          .forEach(property -> property.declarations().forEach(context::use));
      return Optional.of(
          new Shapes.Shape(List.copyOf(best.get().covered.values()), best.get().creator));
    } else if (quiet) {
      return Optional.empty();
    }
    if (element.getModifiers().contains(Modifier.ABSTRACT) && (best.isEmpty() || stateless)) {
      reader.reject(
          trail,
          "The reader must know which class to make",
          type.display() + " is abstract and not sealed",
          "Seal it, give it a static factory or a builder, or name a codec in @RpcCodec");
    } else {
      reader.reject(
          trail,
          "A class must be rebuilt from its members",
          "nothing visible "
              + (unset.isEmpty() ? "constructs " : "sets " + String.join(", ", unset) + " of ")
              + type.display(),
          namesLost
              ? "Compile it with -parameters, so that its constructor's names can be read"
              : "Add setters, a builder, or a constructor whose parameters have the members' names and types");
    }
    return Optional.empty();
  }

  /** Essential properties count most; then any others; then taking an exception's message. */
  private static long rank(Way way) {
    long essential = way.covered.values().stream().filter(Property::essential).count();
    boolean message =
        way.creator.arguments().stream()
            .anyMatch(step -> step.member().equals(Definition.Step.MESSAGE));
    return (essential << 32) + 2L * way.covered.size() + (message ? 1 : 0);
  }

  private Stream<Way> ways() {
    boolean concrete = !element.getModifiers().contains(Modifier.ABSTRACT);
    List<ExecutableElement> statics =
        visible(ElementFilter.methodsIn(element.getEnclosedElements()))
            .filter(
                method ->
                    method.getModifiers().contains(Modifier.STATIC)
                        && (method.getTypeParameters().isEmpty()
                            || method.getTypeParameters().size() == type.arguments().size()))
            .toList();
    return Stream.of(
            visible(
                    concrete
                        ? ElementFilter.constructorsIn(element.getEnclosedElements())
                        : List.of())
                .map(constructor -> calling(constructor, type.bindings())),
            statics.stream()
                .filter(
                    method -> resolver.of(method, bindingsOf(method)).name().equals(type.name()))
                .map(factory -> calling(factory, bindingsOf(factory))),
            statics.stream()
                .filter(
                    method ->
                        method.getParameters().isEmpty()
                            && method.getSimpleName().toString().matches("builder|newBuilder"))
                .map(method -> building(method, resolver.of(method, bindingsOf(method)))),
            ElementFilter.typesIn(element.getEnclosedElements()).stream()
                .flatMap(this::builderConstructors))
        .flatMap(ways -> ways)
        .flatMap(Optional::stream);
  }

  /** Longest first, and then in an order that no compiler changes. */
  private Stream<ExecutableElement> visible(List<ExecutableElement> candidates) {
    Comparator<ExecutableElement> longest =
        Comparator.comparing(candidate -> -candidate.getParameters().size());
    return candidates.stream()
        .filter(context::canSee)
        .sorted(longest.thenComparing(context.compilation.classPath::descriptor));
  }

  /** A generic static method is taken to mirror the type variables of its class. */
  private Map<Element, JavaType> bindingsOf(ExecutableElement method) {
    Map<Element, JavaType> bindings = new HashMap<>();
    method
        .getTypeParameters()
        .forEach(variable -> bindings.put(variable, type.argument(bindings.size())));
    return bindings;
  }

  private List<TypeName> typeArgumentsOf(ExecutableElement method) {
    return method.getTypeParameters().isEmpty()
        ? List.of()
        : type.arguments().stream().map(JavaType::name).toList();
  }

  private Optional<Way> calling(ExecutableElement method, Map<Element, JavaType> bindings) {
    Map<String, Property> covered = new TreeMap<>();
    List<Definition.Step> arguments = new ArrayList<>();
    for (VariableElement parameter : method.getParameters()) {
      JavaType target = resolver.of(parameter, bindings);
      String name = parameter.getSimpleName().toString();
      Optional<Property> match =
          properties.stream()
              .filter(
                  property ->
                      property.isCalled(name)
                          && !covered.containsKey(property.name())
                          && accepts(target, property))
              .findFirst();
      Definition.Step message = new Definition.Step(Definition.Step.MESSAGE, "", false, false);
      if (match.isPresent()) {
        covered.put(match.get().name(), match.get().with(parameter));
        arguments.add(step(match.get(), "", false, target));
      } else if (error && target.is("java.lang.String") && !arguments.contains(message)) {
        arguments.add(message);
      } else {
        namesLost |= name.matches("arg\\d+");
        return Optional.empty();
      }
    }
    List<Element> used = new ArrayList<>(List.of(method));
    List<Definition.Step> steps = setRest(covered, used, methods, false);
    String name =
        method.getKind() == ElementKind.CONSTRUCTOR ? "" : method.getSimpleName().toString();
    return Optional.of(
        new Way(
            new Definition.Creator(name, typeArgumentsOf(method), null, "", arguments, steps),
            covered,
            used));
  }

  private Stream<Optional<Way>> builderConstructors(TypeElement nested) {
    int variables = nested.getTypeParameters().size();
    if (!nested.getSimpleName().contentEquals("Builder")
        || !context.canSee(nested)
        || Shapes.isInner(nested)
        || nested.getModifiers().contains(Modifier.ABSTRACT)
        || (variables != 0 && variables != type.arguments().size())) {
      return Stream.empty();
    }
    JavaType builder = JavaType.declared(nested, type.arguments().subList(0, variables), false);
    return visible(ElementFilter.constructorsIn(nested.getEnclosedElements()))
        .filter(constructor -> constructor.getParameters().isEmpty())
        .map(constructor -> building(constructor, builder));
  }

  private Optional<Way> building(ExecutableElement start, JavaType builder) {
    if (builder.element() == null || !context.canSee(builder.element())) {
      return Optional.empty();
    }
    List<Shapes.Inherited<ExecutableElement>> setters =
        Shapes.members(resolver.hierarchy(builder), ElementFilter::methodsIn);
    return setters.stream()
        .filter(
            method ->
                method.element().getParameters().isEmpty()
                    && context.canSee(method.element())
                    && resolver.of(method.element(), method.bindings()).is(type.qualifiedName()))
        .min(Comparator.comparing(method -> !method.name().equals("build")))
        .map(
            build -> {
              Map<String, Property> covered = new TreeMap<>();
              List<Element> used = new ArrayList<>(List.of(start, build.element()));
              List<Definition.Step> steps = setRest(covered, used, setters, true);
              boolean constructed = start.getKind() == ElementKind.CONSTRUCTOR;
              return new Way(
                  new Definition.Creator(
                      constructed ? "" : start.getSimpleName().toString(),
                      typeArgumentsOf(start),
                      constructed ? builder.name() : null,
                      build.name(),
                      List.of(),
                      steps),
                  covered,
                  used);
            });
  }

  /** Sets each property that is not yet covered, if something can. */
  private List<Definition.Step> setRest(
      Map<String, Property> covered,
      List<Element> used,
      List<Shapes.Inherited<ExecutableElement>> setters,
      boolean onBuilder) {
    List<Definition.Step> steps = new ArrayList<>();
    for (Property property : properties) {
      if (covered.containsKey(property.name())) {
        continue;
      }
      Optional<Shapes.Inherited<ExecutableElement>> setter =
          setters.stream().filter(method -> sets(method, property, onBuilder)).findFirst();
      boolean assignable =
          !onBuilder
              && fields.stream()
                  .anyMatch(
                      field ->
                          field.name().equals(property.access())
                              && !field.element().getModifiers().contains(Modifier.FINAL));
      if (assignable) {
        covered.put(property.name(), property);
        steps.add(step(property, property.name(), true, property.type()));
      } else if (setter.isPresent()) {
        used.add(setter.get().element());
        covered.put(property.name(), property.with(setter.get().element()));
        steps.add(step(property, setter.get().name(), false, parameterOf(setter.get())));
      }
    }
    return steps;
  }

  private boolean sets(
      Shapes.Inherited<ExecutableElement> method, Property property, boolean onBuilder) {
    ExecutableElement setter = method.element();
    String name = method.name();
    // On the value itself, a method with the bare name that returns something may well return a
    // copy.
    boolean named =
        (name.startsWith("set") && property.isCalled(name.substring(3)))
            || (property.isCalled(name)
                && (onBuilder || setter.getReturnType().getKind() == TypeKind.VOID))
            || (onBuilder && name.startsWith("with") && property.isCalled(name.substring(4)));
    return named
        && setter.getParameters().size() == 1
        && context.canSee(setter)
        && accepts(parameterOf(method), property);
  }

  private JavaType parameterOf(Shapes.Inherited<ExecutableElement> setter) {
    return resolver.of(setter.element().getParameters().get(0), setter.bindings());
  }

  private boolean accepts(JavaType target, Property property) {
    JavaType value = property.type();
    return resolver.fits(value, target)
        || (value.is("java.util.Optional")
            && !value.arguments().isEmpty()
            && resolver.fits(value.argument(0), target));
  }

  private Definition.Step step(
      Property property, String target, boolean isField, JavaType targetType) {
    return new Definition.Step(
        property.name(), target, isField, !resolver.fits(property.type(), targetType));
  }
}
