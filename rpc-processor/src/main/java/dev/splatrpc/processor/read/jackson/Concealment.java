package dev.splatrpc.processor.read.jackson;

import dev.splatrpc.processor.read.Anatomy;
import dev.splatrpc.processor.read.Annotated;
import dev.splatrpc.processor.read.Compilation;
import dev.splatrpc.processor.read.Hints;
import dev.splatrpc.processor.read.JavaType;
import dev.splatrpc.processor.read.Property;
import dev.splatrpc.processor.read.TypeReader;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;

/**
 * Jackson's hints about one class. Where several accessors could stand for a member, any may hide
 * it.
 */
final class Concealment implements Hints.OfClass {
  private static final String[] SHAPING = {
    "JsonFormat", "JsonUnwrapped", "JsonTypeInfo", "JsonRawValue", "JsonInclude"
  };

  private final TypeReader reader;
  private final Accessors accessors;
  private final Making making;
  private final Marks marks;
  private final NameFilter filter;
  private final List<TypeElement> writtenAs;

  Concealment(TypeReader reader, Anatomy anatomy, Marks use) {
    this.reader = reader;
    accessors = new Accessors(reader.context, Version.TWO, anatomy, true, "set");
    making = new Making(reader.context, accessors, true);
    marks = accessors.marks;
    filter = NameFilter.of(marks, use);
    writtenAs =
        Stream.concat(use.standIns("Serialize").stream(), marks.standIns("Serialize").stream())
            .filter(parent -> reader.context.isSubtype(anatomy.element, parent))
            .toList();
  }

  private Stream<Group> groupsOf(Property property) {
    return accessors.groups.values().stream()
        .filter(
            group ->
                (property.isCalled(group.implicit) && !isAnother(group, property))
                    || group.any(accessor -> property.declarations().contains(accessor.element())));
  }

  /** Two fields may have names that differ only in case. */
  private static boolean isAnother(Group group, Property property) {
    return group.has(Accessor.Kind.FIELD)
        && property.declarations().stream()
            .anyMatch(declaration -> declaration.getKind().isField());
  }

  private Marks marksOf(Property property) {
    return new Marks(
        Stream.concat(
                groupsOf(property).map(group -> group.marks(true)),
                Stream.of(Marks.of(property.declarations())))
            .flatMap(some -> some.all().stream())
            .toList());
  }

  @Override
  public boolean hidesWritten(Property property) {
    boolean outsideParent =
        writtenAs.stream()
            .anyMatch(
                parent ->
                    groupsOf(property)
                        .flatMap(group -> group.declarations(true).stream())
                        .noneMatch(
                            declaration ->
                                reader.context.isSubtype(parent, Compilation.owner(declaration))));
    return outsideParent
        || hides(property, true)
        || groupsOf(property).anyMatch(group -> group.access(true).equals("WRITE_ONLY"));
  }

  @Override
  public boolean hidesRead(Property property) {
    return hides(property, false)
        || groupsOf(property).anyMatch(group -> group.access(false).equals("READ_ONLY"))
        || marksOf(property).string("JacksonInject", "useInput", "").equals("FALSE");
  }

  private boolean hides(Property property, boolean writing) {
    List<Group> groups = groupsOf(property).toList();
    List<String> names =
        Stream.concat(aliases(property, false), Stream.of(property.name())).toList();
    Predicate<Accessor> serves =
        writing
            ? accessor ->
                accessor.visible()
                    && List.of(Accessor.Kind.GETTER, Accessor.Kind.FIELD).contains(accessor.kind())
            : Group::isMutator;
    boolean detects =
        marks.get("JsonAutoDetect").stream()
            .flatMap(mark -> mark.attributes().stream())
            .anyMatch(attribute -> attribute.matches("(field|getter|isGetter)Visibility"));
    return names.stream().anyMatch((writing ? filter.unwritten() : filter.unread())::contains)
        || (filter.only() != null && Collections.disjoint(names, filter.only()))
        || isIgnoredType(property.type())
        || marksOf(property).get("JsonBackReference").isPresent()
        || (groups.isEmpty() && Marks.of(property.declarations()).isOn("JsonIgnore", "value"))
        || (detects
            && groups.stream().noneMatch(group -> group.any(writing ? serves : Accessor::visible)))
        || groups.stream()
            .anyMatch(
                group ->
                    group.any(Accessor::isIgnored)
                        && ((accessors.anatomy.isRecord() && !writing)
                            || !group.any(Accessor::isWanted)
                            || !group.any(serves.and(accessor -> !accessor.isIgnored()))));
  }

