package dev.splatrpc.processor.read.jackson;

import dev.splatrpc.processor.model.Creator;
import dev.splatrpc.processor.model.Handle;
import dev.splatrpc.processor.model.Scalar;
import dev.splatrpc.processor.model.Struct;
import dev.splatrpc.processor.model.WireType;
import dev.splatrpc.processor.read.classes.Anatomy;
import dev.splatrpc.processor.read.classes.Inherited;
import dev.splatrpc.processor.read.classes.JavaType;
import dev.splatrpc.processor.read.classes.Property;
import dev.splatrpc.processor.read.compiler.Context;
import dev.splatrpc.processor.read.creators.Builders;
import dev.splatrpc.processor.read.types.Trail;
import java.util.List;
import java.util.Optional;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import org.jspecify.annotations.Nullable;

/**
 * Adds the members that Jackson would read, directly or through the builder that the class names.
 */
record JacksonInputs(JacksonStruct owner, Bean value) {

  Optional<Struct> read(boolean needsPrototype) {
    Optional<Handle> prototype =
        owner
            .anatomy
            .defaultConstructor()
            .filter(constructor -> needsPrototype && owner.anatomy.canReach(constructor))
            .map(owner.anatomy::handle);
    if (needsPrototype && prototype.isEmpty()) {
      return owner.refuse(
          "NON_DEFAULT needs the constructor with no parameters, which is private",
          "Make it package-private");
    }
    Optional<TypeElement> builder = owner.marks.type("JsonDeserialize", "builder");
    return builder.isPresent()
        ? readThrough(builder.get(), prototype)
        : read(value, Optional.empty(), null, prototype);
  }

  private Optional<Struct> readThrough(TypeElement element, Optional<Handle> prototype) {
    JavaType built = owner.anatomy.type;
    Context context = owner.reader.context;
    JavaType named =
        JavaType.declared(
            element,
            element.getTypeParameters().size() == built.arguments().size()
                ? built.arguments()
                : List.of(),
            false);
    Anatomy own = new Anatomy(owner.reader.resolver, named, true);
    // One that cannot be constructed may come from a method such as builder(), perhaps as its
    // parent.
    Optional<Builders.Builder> offered =
        Builders.of(owner.reader.resolver, owner.anatomy).stream()
            .filter(
                other ->
                    own.constructors().stream().noneMatch(own::canReach)
                        && context.isSubtype(element, other.anatomy().element))
            .findFirst();
    Anatomy builder =
        offered
            .map(other -> new Anatomy(owner.reader.resolver, other.anatomy().type, true))
            .orElse(own);
    if (!owner.reader.isNameable(builder.type, owner.trail)) {
      return Optional.empty();
    }
    Marks marks = Marks.ofType(element);
    String last = marks.string("JsonPOJOBuilder", "buildMethodName", "build");
    Optional<Inherited<ExecutableElement>> build =
        builder.getters().stream()
            .filter(method -> method.name().equals(last))
            .filter(
                method ->
                    owner.reader.resolver.isBelow(builder.typeOf(method), built.qualifiedName()))
            .findFirst();
    if (build.isEmpty()) {
      return owner.refuse(
          "its builder has no visible " + last + "() that gives " + built.display(), "Add one");
    }
    Bean bean =
        owner.dialect.bean(builder, marks, false, Accessors.builderPrefix(owner.marks, marks));
    Optional<Inherited<ExecutableElement>> start = offered.map(Builders.Builder::start);
    return owner.isSound(bean) ? read(bean, start, build.get(), prototype) : Optional.empty();
  }

  private Optional<Struct> read(
      Bean bean,
      Optional<Inherited<ExecutableElement>> factory,
      @Nullable Inherited<ExecutableElement> build,
      Optional<Handle> prototype) {
    Sinks sinks = new Sinks(owner, bean);
    JacksonCreator making = new JacksonCreator(owner, bean, sinks, build);
    Optional<Creator> creator =
        making
            .find(factory)
            .map(found -> prototype.map(Creator::of).map(found::with).orElse(found));
    making.missing.forEach(
        (accessor, missing) ->
            add(sinks, sinks.of(accessor).orElseThrow(), missing, build != null));
    Optional<Struct> struct =
        creator.map(
            found -> JacksonUnwrapping.checked(owner, owner.struct.build(found, sinks.ignored())));
    struct.ifPresent(this::checkWrittenOnce);
    return struct;
  }

