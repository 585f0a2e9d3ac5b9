package dev.splatrpc.processor.read.splat;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.splatrpc.processor.model.Handle;
import dev.splatrpc.processor.model.Struct;
import dev.splatrpc.processor.model.WireType;
import dev.splatrpc.processor.read.classes.Anatomy;
import dev.splatrpc.processor.read.classes.Backing;
import dev.splatrpc.processor.read.classes.Inherited;
import dev.splatrpc.processor.read.classes.JavaType;
import dev.splatrpc.processor.read.classes.Kotlin;
import dev.splatrpc.processor.read.classes.Property;
import dev.splatrpc.processor.read.compiler.Annotated;
import dev.splatrpc.processor.read.compiler.Context;
import dev.splatrpc.processor.read.creators.Creators;
import dev.splatrpc.processor.read.creators.Way;
import dev.splatrpc.processor.read.types.Advice;
import dev.splatrpc.processor.read.types.StructBuilder;
import dev.splatrpc.processor.read.types.Trail;
import dev.splatrpc.processor.read.types.TypeReader;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.VariableElement;
import org.jspecify.annotations.Nullable;

/** Reads one record, class or exception by our own rules. */
final class SplatStruct {
  private static final String MARKED = "A member that @JsonProperty marks must travel";
  private static final String READABLE = "All the state of a class must be readable";

  private final TypeReader reader;
  private final Context context;
  private final Anatomy anatomy;
  private final Hinted hinted;

  private final boolean error;
  private final StructBuilder struct;

  SplatStruct(TypeReader reader, Anatomy anatomy, Hinted hinted, Trail trail, boolean error) {
    this.reader = reader;
    this.anatomy = anatomy;
    this.hinted = hinted;

    this.error = error;
    context = reader.context;
    struct = new StructBuilder(reader, anatomy, trail, context.docOf(anatomy.element));
  }

  Optional<Struct> read() {
    if (!struct.standsAlone(error)) {
      return Optional.empty();
    }
    Slots slots = new Slots(reader, anatomy, hinted, error);
    Creators creators =
        new Creators(
            reader.resolver,
            anatomy,
            slots.byName.values().stream().map(Slots.Slot::property).toList(),
            error ? Creators.Purpose.ERROR : Creators.Purpose.VALUE);
    Optional<Way> way = creators.find();
    if (!isAllRead(slots, way) || way.isEmpty()) {
      if (slots.unreadable.isEmpty()) {
        struct.explain(creators);
      }
      hinted.advise(Map.of());
      return Optional.empty();
    }
    hinted.unmatched(travelling(slots, way.get())).forEach(member -> addAnnotated(slots, member));
    List<Property> travelling = travelling(slots, way.get());
    slots.byName.values().forEach(slot -> warnOfUnusedDefault(slot.property()));
    Map<String, List<String>> names = hinted.namesOf(travelling);
    for (Property property : travelling) {
      add(
          property,
          requireNonNull(slots.byName.get(property.name())).written(),
          requireNonNull(names.get(property.name())),
          way.get());
    }
    return Optional.of(struct.build(way.get().creator().get(), List.of()));
  }

  /** Returns the members that can be set, and those that are only written. */
  private static List<Property> travelling(Slots slots, Way way) {
    return slots.byName.values().stream()
        .filter(
            slot ->
                way.covered().containsKey(slot.property().name())
                    || (slot.property().need() == Property.Need.NEVER && slot.written() != null))
        .map(slot -> way.covered().getOrDefault(slot.property().name(), slot.property()))
        .toList();
  }

  /** Sends a computed value or a constant that its author has marked as a member. */
  private void addAnnotated(Slots slots, Inherited<?> member) {
    boolean setter =
        member.element() instanceof ExecutableElement method && !method.getParameters().isEmpty();
    JavaType type = anatomy.typeOf(member);
    String name =
        requireNonNullElse(
            member.element().getKind().isField() ? null : Anatomy.beanName(member), member.name());
    Inherited<?> getter =
        anatomy.canReach(member) ? member : anatomy.standInFor(member).orElse(null);
    Property property =
        new Property(name, type, List.of(member.element()), Property.Need.NEVER, getter);
    if (setter ? !hinted.advising || hinted.hidesRead(property) : hinted.hidesWritten(property)) {
      return;
    }
    if (setter || getter == null) {
      String found =
          "'" + name + (setter ? "' is a setter with no getter" : "' has no visible getter");
      String edit =
          setter
              ? "Add a getter, or state the service's mapping"
              : "Add one, or mark it @JsonIgnore";
      reader.reject(
          struct.trailTo(name, member.element()),
          MARKED,
          found,
          Advice.about(context, member.owner(), edit));
    } else {
      slots.byName.put(name, new Slots.Slot(property, type));
    }
  }

