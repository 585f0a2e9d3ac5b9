package dev.splatrpc.processor.read.classes;

import dev.splatrpc.processor.model.Handle;
import dev.splatrpc.processor.read.compiler.Body;
import dev.splatrpc.processor.read.compiler.Compilation;
import dev.splatrpc.processor.read.compiler.Context;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.RecordComponentElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.util.ElementFilter;
import org.jspecify.annotations.Nullable;

/** The fields, methods and constructors of one of the user's classes, and how to reach them. */
public final class Anatomy {
  private static final Pattern GETTER = Pattern.compile("(?:get|is)(\\p{Lu}.*)");
  private static final Set<String> PLAIN_PARENTS = Set.of("java.lang.Object", "java.lang.Record");

  public final JavaType type;
  public final TypeElement element;

  /** The type and all that it extends, nearest first. */
  public final List<JavaType> hierarchy;

  /** The instance members of the user's own classes, nearest class first. */
  public final List<Inherited<VariableElement>> fields;

  public final List<Inherited<ExecutableElement>> methods;

  private final Context context;
  private final TypeResolver resolver;
  private final boolean bridging;

  /** If {@code bridging}, a member that only its own package can see may be used too. */
  public Anatomy(TypeResolver resolver, JavaType type, boolean bridging) {
    this.type = type;
    this.bridging = bridging;
    context = resolver.context;
    this.resolver = resolver;
    element = type.declaration();
    hierarchy = resolver.hierarchy(type);
    hierarchy.forEach(parent -> context.compilation.awaitLombok(parent.declaration()));
    fields = members(ElementFilter::fieldsIn);
    methods = members(ElementFilter::methodsIn);
  }

  private <E extends Element> List<Inherited<E>> members(
      Function<List<? extends Element>, List<E>> filter) {
    List<Inherited<E>> found = new ArrayList<>();
    for (JavaType owner : hierarchy) {
      TypeElement declaring = owner.declaration();
      if (!Compilation.isPlatform(declaring)) {
        filter.apply(declaring.getEnclosedElements()).stream()
            .filter(member -> !member.getModifiers().contains(Modifier.STATIC))
            .forEach(member -> found.add(new Inherited<>(member, owner)));
      }
    }
    return found;
  }

  /** Returns members by class and then by name, an order that no compiler changes. */
  public <E extends Element> List<Inherited<E>> sorted(List<Inherited<E>> members) {
    Comparator<Inherited<E>> nearest =
        Comparator.comparing(member -> hierarchy.indexOf(member.owner()));
    return members.stream()
        .sorted(nearest.thenComparing(member -> member.element().toString()))
        .toList();
  }

  public static boolean isInner(TypeElement type) {
    return type.getKind() == ElementKind.CLASS
        && type.getNestingKind().isNested()
        && !type.getModifiers().contains(Modifier.STATIC);
  }

  public boolean isAbstract() {
    return element.getModifiers().contains(Modifier.ABSTRACT);
  }

  public boolean isRecord() {
    return element.getKind() == ElementKind.RECORD;
  }

  /** Returns the nearest parent whose state is the JDK's, and so out of reach. */
  public Optional<JavaType> jdkParent() {
    return hierarchy.stream()
        .filter(
            parent ->
                parent.declaration().getKind().isClass()
                    && Compilation.isJdk(parent.declaration())
                    && !PLAIN_PARENTS.contains(parent.qualifiedName()))
        .findFirst();
  }

  public List<Inherited<ExecutableElement>> constructors() {
    return isAbstract()
        ? List.of()
        : own(ElementFilter.constructorsIn(element.getEnclosedElements()).stream());
  }

  public Optional<Inherited<ExecutableElement>> defaultConstructor() {
    return constructors().stream()
        .filter(constructor -> constructor.element().getParameters().isEmpty())
        .findFirst();
  }

  /** Returns a record's constructor that takes its components. */
  public Optional<Inherited<ExecutableElement>> canonicalConstructor() {
    List<? extends RecordComponentElement> components =
        isRecord() ? element.getRecordComponents() : null;
    return constructors().stream()
        .filter(
            constructor ->
                components != null
                    && erased(constructor.element().getParameters()).equals(erased(components)))
        .findFirst();
  }

  /** Returns the erased types of some variables, as text that can be compared. */
  public List<String> erased(List<? extends Element> variables) {
    return variables.stream()
        .map(variable -> context.compilation.classPath.descriptor(variable.asType()))
        .toList();
  }

  public List<Inherited<ExecutableElement>> staticMethods() {
    return own(
        ElementFilter.methodsIn(element.getEnclosedElements()).stream()
            .filter(
                method ->
                    method.getModifiers().contains(Modifier.STATIC)
                        && (method.getTypeParameters().isEmpty()
                            || method.getTypeParameters().size() == type.arguments().size())));
  }

