package dev.splatrpc.processor.read.jackson;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.processor.model.Creator;
import dev.splatrpc.processor.model.Scalar;
import dev.splatrpc.processor.model.Struct;
import dev.splatrpc.processor.model.WireType;
import dev.splatrpc.processor.read.Anatomy;
import dev.splatrpc.processor.read.Builders;
import dev.splatrpc.processor.read.Context;
import dev.splatrpc.processor.read.Inherited;
import dev.splatrpc.processor.read.JavaType;
import dev.splatrpc.processor.read.Kotlin;
import dev.splatrpc.processor.read.OwnDefaults;
import dev.splatrpc.processor.read.Property;
import dev.splatrpc.processor.read.Setters;
import dev.splatrpc.processor.read.Trail;
import dev.splatrpc.processor.read.TypeReader;
import dev.splatrpc.processor.read.Way;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import org.jspecify.annotations.Nullable;

/** Adds the members that Jackson would read, and finds how to make the value as Jackson would. */
final class JacksonInputs {
  /**
   * One member that is read.
   *
   * @param names its own, and those of any private field that the same parameter sets
   */
  private record Sink(
      Group group, Accessor accessor, Struct.Role role, Property property, List<String> names) {
    boolean isParameter() {
      return accessor.kind() == Accessor.Kind.PARAMETER;
    }
  }

  private final JacksonStruct owner;
  private final TypeReader reader;
  private final Context context;
  private final Bean value;
  private final List<Sink> sinks = new ArrayList<>();

  /** The value itself, or its builder. */
  private Bean bean;

  private @Nullable Inherited<ExecutableElement> build;

  JacksonInputs(JacksonStruct owner, Bean value) {
    this.owner = owner;
    this.value = value;
    reader = owner.reader;
    context = reader.context;
    bean = value;
  }

  Optional<Struct> read(boolean needsPrototype) {
    Optional<TypeElement> builder = owner.marks.type("JsonDeserialize", "builder");
    if (builder.isPresent() && !useBuilder(builder.get())) {
      return Optional.empty();
    }
    bean.properties.values().forEach(this::addSink);
    bean.accessors.anySetters.stream().findFirst().ifPresent(this::addAnySetter);
    Optional<Inherited<ExecutableElement>> prototype =
        owner.anatomy.defaultConstructor().filter(owner.anatomy::canReach);
    if (needsPrototype && prototype.isEmpty()) {
      return owner.refuse(
          "NON_DEFAULT needs the constructor with no parameters, which is private",
          "Make it package-private");
    }
    Anatomy target = bean.accessors.anatomy;
    Optional<Inherited<ExecutableElement>> start =
        Optional.ofNullable(bean.making.byMembers)
            .or(target::defaultConstructor)
            .filter(target::canReach)
            .or(
                () ->
                    owner.anatomy.staticMethods().stream()
                        .filter(
                            method ->
                                build != null
                                    && bean.making.byMembers == null
                                    && method.element().getParameters().isEmpty()
                                    && owner.anatomy.canReach(method)
                                    && owner
                                        .anatomy
                                        .typeOf(method)
                                        .name()
                                        .equals(target.type.name()))
                        .findFirst());
    List<Sink> unreachable =
        sinks.stream().filter(sink -> !sink.isParameter() && step(sink).isEmpty()).toList();
    Optional<Creator> creator =
        start.isPresent() && unreachable.isEmpty()
            ? Optional.of(direct(start.get()))
            : another(unreachable);
    return creator
        .map(
            found ->
                needsPrototype ? found.with(owner.anatomy.handle(prototype.orElseThrow())) : found)
        .map(found -> JacksonUnwrapping.checked(owner, owner.struct.build(found, ignored())));
  }

  private boolean useBuilder(TypeElement element) {
    List<JavaType> arguments = owner.anatomy.type.arguments();
    JavaType type =
        JavaType.declared(
            element,
            element.getTypeParameters().size() == arguments.size() ? arguments : List.of(),
            false);
    if (!reader.isNameable(type, owner.trail)) {
      return false;
    }
    Anatomy builder = new Anatomy(reader, type, true);
    Marks marks = Marks.ofType(element);
    bean =
        owner.bean(
            builder,
            false,
            marks.string(
                "JsonPOJOBuilder",
                "withPrefix",
                owner.marks.string("JsonDeserialize", "builderPrefix", "with")));
    String last = marks.string("JsonPOJOBuilder", "buildMethodName", "build");
    build =
        builder.getters().stream()
            .filter(
                method ->
                    method.name().equals(last)
                        && reader
                            .resolver
                            .asParent(builder.typeOf(method), owner.anatomy.type.qualifiedName())
                            .isPresent())
            .findFirst()
            .orElse(null);
    if (build == null) {
      owner.refuse(
          "its builder has no visible " + last + "() that gives " + owner.anatomy.type.display(),
          "Add one");
    }
    return build != null && owner.isSound(bean);
  }

