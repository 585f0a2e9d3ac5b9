package dev.splatrpc.processor.read.jackson;

import dev.splatrpc.processor.model.Struct;
import dev.splatrpc.processor.read.classes.Anatomy;
import dev.splatrpc.processor.read.classes.Inherited;
import dev.splatrpc.processor.read.classes.JavaType;
import dev.splatrpc.processor.read.classes.Kotlin;
import dev.splatrpc.processor.read.classes.Property;
import dev.splatrpc.processor.read.classes.TypeResolver;
import dev.splatrpc.processor.read.compiler.Context;
import dev.splatrpc.processor.read.creators.Builders;
import dev.splatrpc.processor.read.creators.OwnDefaults;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.VariableElement;

/** Finds the members that Jackson would read into a class, or into its builder. */
final class Sinks {
  final List<Sink> all = new ArrayList<>();

  private final JacksonStruct owner;
  private final TypeResolver resolver;
  private final Context context;
  private final Bean bean;
  private final Anatomy target;
  private final boolean onBuilder;

  Sinks(JacksonStruct owner, Bean bean) {
    this.owner = owner;
    this.bean = bean;
    resolver = owner.reader.resolver;
    context = owner.reader.context;
    target = bean.accessors.anatomy;
    onBuilder = !target.equals(owner.anatomy);
    for (Group group : bean.properties.values()) {
      mutatorOf(group)
          .filter(
              accessor ->
                  !bean.unread.contains(group.name) && !owner.isFiltered(bean, group, accessor))
          .ifPresent(accessor -> add(group, accessor, JacksonStruct.roleOf(group.marks(false))));
    }
    bean.accessors.anySetters.stream()
        .findFirst()
        .ifPresent(accessor -> add(Group.of("others", accessor), accessor, Struct.Role.OTHERS));
  }

  Optional<Sink> of(Accessor accessor) {
    return all.stream().filter(sink -> sink.accessor().equals(accessor)).findFirst();
  }

  boolean collectsOthers() {
    return all.stream().anyMatch(sink -> sink.role() == Struct.Role.OTHERS);
  }

  private Optional<Accessor> mutatorOf(Group group) {
    Optional<Accessor> mutator =
        Stream.of(Accessor.Kind.PARAMETER, Accessor.Kind.SETTER, Accessor.Kind.FIELD)
            .filter(group::has)
            .findFirst()
            .flatMap(kind -> owner.sole(bean, group, kind));
    if (group.declarations(false).stream().anyMatch(OwnDefaults::isImmutablesDerived)) {
      return Optional.empty();
    } else if (group.any(bean.accessors.anyGetters::contains)) {
      return mutator.filter(Group::isMutator);
    } else if (mutator.isPresent()) {
      return mutator.filter(accessor -> !isConstant(accessor));
    }
    return group.best(Accessor.Kind.GETTER, target.hierarchy).stream()
        .findFirst()
        .filter(this::standsInForSetter);
  }

  private boolean isConstant(Accessor accessor) {
    return accessor.kind() == Accessor.Kind.FIELD
        && Kotlin.isConstant(context, (VariableElement) accessor.element());
  }

  /**
   * Jackson 2 adds to what a getter returns. Immutables' classes are set through their builders.
   */
  private boolean standsInForSetter(Accessor getter) {
    return (Builders.isImmutables(target) && getter.name() != null)
        || (owner.dialect.version() == Version.TWO && resolver.isRefillable(getter.type(resolver)));
  }

  private void add(Group group, Accessor accessor, Struct.Role role) {
    boolean byPairs = role == Struct.Role.OTHERS && accessor.kind() == Accessor.Kind.SETTER;
    Property property =
        propertyOf(group, byPairs ? mapOf(accessor.method()) : accessor.type(resolver));
    List<String> names = new ArrayList<>(List.of(owner.wireName(group, property.declarations())));
    group
        .marks(false)
        .strings("JsonAlias", "value")
        .forEach(alias -> names.add(owner.dialect.prefix() + alias + owner.dialect.suffix()));
    Sink sink = new Sink(group, accessor, role, property, names);
    parameterFor(sink)
        .ifPresentOrElse(parameter -> parameter.names().addAll(names), () -> all.add(sink));
  }

  private Property propertyOf(Group group, JavaType type) {
    List<Accessor> field = group.field().stream().toList();
    List<Element> declarations =
        Stream.concat(field.stream().map(Accessor::element), group.declarations(false).stream())
            .distinct()
            .toList();
    Stream<Accessor> readers =
        onBuilder
            ? Stream.empty()
            : Stream.concat(group.of(Accessor.Kind.GETTER).stream(), field.stream());
    Inherited<?> getter =
        readers.flatMap(reader -> owner.reach(reader).stream()).findFirst().orElse(null);
    String id = group.implicit;
    while (all.stream().map(sink -> sink.property().name()).anyMatch(id::equals)) {
      id += "_";
    }
    return new Property(
        id, owner.struct.foreign(type), declarations, Property.Need.ESSENTIAL, getter);
  }

  /** Returns the parameter that sets a private field which Jackson would set under another name. */
  private Optional<Sink> parameterFor(Sink sink) {
    Inherited<?> field = sink.accessor().member();
    Inherited<ExecutableElement> creator = bean.making.byMembers;
    if (creator == null
        || sink.accessor().kind() != Accessor.Kind.FIELD
        || target.canReach(field)) {
      return Optional.empty();
    }
    int index = bean.making.namesOf(creator).indexOf(field.name());
    return index < 0
        ? Optional.empty()
        : of(bean.making.parameters.get(index)).filter(sink::isLike);
  }

  private JavaType mapOf(Inherited<ExecutableElement> anySetter) {
    JavaType content = target.parameterOf(anySetter, 1);
    JavaType boxed =
        content.name().isPrimitive()
            ? resolver.of(context.elements.getTypeElement(content.name().box().toString()))
            : content;
    return JavaType.declared(
        context.elements.getTypeElement("java.util.Map"),
        List.of(target.parameterOf(anySetter, 0), boxed),
        false);
  }

  /**
   * Returns the names that reach no any-setter or unwrapped member, after reporting what cannot
   * stand beside those.
   */
  List<String> ignored() {
    if (all.stream().allMatch(sink -> sink.role() == Struct.Role.NAMED)) {
      return List.of();
    }
    NameFilter filter = NameFilter.of(bean.accessors.marks, owner.dialect.use());
    if (filter.only() != null) {
      owner.refuse(
          "@JsonIncludeProperties stands beside @JsonAnySetter or @JsonUnwrapped", "Keep one");
    }
    Set<String> ignored = new TreeSet<>(filter.unread());
    ignored.addAll(
        owner.dialect.version() == Version.THREE || !collectsOthers() ? bean.unread : Set.of());
    for (Group group : bean.properties.values()) {
      if (group.any(accessor -> owner.isFiltered(bean, group, accessor))) {
        ignored.add(group.name);
      } else if (collectsOthers()
          && bean.unread.contains(group.name)
          && group.of(Accessor.Kind.GETTER).stream().anyMatch(this::standsInForSetter)) {
        owner.refuse(
            "beside @JsonAnySetter, Jackson would let a caller add to the read-only '"
                + group.name
                + "'",
            "Name it in @JsonIgnoreProperties(allowGetters = true) instead");
      }
    }
    return List.copyOf(ignored);
  }
}
