package dev.splatrpc.processor.read;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import com.palantir.javapoet.ClassName;
import dev.splatrpc.processor.model.Definition;
import dev.splatrpc.processor.model.Method;
import dev.splatrpc.processor.model.Param;
import dev.splatrpc.processor.model.Service;
import dev.splatrpc.processor.read.classes.Inherited;
import dev.splatrpc.processor.read.classes.JavaType;
import dev.splatrpc.processor.read.classes.Kotlin;
import dev.splatrpc.processor.read.classes.Nullness;
import dev.splatrpc.processor.read.classes.TypeResolver;
import dev.splatrpc.processor.read.compiler.Annotated;
import dev.splatrpc.processor.read.compiler.Compilation;
import dev.splatrpc.processor.read.compiler.Context;
import dev.splatrpc.processor.read.compiler.Problem;
import dev.splatrpc.processor.read.compiler.Unresolved;
import dev.splatrpc.processor.read.types.MapperFallback;
import dev.splatrpc.processor.read.types.TypeReader;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.ModuleElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import javax.tools.Diagnostic;
import org.jspecify.annotations.Nullable;

/** Reads and checks one annotated interface. */
public final class ServiceReader {
  /**
   * What was found.
   *
   * @param service null if there are errors, or if the interface is only a parent for others
   */
  public record Reading(@Nullable Service service, List<Problem> problems, Places places) {}

  private static final Set<String> OBJECT_METHODS =
      Set.of("toString()", "hashCode()", "equals(java.lang.Object)");

  private final Context context;
  private final MapperFallback fallback;
  private final TypeReader reader;
  private final TypeElement type;
  private final Map<String, Places.Place> byWireName = new HashMap<>();
  private final Set<String> allMethods = new HashSet<>();

  /** The first reading has no {@code earlier} one, and finds the service's mapper itself. */
  private ServiceReader(
      Compilation compilation, TypeElement type, @Nullable ServiceReader earlier) {
    this.type = type;
    context = new Context(compilation, type);
    TypeResolver resolver = new TypeResolver(context);
    fallback = earlier != null ? earlier.fallback : new MapperFallback(Mappings.mapperOf(resolver));
    reader = new TypeReader(resolver, fallback, Mappings::forTypes);
  }

  /**
   * Reads a type that bears {@code @RpcService} or declares an {@code @RpcMethod}.
   *
   * @throws Unresolved if it must wait for a later round
   */
  public static Reading read(Compilation compilation, TypeElement type) {
    ServiceReader reader = null;
    Service service;
    do {
      reader = new ServiceReader(compilation, type, reader);
      service = reader.checkDeclaration() ? reader.service() : null;
    } while (reader.fallback.takeRefused());
    return new Reading(
        reader.context.hasErrors() ? null : service,
        reader.context.problems,
        new Places(type.getQualifiedName().toString(), reader.byWireName));
  }

  /** Returns whether a type exists, and is one that gets a client when it is compiled. */
  public static boolean isService(@Nullable TypeElement type) {
    return type != null
        && type.getTypeParameters().isEmpty()
        && (Annotated.of(type, "RpcService").isPresent()
            || type.getEnclosedElements().stream()
                .anyMatch(member -> Annotated.of(member, "RpcMethod").isPresent()));
  }

  /** Returns whether the type can have a client. */
  private boolean checkDeclaration() {
    Annotated marked = Annotated.of(type, "RpcService");
    String name = type.getSimpleName().toString();
    if (Kotlin.isSynthetic(type)) {
      return false;
    } else if (type.getKind() != ElementKind.INTERFACE) {
      List<? extends Element> members =
          type.getEnclosedElements().stream().filter(member -> !isKotlinsCopy(member)).toList();
      Annotated first =
          marked.isPresent() || members.isEmpty()
              ? marked
              : Annotated.find(members, Annotated.PACKAGE + "RpcMethod");
      if (first.isPresent()) {
        context.report(
            first,
            "A service is an interface",
            name + " is not one",
            "Move the annotations to an interface that it implements");
      }
      return false;
    }
    for (ExecutableElement method : ElementFilter.methodsIn(type.getEnclosedElements())) {
      if (Annotated.of(method, "RpcMethod").isPresent() && !isInherited(method)) {
        context.report(
            method,
            "A client must be able to override an @RpcMethod",
            method.getSimpleName() + "() is static or private",
            "Make it an ordinary method");
      }
    }
    if (!type.getTypeParameters().isEmpty()) {
      if (marked.isPresent()) {
        context.report(
            marked,
            "A generic interface can only be a service's parent",
            name + " is marked as a service",
            "Move @RpcService to an interface that extends it with concrete types");
      }
      return false;
    } else if (!context.canSee(type) || type.getModifiers().contains(Modifier.SEALED)) {
      context.report(
          type,
          "A client must be able to implement its service",
          name + " is private or sealed",
          "Remove that modifier");
    }
    return true;
  }

  /** Kotlin copies a default or delegated method into a class, with its annotations. */
  private boolean isKotlinsCopy(Element member) {
    return Kotlin.isKotlin(context, type)
        && reader.resolver.hierarchy(reader.resolver.of(type)).stream()
            .map(JavaType::declaration)
            .filter(parent -> parent.getKind() == ElementKind.INTERFACE)
            .flatMap(parent -> parent.getEnclosedElements().stream())
            .filter(method -> method.getSimpleName().equals(member.getSimpleName()))
            .anyMatch(method -> Annotated.of(method, "RpcMethod").isPresent());
  }

  private static boolean isInherited(ExecutableElement method) {
    return !method.getModifiers().contains(Modifier.STATIC)
        && !method.getModifiers().contains(Modifier.PRIVATE);
  }