  private void addSink(Group group) {
    Optional<Accessor> mutator =
        Stream.of(Accessor.Kind.PARAMETER, Accessor.Kind.SETTER, Accessor.Kind.FIELD)
            .filter(group::has)
            .findFirst()
            .flatMap(kind -> owner.sole(bean, group, kind));
    boolean any =
        group.any(bean.accessors.anyGetters::contains)
            && mutator.filter(Group::isMutator).isEmpty();
    boolean constant =
        mutator
            .filter(
                field ->
                    field.kind() == Accessor.Kind.FIELD
                        && Kotlin.isConstant(context, (VariableElement) field.element()))
            .isPresent();
    mutator
        .or(
            () ->
                group.best(Accessor.Kind.GETTER, bean.accessors.anatomy.hierarchy).stream()
                    .findFirst()
                    .filter(this::standsInForSetter))
        .filter(accessor -> !any && !constant && !bean.unread.contains(group.name))
        .filter(accessor -> !owner.isFiltered(bean, group, accessor))
        .ifPresent(accessor -> add(group, accessor, JacksonStruct.roleOf(group.marks(false))));
  }

  /**
   * Jackson 2 adds to what a getter returns. Immutables' classes are set through their builders.
   */
  private boolean standsInForSetter(Accessor getter) {
    return (Builders.isImmutables(owner.anatomy) && build == null && getter.name() != null)
        || (owner.dialect.version() == Version.TWO
            && Setters.isRefillable(reader.resolver, getter.type(reader.resolver)));
  }

  private void addAnySetter(Accessor accessor) {
    Group group = new Group("others");
    group.add(accessor);
    add(group, accessor, Struct.Role.OTHERS);
  }

  private void add(Group group, Accessor accessor, Struct.Role role) {
    JavaType type =
        role == Struct.Role.OTHERS && accessor.kind() == Accessor.Kind.SETTER
            ? mapOf(accessor)
            : accessor.type(reader.resolver);
    Optional<Accessor> field =
        group.all.stream().filter(some -> some.kind() == Accessor.Kind.FIELD).findFirst();
    List<Element> declarations =
        Stream.concat(field.stream().map(Accessor::element), group.declarations(false).stream())
            .distinct()
            .toList();
    Inherited<?> getter =
        Stream.concat(group.of(Accessor.Kind.GETTER).stream(), field.stream())
            .flatMap(some -> build == null ? owner.reach(some).stream() : Stream.empty())
            .findFirst()
            .orElse(null);
    String id = group.implicit;
    while (sinks.stream().map(sink -> sink.property.name()).anyMatch(id::equals)) {
      id += "_";
    }
    Sink sink =
        new Sink(
            group,
            accessor,
            role,
            new Property(
                id, owner.struct.foreign(type), declarations, Property.Need.ESSENTIAL, getter),
            new ArrayList<>(List.of(owner.wireName(group, declarations))));
    group
        .marks(false)
        .strings("JsonAlias", "value")
        .forEach(alias -> sink.names.add(owner.dialect.prefix() + alias + owner.dialect.suffix()));
    // Jackson would set a private field that a parameter sets under another name.
    Optional<Sink> same =
        sinks.stream()
            .filter(
                other ->
                    other.isParameter()
                        && accessor.kind() == Accessor.Kind.FIELD
                        && !bean.accessors.anatomy.canReach(accessor.member())
                        && bean.making
                            .namesOf(requireNonNull(bean.making.byMembers))
                            .get(bean.making.parameters.indexOf(other.accessor))
                            .equals(accessor.member().name())
                        && other.property.type().name().equals(type.name())
                        && formOf(other.group).equals(formOf(group)))
            .findFirst();
    same.ifPresentOrElse(other -> other.names.addAll(sink.names), () -> sinks.add(sink));
  }

  private static String formOf(Group group) {
    return group
        .marks(false)
        .describe(
            "JsonFormat",
            "JsonSetter",
            "JsonUnwrapped",
            "JsonDeserialize",
            "JsonTypeInfo",
            "JsonIgnoreProperties",
            "JsonIncludeProperties");
  }

