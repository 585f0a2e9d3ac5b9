package dev.splatrpc.processor.read.gson;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.processor.model.Definition;
import dev.splatrpc.processor.model.Handle;
import dev.splatrpc.processor.model.Struct;
import dev.splatrpc.processor.model.WireType;
import dev.splatrpc.processor.read.classes.Anatomy;
import dev.splatrpc.processor.read.classes.Inherited;
import dev.splatrpc.processor.read.classes.JavaType;
import dev.splatrpc.processor.read.classes.Kotlin;
import dev.splatrpc.processor.read.classes.Property;
import dev.splatrpc.processor.read.compiler.Annotated;
import dev.splatrpc.processor.read.compiler.Context;
import dev.splatrpc.processor.read.creators.Way;
import dev.splatrpc.processor.read.types.Advice;
import dev.splatrpc.processor.read.types.Hints;
import dev.splatrpc.processor.read.types.StructBuilder;
import dev.splatrpc.processor.read.types.Trail;
import dev.splatrpc.processor.read.types.TypeReader;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.VariableElement;

/** Reads one record or class as Gson does: by its fields, which accessors stand in for. */
final class GsonStruct {
  private final GsonDialect dialect;
  private final TypeReader reader;
  private final Context context;
  private final Anatomy anatomy;

  private final StructBuilder struct;
  private final Hints.OfClass own;
  private final Hints.OfClass other;

  GsonStruct(GsonDialect dialect, Anatomy anatomy, Trail trail) {
    this.dialect = dialect;
    this.anatomy = anatomy;

    reader = dialect.reader();
    context = reader.context;
    struct = new StructBuilder(reader, anatomy, trail, context.docOf(anatomy.element));
    own = new GsonHints(reader).of(anatomy, List.of());
    other = dialect.other().of(anatomy, dialect.use());
  }

  Optional<Struct> read() {
    if (!struct.standsAlone(false)) {
      return Optional.empty();
    }
    List<Property> properties =
        anatomy.fields.stream()
            .filter(field -> !field.has(Modifier.TRANSIENT))
            .map(this::property)
            .toList();
    if (properties.stream().map(Property::name).distinct().count() < properties.size()) {
      struct.refuse(
          GsonDialect.RULE, anatomy.type.display() + " hides a field of its parent", "Rename one");
      return Optional.empty();
    }
    struct.subclasses = Struct.Subclasses.AS_GSON;
    Optional<Way> way = struct.rebuild(properties);
    way.ifPresent(
        found ->
            properties.forEach(
                property -> add(found.covered().getOrDefault(property.name(), property), found)));
    return way.map(found -> struct.build(found.creator().get(), List.of()));
  }

  private Property property(Inherited<VariableElement> field) {
    JavaType type = anatomy.typeOf(field);
    Inherited<?> getter =
        field.has(Modifier.PUBLIC)
            ? field
            : anatomy
                .standInFor(field)
                .<Inherited<?>>map(method -> method)
                .orElse(anatomy.canReach(field) ? field : null);
    List<Element> declarations =
        getter == null || getter.equals(field)
            ? List.of(field.element())
            : List.of(field.element(), getter.element());
    Property property =
        new Property(
            field.name(), struct.foreign(type), declarations, Property.Need.ESSENTIAL, getter);
    return Kotlin.isConstant(context, field.element()) || own.hidesRead(property)
        ? property.with(Property.Need.NEVER)
        : property;
  }

  private void add(Property property, Way way) {
    List<Element> declarations = property.declarations();
    boolean written = !own.hidesWritten(property);
    boolean read = property.need() != Property.Need.NEVER;
    if (!written && !read) {
      return;
    }
    Trail toMember = struct.trailTo(property.name(), declarations.get(0));
    if ((written && other.hidesWritten(property)) || (read && other.hidesRead(property))) {
      struct.disagree(
          toMember,
          GsonDialect.RULE,
          "Jackson",
          anatomy.isRecord()
              ? "Limit it with @Expose"
              : "Mark the field transient, or limit it with @Expose");
      return;
    }
    JavaType type = property.type();
    Annotated adapter = own.serializer(property).orElse(null);
    WireType wire =
        adapter == null || Annotated.find(declarations, Annotated.PACKAGE + "RpcCodec").isPresent()
            ? reader.read(type, TypeReader.Place.MEMBER, toMember, declarations)
            : TypeReader.orNull(type, dialect.adapted(type, adapter, toMember));
    String name =
        context.wireName(declarations, property.name(), own.name(property).orElse(property.name()));
    String doc = struct.docOf(property.name(), declarations);
    if (wire.flatten()
        .anyMatch(part -> part.isOmittable() && !part.is(WireType.Wrapped.Kind.ARG))) {
      reader.reject(
          toMember,
          GsonDialect.RULE,
          "Gson has no form for Optional",
          "Use a nullable type, or name a codec in @RpcCodec");
    } else if (written && property.getter() == null) {
      reader.reject(
          toMember,
          GsonDialect.RULE,
          "the field '" + property.name() + "' is private, and no getter gives it as it is",
          Advice.about(context, anatomy.type, "Add one, or make the field package-private"));
    } else if (written) {
      if (!reader.isHandwritten(wire)) {
        other
            .serializer(property)
            .or(other::serializer)
            .ifPresent(
                found -> Advice.refuseSerializer(context, found, "'" + property.name() + "'"));
      }
      List<String> names =
          Stream.concat(Stream.of(name), other.aliases(property).stream()).toList();
      Handle getter = requireNonNull(struct.getterOf(property));
      struct.addOutput(property, Struct.Role.NAMED, names, wire, getter, omissionOf(wire), doc);
    }
    if (read) {
      List<String> names =
          Stream.concat(Stream.of(name), own.aliases(property).stream()).distinct().toList();
      Struct.OnNull onNull =
          wire.java().isPrimitive() && !anatomy.isRecord()
              ? new Struct.OnNull.Missing()
              : Struct.OnNull.NULL;
      struct.addInput(
          property, Struct.Role.NAMED, names, wire, missing(property, wire, way), onNull, doc);
    }
  }

  /** An adapter may write null for a value, which is then empty. */
  private Struct.Omission omissionOf(WireType wire) {
    boolean adapted =
        wire.nonNull() instanceof WireType.Named named
            && reader.definitions.get(named.key()) instanceof Definition.Handwritten custom
            && custom.kind() != Definition.Handwritten.Kind.CODEC;
    return wire.isOmittable()
        ? Struct.Omission.UNSET
        : adapted ? Struct.Omission.EMPTY : Struct.Omission.NULL;
  }

  private Struct.Missing missing(Property property, WireType wire, Way way) {
    String json = struct.defaultOf(property.name(), property.declarations(), property.type(), wire);
    if (json != null || wire.isOmittable()) {
      return Struct.Missing.filled(json);
    }
    return way.unset(property) == Way.Unset.IMPOSSIBLE
            && Kotlin.forbidsNull(context, anatomy, property.type())
        ? Struct.Missing.REFUSED
        : struct.leftTo(way, property);
  }
}