  /** Longest first, and then in an order that no compiler changes. */
  private List<Inherited<ExecutableElement>> own(Stream<ExecutableElement> executables) {
    Comparator<ExecutableElement> longest =
        Comparator.comparing(candidate -> -candidate.getParameters().size());
    return executables
        .sorted(longest.thenComparing(context.compilation.classPath::descriptor))
        .map(executable -> new Inherited<>(executable, type))
        .toList();
  }

  /** Returns a field's type or a method's result. */
  public JavaType typeOf(Inherited<?> member) {
    return resolver.of(member.element(), member.bindings());
  }

  public JavaType parameterOf(Inherited<ExecutableElement> method, int index) {
    return resolver.of(method.element().getParameters().get(index), method.bindings());
  }

  public boolean canReach(Inherited<?> member) {
    return context.canSee(member.element()) || (bridging && context.canBridge(member.element()));
  }

  /** Returns the methods that could be getters, less those that are overridden. */
  public List<Inherited<ExecutableElement>> getters() {
    Map<String, Inherited<ExecutableElement>> getters = new TreeMap<>();
    for (Inherited<ExecutableElement> method : methods) {
      ExecutableElement candidate = method.element();
      if (candidate.getParameters().isEmpty()
          && candidate.getTypeParameters().isEmpty()
          && candidate.getReturnType().getKind() != TypeKind.VOID
          && canReach(method)) {
        getters.putIfAbsent(method.name(), method);
      }
    }
    return List.copyOf(getters.values());
  }

  /** Returns the getters that are named for a field. */
  public List<Inherited<ExecutableElement>> gettersOf(Inherited<?> field) {
    return getters().stream()
        .filter(
            getter ->
                getter.name().equals(field.name())
                    || field.name().equalsIgnoreCase(beanName(getter)))
        .toList();
  }

  /** Returns what shows a property of a value that was just made: its field, or else its getter. */
  public @Nullable Inherited<?> sourceOf(Property property) {
    return fields.stream()
        .filter(field -> property.declarations().contains(field.element()) && canReach(field))
        .filter(field -> typeOf(field).name().equals(property.type().name()))
        .<Inherited<?>>map(field -> field)
        .findFirst()
        .orElse(property.getter());
  }

  /** Returns a getter that gives a field as it is, or a copy of it. */
  public Optional<Inherited<ExecutableElement>> standInFor(Inherited<?> field) {
    if (!field.element().getKind().isField()) {
      return Optional.empty();
    }
    Stream<Inherited<ExecutableElement>> unnamed =
        getters().stream().filter(getter -> onlyTouches(getter.element(), field.element()));
    return Stream.concat(gettersOf(field).stream(), unnamed)
        .filter(getter -> typeOf(getter).name().equals(typeOf(field).name()))
        .filter(getter -> mayBeCopied(typeOf(field)) || context.bodyOf(getter.element()).plain())
        .findFirst();
  }

  private boolean mayBeCopied(JavaType type) {
    return type.kind() == TypeKind.ARRAY
        || type.is("java.util.Date")
        || resolver.isRefillable(type);
  }

  /** Returns whether a method gets or sets one field and does nothing else. */
  public boolean onlyTouches(ExecutableElement method, Element field) {
    String name = field.getSimpleName().toString();
    Body body = context.bodyOf(method);
    List<String> own = ParameterNames.declared(method);
    return body.plain()
        && (own.isEmpty() ? body.used() : body.set()).contains(name)
        && body.used().stream()
            .allMatch(used -> used.equals(name) || used.equals("this") || own.contains(used));
  }

  /**
   * Returns {@code name} for {@code getName}, and {@code URL} for {@code getURL}, as JavaBeans
   * does.
   */
  public static @Nullable String beanName(Inherited<?> getter) {
    Matcher matcher = GETTER.matcher(getter.name());
    if (!matcher.matches()) {
      return null;
    }
    String name = matcher.group(1);
    return name.length() > 1 && Character.isUpperCase(name.charAt(1))
        ? name
        : Character.toLowerCase(name.charAt(0)) + name.substring(1);
  }

  /** Returns what generated code needs to use a member that it {@link #canReach}. */
  public Handle handle(Inherited<?> member) {
    context.use(member.element());
    ExecutableElement method = member.element() instanceof ExecutableElement found ? found : null;
    List<? extends Element> parameters = method == null ? List.of() : method.getParameters();
    boolean generic =
        method != null && member.has(Modifier.STATIC) && !method.getTypeParameters().isEmpty();
    Handle.Kind kind =
        Handle.Kind.valueOf(
            (member.has(Modifier.STATIC) ? "STATIC_" : "") + member.element().getKind());
    return new Handle(
        kind,
        member.name(),
        member.owner().name(),
        (kind == Handle.Kind.CONSTRUCTOR ? member.owner() : typeOf(member)).name(),
        parameters.stream().map(each -> resolver.of(each, member.bindings()).name()).toList(),
        generic ? member.owner().arguments().stream().map(JavaType::name).toList() : List.of(),
        !context.canSee(member.element()),
        method != null && !method.getThrownTypes().isEmpty(),
        false);
  }
}