  @SuppressWarnings("unchecked") // A setter is a method.
  private JavaType mapOf(Accessor anySetter) {
    Inherited<ExecutableElement> method = (Inherited<ExecutableElement>) anySetter.member();
    Anatomy target = bean.accessors.anatomy;
    JavaType content = target.parameterOf(method, 1);
    JavaType boxed =
        content.name().isPrimitive()
            ? reader.resolver.of(context.elements.getTypeElement(content.name().box().toString()))
            : content;
    return JavaType.declared(
        context.elements.getTypeElement("java.util.Map"),
        List.of(target.parameterOf(method, 0), boxed),
        false);
  }

  /** Returns how to hand a member over after construction, if generated code can. */
  @SuppressWarnings("unchecked") // A setter is a method.
  private Optional<Supplier<Creator.Step>> step(Sink sink) {
    Anatomy target = bean.accessors.anatomy;
    Inherited<?> member = sink.accessor.member();
    BiFunction<Creator.Step.Kind, Inherited<?>, Optional<Supplier<Creator.Step>>> step =
        (kind, used) ->
            Optional.of(
                () -> new Creator.Step(kind, sink.property.name(), target.handle(used), false));
    boolean refillable = Setters.isRefillable(reader.resolver, sink.property.type());
    if (sink.accessor.kind() == Accessor.Kind.SETTER) {
      Creator.Step.Kind kind =
          sink.role == Struct.Role.OTHERS
              ? Creator.Step.Kind.PUT_EACH
              : build == null
                  ? Creator.Step.Kind.SET
                  : Setters.kindOn(target, (Inherited<ExecutableElement>) member);
      return target.canReach(member) ? step.apply(kind, member) : Optional.empty();
    } else if (sink.accessor.kind() == Accessor.Kind.GETTER) {
      return target.canReach(member) && refillable && !Builders.isImmutables(target)
          ? step.apply(Creator.Step.Kind.ADD, member)
          : Optional.empty();
    } else if (target.canReach(member) && !member.has(Modifier.FINAL)) {
      return step.apply(Creator.Step.Kind.SET, member);
    }
    Optional<Inherited<ExecutableElement>> setter =
        member.has(Modifier.FINAL)
            ? Optional.empty()
            : Setters.standInFor(reader, target, sink.property, build != null);
    if (setter.isPresent()) {
      return step.apply(Setters.kindOn(target, setter.get()), setter.get());
    }
    Inherited<?> getter = sink.property.getter();
    return getter != null
            && refillable
            && new OwnDefaults(context).isFillable(target, sink.property)
        ? step.apply(Creator.Step.Kind.REFILL, getter)
        : Optional.empty();
  }

  /** Calls what Jackson would call. */
  private Creator direct(Inherited<ExecutableElement> start) {
    Anatomy target = bean.accessors.anatomy;
    List<Creator.Argument> arguments = new ArrayList<>();
    for (Accessor parameter : bean.making.parameters) {
      Optional<Sink> sink =
          sinks.stream().filter(some -> some.accessor.equals(parameter)).findFirst();
      JavaType type = parameter.type(reader.resolver);
      boolean hasDefault = Kotlin.hasDefault(context, start.element(), arguments.size());
      if (sink.isEmpty() && !hasDefault && Kotlin.forbidsNull(context, target, type)) {
        owner.refuse(
            "'" + parameter.element().getSimpleName() + "' is not read, and cannot be null",
            "Give it a default");
      } else if (sink.isEmpty()
          && bean.accessors.groups.values().stream()
              .filter(group -> group.all.contains(parameter))
              .flatMap(group -> group.all.stream())
              .anyMatch(some -> nullsOf(some.marks()).equals("AS_EMPTY"))) {
        owner.refuse(
            "'"
                + parameter.element().getSimpleName()
                + "' is not read, and has @JsonSetter(nulls = AS_EMPTY)",
            "Keep one");
      }
      arguments.add(
          new Creator.Argument(
              sink.isPresent() ? Creator.Argument.Source.MEMBER : Creator.Argument.Source.NOTHING,
              sink.map(found -> found.property.name()).orElse(null),
              type.name(),
              false,
              hasDefault));
      sink.ifPresent(
          found -> addInput(found, hasDefault ? Struct.Missing.KEPT : forParameter(found)));
    }
    List<Sink> later = sinks.stream().filter(sink -> !sink.isParameter()).toList();
    later.forEach(sink -> addInput(sink, Struct.Missing.KEPT));
    return new Creator(
        hasTwin(start) ? target.handle(start).withTwin() : target.handle(start),
        arguments,
        later.stream().map(sink -> step(sink).orElseThrow().get()).toList(),
        build == null ? null : target.handle(build),
        null,
        Kotlin.maskedParameters(target, start.element(), arguments));
  }