  private Service service() {
    context.use(type);
    List<JavaType> hierarchy = reader.resolver.hierarchy(reader.resolver.of(type));
    hierarchy.forEach(parent -> reader.useCodecsOf(parent.declaration()));
    List<Method> methods = new ArrayList<>();
    for (Inherited<ExecutableElement> member : effectiveMethods(hierarchy)) {
      ExecutableElement method = member.element();
      if (Annotated.of(method, "RpcMethod").isPresent()) {
        new MethodReader(reader, method, member.bindings())
            .read()
            .ifPresent(read -> add(methods, read, method));
      } else if (!method.isDefault()) {
        context.report(
            method,
            "A client must implement every abstract method",
            member.name() + "() has no @RpcMethod",
            "Annotate it, or give it a default body to keep it local");
      }
    }
    if (methods.isEmpty() && !context.hasErrors()) {
      context.report(
          type,
          "A service needs a method",
          type.getSimpleName() + " has no @RpcMethod of its own or inherited",
          "Add one, from dev.splatrpc.annotations");
    }
    reader.finish();
    noteMapped();
    methods.sort(Comparator.comparing(Method::wireName));
    return new Service(
        ClassName.get(type),
        isPublic(type),
        context.docOf(type),
        List.copyOf(methods),
        Collections.unmodifiableMap(reader.definitions),
        surroundings(hierarchy));
  }

  private void noteMapped() {
    String types =
        reader.definitions.values().stream()
            .filter(Definition.Mapped.class::isInstance)
            .map(definition -> definition.java().toString())
            .collect(joining(", "));
    if (!types.isEmpty()) {
      context.reportOnce(
          Diagnostic.Kind.NOTE,
          "Splat writes the codecs that it can",
          "these types go to your ObjectMapper: " + types,
          "OpenRPC and the clients show them as any value");
    }
  }

  private void add(List<Method> methods, Method method, ExecutableElement declaration) {
    Places.Place place =
        new Places.Place(
            declaration.toString(), method.params().stream().map(Param::wireName).toList());
    for (String alias : method.options().aliases()) {
      claim(alias, place, declaration);
    }
    if (claim(method.wireName(), place, declaration)) {
      methods.add(method);
    }
  }

  private boolean claim(String wireName, Places.Place place, ExecutableElement declaration) {
    boolean free = byWireName.putIfAbsent(wireName, place) == null;
    if (!free) {
      context.report(
          declaration,
          "Wire names must differ within a service",
          "two methods are named '" + wireName + "'",
          "Give one @RpcMethod(name = \"…\")");
    }
    return free;
  }

  /** Returns one declaration for each method of the interface: that which overrides the others. */
  private Collection<Inherited<ExecutableElement>> effectiveMethods(List<JavaType> hierarchy) {
    Map<String, Inherited<ExecutableElement>> bySignature = new LinkedHashMap<>();
    for (JavaType owner : hierarchy) {
      TypeElement declaring = owner.declaration();
      for (ExecutableElement method : ElementFilter.methodsIn(declaring.getEnclosedElements())) {
        if (!isInherited(method) || !declaring.getKind().isInterface()) {
          continue;
        }
        String key =
            Method.key(
                method.getSimpleName().toString(),
                method.getParameters().stream()
                    .map(parameter -> reader.resolver.of(parameter, owner.bindings()).name())
                    .toList());
        allMethods.add(key);
        if (!OBJECT_METHODS.contains(key) || Annotated.of(method, "RpcMethod").isPresent()) {
          bySignature.merge(
              key,
              new Inherited<>(method, owner),
              (known, other) -> overrides(other, known) ? other : known);
        }
      }
    }
    return bySignature.values();
  }

  private boolean overrides(
      Inherited<ExecutableElement> method, Inherited<ExecutableElement> other) {
    TypeElement owner = Compilation.owner(method.element());
    TypeElement otherOwner = Compilation.owner(other.element());
    if (context.isSubtype(owner, otherOwner) || context.isSubtype(otherOwner, owner)) {
      return context.isSubtype(owner, otherOwner);
    }
    // Of two from unrelated parents, a client must have the narrower result.
    return !reader.resolver.fits(
        reader.resolver.of(other.element(), other.bindings()),
        reader.resolver.of(method.element(), method.bindings()));
  }

  private static boolean isPublic(@Nullable Element type) {
    return !(type instanceof TypeElement)
        || (type.getModifiers().contains(Modifier.PUBLIC) && isPublic(type.getEnclosingElement()));
  }

  private Service.Surroundings surroundings(List<JavaType> hierarchy) {
    Elements elements = context.elements;
    ModuleElement module = elements.getModuleOf(type);
    boolean modular = module != null && !module.isUnnamed();
    if (modular) {
      context.warnings.add("exports");
    }
    String inject = "jakarta.inject.Inject";
    Set<String> javaLang =
        simpleNames(Stream.of(elements.getPackageOf(elements.getTypeElement("java.lang.Object"))));
    return new Service.Surroundings(
        Nullness.isNullMarked(type),
        (modular ? elements.getTypeElement(module, inject) : elements.getTypeElement(inject))
            != null,
        !Collections.disjoint(javaLang, simpleNames(Stream.of(elements.getPackageOf(type)))),
        simpleNames(hierarchy.stream().map(JavaType::element)),
        Set.copyOf(allMethods),
        Collections.unmodifiableSet(context.warnings));
  }

  private static Set<String> simpleNames(Stream<? extends Element> scopes) {
    return scopes
        .flatMap(scope -> ElementFilter.typesIn(scope.getEnclosedElements()).stream())
        .map(member -> member.getSimpleName().toString())
        .collect(toSet());
  }
}