  static boolean isIgnoredType(JavaType type) {
    return type.element() != null && Marks.ofType(type.element()).isOn("JsonIgnoreType", "value");
  }

  @Override
  public Optional<String> name(Property property) {
    return Optional.empty();
  }

  @Override
  public List<String> aliases(Property property) {
    return aliases(property, true).toList();
  }

  private Stream<String> aliases(Property property, boolean forReading) {
    Marks own = marksOf(property);
    Stream<String> names;
    if (property.declarations().get(0).getKind() == ElementKind.ENUM_CONSTANT) {
      names =
          Stream.of(
              own.string(
                  "JsonProperty",
                  "value",
                  Naming.ofConstants(marks).orElse(name -> name).apply(property.name())));
    } else {
      UnaryOperator<String> naming = Naming.ofProperties(marks).orElse(name -> name);
      // With no annotation there is nothing to follow, and our own name is the only one.
      boolean annotated =
          !forReading || !own.all().isEmpty() || marks.get("JsonNaming").isPresent();
      names =
          groupsOf(property)
              .flatMap(
                  group ->
                      !group.explicitNames().isEmpty()
                          ? group.explicitNames().stream()
                          : annotated ? Stream.of(naming.apply(group.implicit)) : Stream.empty());
      names =
          Stream.concat(
              names,
              groupsOf(property)
                  .flatMap(group -> Stream.ofNullable(Accessor.nameIn(group.marks(false), false)))
                  .filter(name -> !name.isEmpty()));
    }
    return forReading ? Stream.concat(names, own.strings("JsonAlias", "value").stream()) : names;
  }

  @Override
  public Optional<Annotated> serializer(Property property) {
    return serializerIn(marksOf(property));
  }

  @Override
  public Optional<Annotated> serializer() {
    boolean isEnum = accessors.anatomy.element.getKind() == ElementKind.ENUM;
    return serializerIn(marks)
        .or(
            () ->
                accessors.values.stream()
                    .filter(value -> !isEnum)
                    .flatMap(value -> value.marks().get("JsonValue").stream())
                    .findFirst());
  }

  private static Optional<Annotated> serializerIn(Marks marks) {
    return marks
        .get("JsonSerialize")
        .filter(
            mark ->
                mark.attributes().stream()
                    .anyMatch(attribute -> attribute.matches("(?i).*(using|converter)")))
        .or(() -> marks.any("JsonView", "JsonApplyView", "JsonFilter", "JsonIdentityReference"))
        .or(
            () ->
                marks
                    .get("JsonInclude")
                    .filter(mark -> mark.isSet("valueFilter") || mark.isSet("contentFilter")));
  }

  @Override
  public Optional<Annotated> difference(Map<String, Property> ours) {
    Stream<Optional<Annotated>> ofClass =
        Stream.of(
            marks.any("JsonNaming", "EnumNaming", "JsonTypeInfo", "JsonInclude", "JsonFormat"),
            Stream.of(accessors.values, accessors.anyGetters, accessors.anySetters)
                .flatMap(List::stream)
                .findFirst()
                .flatMap(
                    accessor ->
                        accessor.marks().any("JsonValue", "JsonAnyGetter", "JsonAnySetter")),
            Stream.concat(
                    making.delegating.stream(),
                    Stream.ofNullable(making.byMembers)
                        .filter(creator -> creator.has(Modifier.STATIC)))
                .findFirst()
                .flatMap(creator -> Marks.of(List.of(creator.element())).get("JsonCreator")));
    Stream<Optional<Annotated>> ofOurs =
        ours.entrySet().stream()
            .map(
                entry ->
                    marksOf(entry.getValue())
                        .any(SHAPING)
                        .or(
                            () ->
                                marksOf(entry.getValue())
                                    .any("JsonProperty", "JsonGetter")
                                    .filter(
                                        mark ->
                                            !List.of("", entry.getKey())
                                                .contains(mark.string("value", "")))));
    Stream<Optional<Annotated>> ofOthers =
        accessors.groups.values().stream()
            .filter(
                group ->
                    !group.any(Accessor::isIgnored)
                        && !filter.blocks(group.name, true)
                        && ours.values().stream()
                            .noneMatch(property -> groupsOf(property).anyMatch(group::equals)))
            .map(group -> group.marks(true).any("JsonProperty", "JsonGetter", "JsonSetter"));
    return Stream.of(ofClass, ofOurs, ofOthers)
        .flatMap(found -> found)
        .flatMap(Optional::stream)
        .findFirst();
  }
}