  /** Returns whether a factory takes the components of its record, in their order. */
  private boolean hasTwin(Inherited<ExecutableElement> factory) {
    Anatomy target = bean.accessors.anatomy;
    List<Accessor> parameters = bean.making.parameters;
    return target
        .canonicalConstructor()
        .filter(
            canonical ->
                context.canSee(canonical.element())
                    && target
                        .handle(canonical)
                        .parameters()
                        .equals(target.handle(factory).parameters()))
        .map(bean.making::namesOf)
        .filter(
            names ->
                IntStream.range(0, names.size())
                    .allMatch(
                        i ->
                            sinks.stream()
                                .anyMatch(
                                    sink ->
                                        sink.accessor.equals(parameters.get(i))
                                            && sink.group.all.stream()
                                                .anyMatch(
                                                    accessor ->
                                                        accessor
                                                            .member()
                                                            .name()
                                                            .equals(names.get(i))))))
        .isPresent();
  }

  private Struct.Missing forParameter(Sink sink) {
    Marks marks = sink.group.marks(false);
    String required =
        marks.string("JsonProperty", "isRequired", marks.string("JsonProperty", "required", ""));
    String nulls = nullsOf(marks);
    JavaType type = sink.property.type();
    if (required.equalsIgnoreCase("true")
        || nulls.equals("FAIL")
        || Kotlin.forbidsNull(context, owner.anatomy, type)) {
      return Struct.Missing.REFUSED;
    }
    return type.qualifiedName().startsWith("java.util.Optional")
        ? Struct.Missing.filled(null)
        : Struct.Missing.KEPT;
  }

  private String nullsOf(Marks marks) {
    String own = marks.string("JsonSetter", "nulls", "DEFAULT");
    return own.equals("DEFAULT") ? "SET" : own;
  }

  /**
   * Sets by other means what Jackson would set by reflection, unless the author named a creator.
   */
  private Optional<Creator> another(List<Sink> unreachable) {
    Inherited<ExecutableElement> named = bean.making.byMembers;
    List<Property> properties = sinks.stream().map(Sink::property).toList();
    boolean open =
        named == null
            && build == null
            && sinks.stream().noneMatch(sink -> sink.role == Struct.Role.OTHERS);
    // Jackson would bypass the constructors that take arguments, so they must add nothing.
    open &=
        owner.anatomy.defaultConstructor().isEmpty()
            || Builders.isImmutables(owner.anatomy)
            || new OwnDefaults(context).onlyStores(owner.anatomy);
    Optional<Way> way =
        open
            ? owner
                .struct
                .wayKeepingDefaults(properties)
                .filter(
                    found -> found.penalty() == 0 || owner.anatomy.defaultConstructor().isEmpty())
            : Optional.empty();
    if (way.isPresent()) {
      sinks.forEach(
          sink ->
              addInput(
                  sink,
                  sink.property.type().qualifiedName().startsWith("java.util.Optional")
                          && way.get().unset(sink.property) != Way.Unset.DEFAULT
                      ? Struct.Missing.filled(null)
                      : owner.struct.leftTo(way.get(), sink.property)));
      return Optional.of(way.get().creator().get());
    } else if (unreachable.isEmpty()) {
      return owner.refuse(
          "generated code cannot construct " + bean.accessors.anatomy.type.display(),
          "Give it a constructor with no parameters or a @JsonCreator, that is not private");
    }
    Sink first = unreachable.get(0);
    owner.dialect.refuse(
        owner.trailTo(first.group, first.accessor),
        "Jackson sets '" + first.group.implicit + "' by reflection",
        "Add a setter that is not private or a @JsonCreator parameter, or mark it @JsonProperty(access = READ_ONLY)");
    return Optional.empty();
  }