  /** A repeated member is an error here, so a class must not write one itself. */
  private void checkWrittenOnce(Struct struct) {
    for (Struct.Input input : struct.namedInputs()) {
      List<String> written =
          input.names().stream().filter(struct.writtenNames()::contains).toList();
      if (written.size() > 1) {
        owner.refuse(
            "'"
                + input.id()
                + "' would be written and read as both "
                + String.join(" and ", written),
            "Give it one name, or mark the spare getter @JsonIgnore");
      }
    }
  }

  private void add(Sinks sinks, Sink sink, Struct.Missing usual, boolean onBuilder) {
    Trail trail = owner.trailTo(sink.group(), sink.accessor());
    Property property = sink.property();
    JavaType type =
        sink.nulls().equals("FAIL") ? property.type().withNullable(false) : property.type();
    WireType wire = owner.typeOf(type, sink.marks(), property.declarations(), trail);
    if (onBuilder
        ? isHiddenByValue(sink)
        : sink.group().field().isPresent() && owner.other.hidesRead(property)) {
      owner.struct.disagree(
          trail,
          JacksonDialect.RULE,
          onBuilder ? "the built class" : "Gson",
          "Add @JsonIgnore here too");
    }
    String json =
        owner.struct.defaultOf(property.name(), property.declarations(), property.type(), wire);
    if (json == null
        && sink.nulls().equals("AS_EMPTY")
        && sink.isParameter()
        && !usual.required()) {
      json = emptyOf(wire);
    }
    Struct.Missing missing =
        json != null || wire.is(WireType.Wrapped.Kind.ARG) ? Struct.Missing.filled(json) : usual;
    // An alias gives way to another member's own name.
    List<String> taken =
        sinks.all.stream()
            .filter(other -> !other.equals(sink))
            .map(other -> other.names().get(0))
            .toList();
    List<String> names =
        sink.names().stream()
            .distinct()
            .filter(name -> sink.names().indexOf(name) == 0 || !taken.contains(name))
            .toList();
    String doc = owner.docOf(sink.group(), sink.marks(), property.declarations());
    owner.struct.addInput(
        property, sink.role(), names, wire, missing, onNull(sink, wire, trail), doc);
  }

  /**
   * Jackson reads a builder's members whatever the built class hides, unless they are hidden there
   * too.
   */
  private boolean isHiddenByValue(Sink sink) {
    String name = sink.group().name;
    return !sink.accessor().isWanted()
        && (value.unread.contains(name) || NameFilter.of(owner.marks).unread().contains(name));
  }

  private Struct.OnNull onNull(Sink sink, WireType wire, Trail trail) {
    String nulls = sink.nulls();
    String empty = emptyOf(wire);
    boolean zeroes =
        nulls.equals("SET") && wire.java().isPrimitive() && owner.dialect.version() == Version.TWO;
    if (sink.isParameter()
        && sink.isOptional()
        && sink.marks().string("JsonSetter", "nulls", "").equals("SKIP")) {
      owner.dialect.refuse(
          trail, "@JsonSetter(nulls = SKIP) would make this Optional null", "Remove it");
    } else if (nulls.equals("SKIP")) {
      return new Struct.OnNull.Missing();
    } else if (empty != null && (zeroes || nulls.equals("AS_EMPTY"))) {
      return new Struct.OnNull.Literal(empty);
    } else if (nulls.equals("AS_EMPTY") || (nulls.equals("FAIL") && wire.isOmittable())) {
      owner.dialect.refuseAnnotation(
          trail, "@JsonSetter(nulls = " + nulls + ") for " + sink.property().type().display());
    }
    return Struct.OnNull.NULL;
  }

  private static @Nullable String emptyOf(WireType wire) {
    WireType type = wire.nonNull();
    Scalar scalar = Scalar.of(type.java());
    if (type instanceof WireType.Sequence || type instanceof WireType.Dictionary) {
      return type instanceof WireType.Sequence ? "[]" : "{}";
    } else if (scalar == null) {
      return type.isOmittable() ? "null" : null;
    }
    return switch (scalar) {
      case BOOLEAN -> "false";
      case CHAR -> "\"\\u0000\"";
      case STRING, BYTES -> "\"\"";
      case BYTE, SHORT, INT, LONG, FLOAT, DOUBLE, BIG_INTEGER, BIG_DECIMAL -> "0";
      default -> null;
    };
  }
}
