package dev.splatrpc.processor.read.jackson;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toSet;

import dev.splatrpc.processor.read.classes.Anatomy;
import dev.splatrpc.processor.read.classes.Backing;
import dev.splatrpc.processor.read.classes.Inherited;
import dev.splatrpc.processor.read.classes.Property;
import dev.splatrpc.processor.read.compiler.Annotated;
import dev.splatrpc.processor.read.compiler.Compilation;
import dev.splatrpc.processor.read.compiler.Context;
import dev.splatrpc.processor.read.types.Hints;
import dev.splatrpc.processor.read.types.TypeReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import org.jspecify.annotations.Nullable;

/**
 * Jackson's hints about one class. Where several accessors could stand for a member, any may hide
 * it.
 */
final class ClassHints implements Hints.OfClass {
  private static final String[] SHAPING = {
    "JsonFormat", "JsonUnwrapped", "JsonTypeInfo", "JsonRawValue", "JsonInclude"
  };

  private final Context context;
  private final Accessors accessors;
  private final CreatorResolver making;
  private final Backing backing;
  private final Marks marks;
  private final Hiding hiding;
  private final List<TypeElement> writtenAs;

  /** The hints about the builder that Jackson would read through, if the class names one. */
  private final Optional<ClassHints> builder;

  ClassHints(TypeReader reader, Anatomy anatomy, Marks use) {
    this(reader, anatomy, use, null);
  }

  private ClassHints(TypeReader reader, Anatomy anatomy, Marks use, @Nullable Marks built) {
    context = reader.context;
    marks = Marks.ofType(anatomy.element);
    String prefix = built == null ? "set" : Accessors.builderPrefix(built, marks);
    accessors = new Accessors(context, Version.TWO, anatomy, marks, true, prefix);
    making = new CreatorResolver(context, accessors, true);
    backing = new Backing(context, anatomy);
    hiding = new Hiding(accessors, use);
    writtenAs =
        Stream.of(use, marks)
            .flatMap(some -> some.standIns("Serialize").stream())
            .filter(parent -> context.isSubtype(anatomy.element, parent))
            .toList();
    builder =
        marks
            .type("JsonDeserialize", "builder")
            .filter(named -> built == null)
            .map(named -> new Anatomy(reader.resolver, reader.resolver.of(named), false))
            .map(named -> new ClassHints(reader, named, Marks.NONE, marks));
  }

  private List<Group> groupsOf(Property property) {
    return accessors.groups.values().stream().filter(group -> standsFor(group, property)).toList();
  }

  private boolean standsFor(Group group, Property property) {
    if (group.any(accessor -> property.declarations().contains(accessor.element()))) {
      return true;
    }
    // Two fields of one class may have names that differ only in case.
    boolean another =
        group.field().isPresent()
            && accessors.anatomy.fields.stream()
                .anyMatch(field -> property.declarations().contains(field.element()));
    return !another && property.isCalled(group.implicit);
  }

  private Marks marksOf(Property property) {
    List<Annotated> all = new ArrayList<>();
    groupsOf(property).forEach(group -> all.addAll(group.marks(true).all()));
    all.addAll(Marks.of(property.declarations()).all());
    return new Marks(all);
  }

  @Override
  public boolean hidesWritten(Property property) {
    return isUnwritten(property) && !travelsAsFields(property, this::isUnwritten);
  }

  /** Jackson may take a field such as {@code mName} itself, where it ignores its accessors. */
  private boolean travelsAsFields(Property property, Predicate<Property> isHidden) {
    List<Property> fields = backing.fieldsOf(property);
    return !fields.isEmpty()
        && fields.stream().allMatch(field -> isVisible(field) && !isHidden.test(field));
  }

  private boolean isVisible(Property field) {
    return groupsOf(field).stream().anyMatch(group -> group.any(Hiding::isShown));
  }

  private boolean isUnwritten(Property property) {
    return hides(property, true)
        || writtenAs.stream().anyMatch(parent -> !isDeclaredBy(parent, property));
  }

  private boolean isDeclaredBy(TypeElement parent, Property property) {
    return groupsOf(property).stream()
        .flatMap(group -> group.declarations(true).stream())
        .anyMatch(declaration -> context.isSubtype(parent, Compilation.owner(declaration)));
  }

  @Override
  public boolean hidesRead(Property property) {
    return isUnread(property) && !travelsAsFields(property, this::isUnread);
  }

  private boolean isUnread(Property property) {
    return hides(property, false)
        || builder
            .filter(hints -> !hints.groupsOf(property).isEmpty() && hints.hidesRead(property))
            .isPresent();
  }

  private boolean hides(Property property, boolean writing) {
    // The map behind an any-getter is ignored only so that it does not appear twice.
    if (accessors.anyGetters.stream()
        .anyMatch(getter -> property.declarations().contains(getter.element()))) {
      return false;
    }
    List<Group> groups = groupsOf(property);
    List<String> names =
        Stream.concat(groups.stream().flatMap(this::namesOf), Stream.of(property.name())).toList();
    return hiding.hides(groups, names, property.type(), marksOf(property), writing);
  }

  @Override
  public Optional<String> name(Property property) {
    return Optional.empty();
  }

