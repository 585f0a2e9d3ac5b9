package dev.splatrpc.processor.read.jackson;

import dev.splatrpc.processor.model.Handle;
import dev.splatrpc.processor.model.Struct;
import dev.splatrpc.processor.model.WireType;
import dev.splatrpc.processor.read.classes.Inherited;
import dev.splatrpc.processor.read.classes.JavaType;
import dev.splatrpc.processor.read.classes.Property;
import dev.splatrpc.processor.read.types.Advice;
import dev.splatrpc.processor.read.types.Trail;
import dev.splatrpc.processor.read.types.TypeReader;
import java.util.List;
import java.util.Optional;
import javax.lang.model.element.Element;

/** Adds the members that Jackson would write. */
final class JacksonOutputs {
  private final JacksonStruct owner;
  private final Bean bean;
  private boolean needsPrototype;

  JacksonOutputs(JacksonStruct owner, Bean bean) {
    this.owner = owner;
    this.bean = bean;
  }

  /** Returns whether any member is compared with that of a new instance. */
  boolean addAll() {
    Optional<Accessor> any = bean.accessors.anyGetters.stream().findFirst();
    for (Group group : bean.properties.values()) {
      if (any.filter(group.live::contains).isEmpty()) {
        owner
            .sole(bean, group, Accessor.Kind.GETTER)
            .or(() -> owner.sole(bean, group, Accessor.Kind.FIELD))
            .filter(accessor -> !owner.isFiltered(bean, group, accessor))
            .ifPresent(accessor -> add(group, accessor, JacksonStruct.roleOf(group.marks(true))));
      }
    }
    any.ifPresent(
        accessor ->
            add(Group.of(accessor.member().name(), accessor), accessor, Struct.Role.OTHERS));
    return needsPrototype;
  }

  private void add(Group group, Accessor accessor, Struct.Role role) {
    Trail trail = owner.trailTo(group, accessor);
    Marks marks = group.marks(true);
    List<Element> declarations = group.declarations(true);
    JavaType type = owner.struct.foreign(accessor.type(owner.reader.resolver));
    Optional<Inherited<?>> getter = owner.reach(accessor);
    Property property =
        new Property(group.implicit, type, declarations, Property.Need.OPTIONAL, null);
    if (getter.isEmpty()) {
      owner.dialect.refuse(
          trail,
          "'" + accessor.member().name() + "' is out of reach, and no getter gives it as it is",
          "Add one, or make it package-private");
      return;
    } else if (group.field().isPresent() && owner.other.hidesWritten(property)) {
      owner.struct.disagree(
          trail, JacksonDialect.RULE, "Gson", "Add @JsonIgnore, or expose it to Gson too");
      return;
    }
    WireType wire = owner.typeOf(type, marks, declarations, trail);
    if (!owner.reader.isHandwritten(wire)) {
      marks
          .get("JsonView")
          .or(() -> owner.marks.get("JsonView"))
          .or(() -> owner.other.serializer(property))
          .ifPresent(
              found ->
                  Advice.refuseSerializer(owner.reader.context, found, "'" + group.implicit + "'"));
    }
    boolean optional = wire.is(WireType.Wrapped.Kind.OPTIONAL);
    if (role == Struct.Role.OTHERS
        && !(wire.nonNull() instanceof WireType.Dictionary)
        && !wire.equals(TypeReader.REPORTED)) {
      owner.dialect.refuse(trail, "@JsonAnyGetter gives no plain map", "Return a Map<String, V>");
    } else if (optional
        && Inclusion.of(marks.string("JsonInclude", "content", "")) == Struct.Omission.EMPTY) {
      owner.dialect.refuseAnnotation(trail, "@JsonInclude(content) on an Optional");
    }
    Struct.Omission omission =
        Inclusion.ofMember(
            marks, owner.marks, wire, owner.anatomy.defaultConstructor().isPresent());
    needsPrototype |= omission == Struct.Omission.DEFAULT && role == Struct.Role.NAMED;
    List<String> names = List.of(owner.wireName(group, declarations), group.name);
    Handle handle = owner.anatomy.handle(getter.get());
    String doc = owner.docOf(group, marks, declarations);
    owner.struct.addOutput(property, role, names, wire, handle, omission, doc);
  }
}
