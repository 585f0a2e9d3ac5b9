package dev.splatrpc.processor.read.jackson;

import dev.splatrpc.processor.model.Definition;
import dev.splatrpc.processor.model.Doc;
import dev.splatrpc.processor.model.Struct;
import dev.splatrpc.processor.model.WireType;
import dev.splatrpc.processor.read.classes.Anatomy;
import dev.splatrpc.processor.read.classes.Inherited;
import dev.splatrpc.processor.read.classes.JavaType;
import dev.splatrpc.processor.read.compiler.Annotated;
import dev.splatrpc.processor.read.compiler.Context;
import dev.splatrpc.processor.read.creators.Builders;
import dev.splatrpc.processor.read.types.Hints;
import dev.splatrpc.processor.read.types.SealedTypes;
import dev.splatrpc.processor.read.types.StructBuilder;
import dev.splatrpc.processor.read.types.Trail;
import dev.splatrpc.processor.read.types.TypeReader;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import javax.lang.model.element.Element;

/** Reads one record or class as Jackson does, and holds what its two directions share. */
final class JacksonStruct {
  final JacksonDialect dialect;
  final TypeReader reader;
  final Anatomy anatomy;
  final Marks marks;
  final StructBuilder struct;
  final Hints.OfClass other;

  /** The way here, which ends at the class if that can be edited. */
  final Trail trail;

  private final Context context;

  JacksonStruct(JacksonDialect dialect, JavaType type, Trail trail) {
    this.dialect = dialect;
    reader = dialect.reader();
    context = reader.context;
    anatomy = new Anatomy(reader.resolver, type, true);
    this.trail = trail.at(context, anatomy.element);
    marks = Marks.ofType(anatomy.element);
    Doc doc = context.docOf(anatomy.element);
    String description = marks.string("JsonClassDescription", "value", doc.description());
    struct = new StructBuilder(reader, anatomy, this.trail, doc.with(description));
    other = dialect.other().of(anatomy, List.of());
  }

  Bean bean(boolean writing) {
    return dialect.bean(anatomy, marks, writing, "set");
  }

  Optional<? extends Definition> read() {
    Bean written = bean(true);
    Bean read = bean(false);
    boolean built =
        marks.type("JsonDeserialize", "builder").isPresent() || Builders.isImmutables(anatomy);
    if (!isSound(written) || !isSound(read)) {
      return Optional.empty();
    } else if (!written.accessors.values.isEmpty()
        || (!read.making.delegating.isEmpty() && !built)) {
      return new JacksonValues(this, written, read).read();
    } else if (anatomy.isAbstract()
        ? !built && read.making.byMembers == null
        : hasUntaggedSubclasses()) {
      return abstractType();
    } else if (!isBean()) {
      return Optional.empty();
    }
    boolean prototype = new JacksonOutputs(this, written).addAll();
    struct.subclasses = Struct.Subclasses.AS_JACKSON;
    return new JacksonInputs(this, read).read(prototype);
  }

  Optional<Struct> readWritten() {
    Bean written = bean(true);
    if (!isSound(written) || !isBean()) {
      return Optional.empty();
    } else if (!written.accessors.values.isEmpty() || new JacksonOutputs(this, written).addAll()) {
      return refuse("a stand-in class has @JsonValue or NON_DEFAULT", "Declare that class itself");
    }
    return Optional.of(struct.build(null, List.of()));
  }

  private boolean hasUntaggedSubclasses() {
    return SealedTypes.subtypesOf(context, anatomy.element).isPresent()
        && marks.get("JsonTypeInfo").or(() -> dialect.use().get("JsonTypeInfo")).isEmpty();
  }

  private Optional<? extends Definition> abstractType() {
    boolean ours =
        SealedTypes.subtypesOf(context, anatomy.element).stream()
            .flatMap(List::stream)
            .anyMatch(subtype -> Annotated.of(subtype, "RpcName").isPresent());
    return ours
        ? new SealedTypes(reader, anatomy.type, trail).read(dialect)
        : refuse(
            anatomy.type.display()
                + (anatomy.isAbstract() ? " is abstract" : " has subclasses")
                + ", and nothing says which class to make",
            "Add @JsonTypeInfo and @JsonSubTypes, or @JsonDeserialize(as = …)");
  }

  /**
   * Returns whether the annotations of a class or a builder can be followed, after reporting it if
   * not.
   */
  boolean isSound(Bean bean) {
    Marks own = bean.accessors.marks;
    String conflict =
        bean.conflict != null || bean.accessors.writing ? bean.conflict : bean.making.conflict;
    Optional<String> refused = Audit.refused(own, null).or(() -> unsupported(own));
    refused.ifPresent(
        what ->
            dialect.refuseAnnotation(trail, what + " on " + bean.accessors.anatomy.type.display()));
    if (refused.isEmpty() && conflict != null) {
      refuse(
          "Jackson cannot use " + bean.accessors.anatomy.type.display() + ", as " + conflict,
          "Settle that with @JsonProperty or @JsonCreator");
    }
    return refused.isEmpty() && conflict == null;
  }