  /** Returns what Jackson calls a property. */
  private Stream<String> namesOf(Group group) {
    String read = requireNonNullElse(Accessor.nameIn(group.marks(false), false), "");
    List<String> explicit =
        Stream.concat(group.explicitNames().stream(), Stream.of(read))
            .filter(name -> !name.isEmpty())
            .toList();
    return explicit.isEmpty()
        ? Stream.of(Naming.ofProperties(marks).orElse(name -> name).apply(group.implicit))
        : explicit.stream();
  }

  @Override
  public List<String> aliases(Property property) {
    Marks own = marksOf(property);
    List<String> names = new ArrayList<>();
    if (property.declarations().get(0).getKind() == ElementKind.ENUM_CONSTANT) {
      names.add(
          own.string(
              "JsonProperty",
              "value",
              Naming.ofConstants(marks).orElse(name -> name).apply(property.name())));
    } else if (!own.all().isEmpty() || marks.has("JsonNaming")) {
      groupsOf(property).stream().flatMap(this::namesOf).forEach(names::add);
    }
    names.addAll(own.strings("JsonAlias", "value"));
    builder.ifPresent(hints -> names.addAll(hints.aliases(property)));
    backing.twinOf(property).ifPresent(field -> names.addAll(aliases(field)));
    return names;
  }

  @Override
  public Optional<Annotated> serializer(Property property) {
    return serializerIn(marksOf(property)).or(() -> usurper(property));
  }

  /**
   * Returns the annotation of another getter that takes a property's name, as one that masks it
   * does.
   */
  private Optional<Annotated> usurper(Property property) {
    List<Group> own = groupsOf(property);
    List<String> names = own.stream().flatMap(this::namesOf).toList();
    return accessors.groups.values().stream()
        .filter(group -> !own.contains(group))
        .flatMap(group -> group.of(Accessor.Kind.GETTER).stream())
        .filter(getter -> names.contains(getter.name()))
        .flatMap(getter -> getter.marks().any("JsonGetter", "JsonProperty").stream())
        .findFirst();
  }

  @Override
  public Optional<Annotated> serializer() {
    boolean isEnum = accessors.anatomy.element.getKind() == ElementKind.ENUM;
    return serializerIn(marks)
        .or(() -> isEnum ? Optional.empty() : markOf(accessors.values, "JsonValue"));
  }

  private static Optional<Annotated> markOf(List<Accessor> bearers, String name) {
    return bearers.stream().findFirst().flatMap(bearer -> bearer.marks().get(name));
  }

  private static Optional<Annotated> serializerIn(Marks marks) {
    return marks
        .stating("JsonSerialize", "(?i).*(using|converter)")
        .or(() -> marks.any("JsonView", "JsonApplyView", "JsonFilter", "JsonIdentityReference"))
        .or(() -> marks.stating("JsonInclude", "valueFilter|contentFilter"));
  }

  @Override
  public Optional<Annotated> subtypes() {
    return Marks.of(accessors.anatomy.element).get("JsonSubTypes");
  }

  @Override
  public Optional<Annotated> difference(Map<String, Property> ours) {
    return marks
        .any("JsonNaming", "EnumNaming", "JsonTypeInfo", "JsonInclude", "JsonFormat")
        .or(() -> markOf(accessors.values, "JsonValue"))
        .or(() -> markOf(accessors.anyGetters, "JsonAnyGetter"))
        .or(() -> markOf(accessors.anySetters, "JsonAnySetter"))
        .or(this::specialCreator)
        .or(
            () ->
                ours.entrySet().stream()
                    .flatMap(entry -> difference(entry.getKey(), entry.getValue()).stream())
                    .findFirst());
  }

  private Optional<Annotated> specialCreator() {
    Stream<Inherited<ExecutableElement>> factory =
        Stream.ofNullable(making.byMembers).filter(creator -> creator.has(Modifier.STATIC));
    return Marks.of(
            Stream.concat(making.delegating.stream(), factory).map(Inherited::element).toList())
        .get("JsonCreator");
  }

  private Optional<Annotated> difference(String ourName, Property property) {
    Marks own = marksOf(property);
    Optional<Annotated> naming = own.any("JsonProperty", "JsonGetter");
    return own.any(SHAPING)
        .or(() -> naming.filter(mark -> !List.of("", ourName).contains(mark.string("value", ""))));
  }

  @Override
  public List<Inherited<?>> unmatched(List<Property> ours) {
    Set<String> names =
        ours.stream()
            .flatMap(
                property -> Stream.concat(Stream.of(property.name()), aliases(property).stream()))
            .collect(toSet());
    List<Accessor.Kind> kinds =
        List.of(Accessor.Kind.GETTER, Accessor.Kind.FIELD, Accessor.Kind.SETTER);
    return accessors.groups.values().stream()
        .filter(group -> group.marks(true).has("JsonProperty", "JsonGetter", "JsonSetter"))
        .filter(group -> ours.stream().noneMatch(property -> standsFor(group, property)))
        .filter(group -> namesOf(group).noneMatch(names::contains))
        .flatMap(group -> kinds.stream().flatMap(kind -> group.of(kind).stream()).limit(1))
        .<Inherited<?>>map(Accessor::member)
        .toList();
  }
}