  private void addInput(Sink sink, Struct.Missing usual) {
    Trail trail = owner.trailTo(sink.group, sink.accessor);
    Marks marks = sink.group.marks(false);
    Property property = sink.property;
    // A parameter has no earlier value to keep.
    String nulls = sink.isParameter() ? nullsOf(marks).replace("SKIP", "SET") : nullsOf(marks);
    WireType wire =
        owner.typeOf(
            nulls.equals("FAIL") ? property.type().withNullable(false) : property.type(),
            marks,
            property.declarations(),
            trail);
    if (isHiddenElsewhere(sink)) {
      owner.struct.disagree(
          trail,
          JacksonDialect.RULE,
          build == null ? "Gson" : "the built class",
          "Add @JsonIgnore here too");
    }
    String empty = emptyOf(wire);
    Struct.OnNull onNull = Struct.OnNull.NULL;
    if (nulls.equals("SKIP")) {
      onNull = new Struct.OnNull.Missing();
    } else if ((nulls.equals("AS_EMPTY") && empty == null)
        || (nulls.equals("FAIL") && wire.isOmittable())) {
      owner.dialect.refuseAnnotation(
          trail, "@JsonSetter(nulls = " + nulls + ") for " + property.type().display());
    } else if (empty != null
        && (nulls.equals("AS_EMPTY")
            || (nulls.equals("SET")
                && wire.java().isPrimitive()
                && owner.dialect.version() == Version.TWO))) {
      onNull = new Struct.OnNull.Literal(empty);
    }
    String json =
        owner.struct.defaultOf(property.name(), property.declarations(), property.type(), wire);
    json =
        json == null && nulls.equals("AS_EMPTY") && sink.isParameter() && !usual.required()
            ? empty
            : json;
    Struct.Missing missing =
        json != null || wire.is(WireType.Wrapped.Kind.ARG) ? Struct.Missing.filled(json) : usual;
    // An alias gives way to another member's own name.
    List<String> names =
        sink.names.stream()
            .distinct()
            .filter(
                name ->
                    name.equals(sink.names.get(0))
                        || sinks.stream().noneMatch(other -> other.names.get(0).equals(name)))
            .toList();
    owner.struct.add(
        new Struct.Input(
            property.name(),
            sink.role,
            names,
            wire,
            missing,
            onNull,
            owner.docOf(sink.group, marks, property.declarations())),
        trail.element());
  }

  /**
   * Returns whether Jackson would read what Gson's annotations, or those of the built class, hide.
   */
  private boolean isHiddenElsewhere(Sink sink) {
    if (build == null) {
      return sink.property.declarations().get(0).getKind().isField()
          && owner.other.hidesRead(sink.property);
    }
    return !sink.accessor.isWanted()
        && (value.unread.contains(sink.group.name)
            || NameFilter.of(owner.marks).unread().contains(sink.group.name));
  }

  private static @Nullable String emptyOf(WireType wire) {
    WireType type = wire.nonNull();
    if (type instanceof WireType.Sequence || type instanceof WireType.Dictionary) {
      return type instanceof WireType.Sequence ? "[]" : "{}";
    }
    Scalar scalar = Scalar.of(type.java());
    return scalar == null
        ? (type.isOmittable() ? "null" : null)
        : switch (scalar) {
          case BOOLEAN -> "false";
          case CHAR -> "\"\\u0000\"";
          case STRING, BYTES -> "\"\"";
          case BYTE, SHORT, INT, LONG, FLOAT, DOUBLE, BIG_INTEGER, BIG_DECIMAL -> "0";
          default -> null;
        };
  }

  /** Returns the names that do not go to an any-setter. */
  private List<String> ignored() {
    NameFilter filter = NameFilter.of(bean.accessors.marks, owner.dialect.use());
    boolean collects = sinks.stream().anyMatch(sink -> sink.role == Struct.Role.OTHERS);
    if (collects && filter.only() != null) {
      owner.refuse("@JsonIncludeProperties stands beside @JsonAnySetter", "Keep one");
    }
    bean.properties.values().stream()
        .filter(
            group ->
                collects
                    && bean.unread.contains(group.name)
                    && group.of(Accessor.Kind.GETTER).stream().anyMatch(this::standsInForSetter))
        .forEach(
            group ->
                owner.refuse(
                    "beside @JsonAnySetter, Jackson would let a caller add to the read-only '"
                        + group.name
                        + "'",
                    "Name it in @JsonIgnoreProperties(allowGetters = true) instead"));
    Stream<String> filtered =
        bean.properties.values().stream()
            .filter(group -> group.any(accessor -> owner.isFiltered(bean, group, accessor)))
            .map(group -> group.name);
    Stream<String> known =
        owner.dialect.version() == Version.THREE ? bean.unread.stream() : Stream.empty();
    return !collects
        ? List.of()
        : Stream.of(filter.unread().stream(), filtered, known)
            .flatMap(names -> names)
            .distinct()
            .toList();
  }
}