  /** Returns what is honoured elsewhere, and not on a class with these annotations. */
  private Optional<String> unsupported(Marks own) {
    if (Naming.ofProperties(own).isEmpty()) {
      return Optional.of("@JsonNaming with a strategy of your own");
    }
    return Stream.of(own, dialect.use())
        .filter(some -> some.string("JsonFormat", "shape", "").equals("ARRAY"))
        .findFirst()
        .map(some -> "@JsonFormat(shape = ARRAY)");
  }

  private boolean isBean() {
    boolean container =
        reader.resolver.isRefillable(anatomy.type)
            || Stream.of(
                    "java.util.Map.Entry",
                    "com.fasterxml.jackson.databind.JsonSerializable",
                    "tools.jackson.databind.JacksonSerializable")
                .anyMatch(parent -> reader.resolver.isBelow(anatomy.type, parent));
    if (container) {
      refuse(
          "Jackson writes " + anatomy.type.display() + " by its own methods, not by its members",
          "Hold the content in a member");
    }
    return !container && struct.standsAlone(false);
  }

  <T> Optional<T> refuse(String found, String edit) {
    dialect.refuse(trail, found, edit);
    return Optional.empty();
  }

  /** Returns whether a property is kept off the wire by its name, its type or its role. */
  boolean isFiltered(Bean bean, Group group, Accessor accessor) {
    boolean writing = bean.accessors.writing;
    NameFilter own = NameFilter.of(bean.accessors.marks);
    // Jackson 3 also knows a record's component by its Java name.
    boolean byJavaName =
        dialect.version() == Version.THREE
            && anatomy.isRecord()
            && !(writing && group.explicitNames().isEmpty());
    return (byJavaName && (writing ? own.unwritten() : own.unread()).contains(group.implicit))
        || new Hiding(bean.accessors, dialect.use())
            .isFiltered(
                List.of(group.name), accessor.type(reader.resolver), group.marks(writing), writing);
  }

  /** Returns the one accessor of a kind that Jackson would use, after reporting any rivals. */
  Optional<Accessor> sole(Bean bean, Group group, Accessor.Kind kind) {
    List<Accessor> best = group.best(kind, bean.accessors.anatomy.hierarchy);
    if (best.size() > 1) {
      dialect.refuse(
          trailTo(group, best.get(0)),
          "'" + group.name + "' has more than one " + kind.name().toLowerCase(Locale.ROOT),
          "Mark the one to use with @JsonProperty");
    }
    return best.stream().findFirst();
  }

  /** Points at the field, if there is one, because an accessor may be generated. */
  Trail trailTo(Group group, Accessor accessor) {
    return struct.trailTo(group.implicit, group.field().orElse(accessor).element());
  }

  /**
   * Returns what reads an accessor's value: itself, or a getter in place of a field that is out of
   * reach.
   */
  Optional<Inherited<?>> reach(Accessor accessor) {
    return anatomy.canReach(accessor.member())
        ? Optional.of(accessor.member())
        : anatomy.standInFor(accessor.member()).map(getter -> getter);
  }

  String wireName(Group group, List<Element> declarations) {
    return dialect.prefix()
        + context.wireName(declarations, group.implicit, group.name)
        + dialect.suffix();
  }

  /** Reads the type of a member, and checks its annotations. */
  WireType typeOf(JavaType type, Marks own, List<Element> declarations, Trail toMember) {
    Optional<Annotated> unwrapped = own.get("JsonUnwrapped").filter(mark -> mark.isOn("enabled"));
    String prefix = unwrapped.map(mark -> dialect.prefix() + mark.string("prefix", "")).orElse("");
    String suffix = unwrapped.map(mark -> mark.string("suffix", "") + dialect.suffix()).orElse("");
    if (prefix.length() + suffix.length() > JacksonUnwrapping.LONGEST_AFFIXES) {
      return dialect.refuse(toMember, "@JsonUnwrapped leads back to itself", "Remove it");
    }
    WireType wire =
        reader.read(
            type, TypeReader.Place.MEMBER, toMember, declarations, dialect.at(own, prefix, suffix));
    if (wire.equals(TypeReader.REPORTED) || reader.isHandwritten(wire)) {
      return wire;
    }
    return Audit.refused(own, wire)
        .map(what -> dialect.refuseAnnotation(toMember, what))
        .orElse(wire);
  }

  static Struct.Role roleOf(Marks own) {
    return own.isOn("JsonUnwrapped", "enabled") ? Struct.Role.UNWRAPPED : Struct.Role.NAMED;
  }

  String docOf(Group group, Marks own, List<Element> declarations) {
    return own.string(
        "JsonPropertyDescription", "value", struct.docOf(group.implicit, declarations));
  }
}