  /** Reports the fields that no getter stands for, not even one under another name. */
  private boolean isAllRead(Slots slots, Optional<Way> way) {
    Set<String> set = way.map(found -> found.covered().keySet()).orElse(Set.of());
    List<Element> renamed =
        slots.byName.values().stream()
            .map(Slots.Slot::property)
            .filter(
                each ->
                    set.contains(each.name())
                        || (way.isPresent() && each.need() == Property.Need.NEVER))
            .map(property -> property.declarations().get(0))
            .filter(getter -> !getter.getKind().isField())
            .toList();
    Backing backing = new Backing(context, anatomy);
    boolean enough = slots.unreadable.size() <= renamed.size();
    for (Inherited<VariableElement> field : slots.unreadable) {
      String found = "the field '" + field.name() + "' has no visible getter";
      String fix =
          Advice.about(
              context,
              field.owner(),
              Kotlin.isKotlin(context, field.element())
                  ? "Make the property public and not of a value class, or mark it @Transient"
                  : "Add one, or mark the field transient");
      if (!enough) {
        reader.reject(struct.trailTo(field.name(), field.element()), READABLE, found, fix);
        if (!context.compilation.isSource(field.element())) {
          break;
        }
      } else if (renamed.stream()
              .noneMatch(getter -> backing.mayRead((ExecutableElement) getter, field))
          && !context.hasErrors()) {
        context.warn(
            new Annotated(field.element(), null), READABLE, found + ", so it is not sent", fix);
      }
    }
    return enough;
  }

  private void warnOfUnusedDefault(Property property) {
    Annotated fallback = Annotated.find(property.declarations(), Annotated.PACKAGE + "Default");
    if (fallback.isPresent() && property.need() == Property.Need.NEVER) {
      context.warn(
          fallback,
          "Only a member that is read takes a @Default",
          "'" + property.name() + "' is not read",
          "Give it that value in an initializer or a constructor");
    }
  }

  private void add(Property property, @Nullable JavaType written, List<String> names, Way way) {
    List<Element> declarations = property.declarations();
    Trail toMember = struct.trailTo(property.name(), declarations.get(0));
    String doc = struct.docOf(property.name(), declarations);
    boolean leftOutIfUnset = false;
    if (property.need() != Property.Need.NEVER) {
      WireType wire = reader.read(property.type(), TypeReader.Place.MEMBER, toMember, declarations);
      Struct.Missing missing = missing(property, wire, way, written != null);
      leftOutIfUnset = wire.isOmittable() && missing.equals(Struct.Missing.filled(null));
      struct.addInput(property, Struct.Role.NAMED, names, wire, missing, Struct.OnNull.NULL, doc);
    }
    if (written != null) {
      Function<JavaType, WireType> reading =
          type -> reader.read(type, TypeReader.Place.MEMBER, toMember, declarations);
      // A getter that widens a collection would escape, or meet, a codec of the user's.
      boolean direct =
          !written.is("java.util.Optional")
              && !written.name().equals(property.type().name())
              && Stream.of(property.type(), written)
                  .anyMatch(type -> reading.apply(type).nonNull() instanceof WireType.Named);
      WireType wire = reading.apply(direct ? property.type() : written);
      Handle getter = direct ? struct.sourceOf(property) : struct.getterOf(property);
      leftOutIfUnset |= property.need() == Property.Need.NEVER && wire.isOmittable();
      if (!reader.isHandwritten(wire)) {
        hinted.refuseSerializer(property);
      }
      Struct.Omission omission = leftOutIfUnset ? Struct.Omission.UNSET : Struct.Omission.NEVER;
      struct.addOutput(
          property, Struct.Role.NAMED, names, wire, requireNonNull(getter), omission, doc);
    }
  }

  private Struct.Missing missing(Property property, WireType wire, Way way, boolean written) {
    String json = struct.defaultOf(property.name(), property.declarations(), property.type(), wire);
    Way.Unset unset = way.unset(property);
    boolean preset = unset == Way.Unset.DEFAULT;
    if (json != null || wire.is(WireType.Wrapped.Kind.ARG) || (wire.isOmittable() && !preset)) {
      return Struct.Missing.filled(json);
    } else if (wire.isOmittable() || wire instanceof WireType.OrNull) {
      return unset == Way.Unset.IMPOSSIBLE
          ? Struct.Missing.filled(null)
          : struct.leftTo(way, property);
    } else if ((preset && (wire.java().isPrimitive() || property.getter() == null))
        || (unset != Way.Unset.IMPOSSIBLE && isDerived(property))) {
      return struct.leftTo(way, property);
    } else if (!written
        && !(unset == Way.Unset.IMPOSSIBLE
            && Kotlin.forbidsNull(context, anatomy, property.type()))) {
      // Our own writer leaves it out, so our own reader cannot ask for it.
      return struct.leftTo(way, property);
    }
    return unset == Way.Unset.IMPOSSIBLE || !(preset || showsDefault(property))
        ? Struct.Missing.REFUSED
        : new Struct.Missing(Struct.Absence.PROBED, !preset, null, struct.sourceOf(property));
  }

  /**
   * Returns whether a getter and a setter have no field of their own, and so only convert other
   * members.
   */
  private boolean isDerived(Property property) {
    return !property.declarations().get(0).getKind().isField()
        && property.need() == Property.Need.OPTIONAL
        && new Backing(context, anatomy).fieldsOf(property).isEmpty();
  }

  /** A getter that computes its result cannot show whether a member was given a value. */
  private boolean showsDefault(Property property) {
    Inherited<?> source = anatomy.sourceOf(property);
    return source != null
        && !(source.element() instanceof ExecutableElement getter
            && !context.bodyOf(getter).plain());
  }
}
