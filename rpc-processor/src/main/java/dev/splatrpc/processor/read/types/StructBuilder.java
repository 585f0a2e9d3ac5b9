package dev.splatrpc.processor.read.types;

import dev.splatrpc.processor.model.Creator;
import dev.splatrpc.processor.model.Doc;
import dev.splatrpc.processor.model.Handle;
import dev.splatrpc.processor.model.Struct;
import dev.splatrpc.processor.model.WireType;
import dev.splatrpc.processor.read.classes.Anatomy;
import dev.splatrpc.processor.read.classes.Inherited;
import dev.splatrpc.processor.read.classes.JavaType;
import dev.splatrpc.processor.read.classes.Kotlin;
import dev.splatrpc.processor.read.classes.Nullness;
import dev.splatrpc.processor.read.classes.Property;
import dev.splatrpc.processor.read.compiler.Annotated;
import dev.splatrpc.processor.read.compiler.Context;
import dev.splatrpc.processor.read.creators.Builders;
import dev.splatrpc.processor.read.creators.Creators;
import dev.splatrpc.processor.read.creators.OwnDefaults;
import dev.splatrpc.processor.read.creators.Way;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import org.jspecify.annotations.Nullable;

/** Gathers the members of one record or class, with the checks that every dialect shares. */
public final class StructBuilder {
  public final Anatomy anatomy;

  /** What a subclass of it may add. A mapping that would write a subclass whole changes this. */
  public Struct.Subclasses subclasses = Struct.Subclasses.CUT;

  private final TypeReader reader;
  private final Context context;
  private final Trail trail;
  private final Doc doc;
  private final Set<String> namesRead = new HashSet<>();
  private final Set<String> namesWritten = new HashSet<>();
  private final List<Struct.Input> inputs = new ArrayList<>();
  private final List<Struct.Output> outputs = new ArrayList<>();

  public StructBuilder(TypeReader reader, Anatomy anatomy, Trail trail, Doc doc) {
    this.reader = reader;
    this.anatomy = anatomy;
    this.trail = trail;
    this.doc = doc;
    context = reader.context;
  }

  /** Returns whether a class's state is all its own, after reporting it if not. */
  public boolean standsAlone(boolean error) {
    JavaType type = anatomy.type;
    if (Anatomy.isInner(anatomy.element)) {
      refuse(
          "A class on the wire must stand alone",
          type.display() + " is an inner class",
          "Make it static");
    } else if (anatomy.jdkParent().isPresent() && !error) {
      refuse(
          "All the state of a class must be readable",
          type.display() + " inherits that of " + anatomy.jdkParent().get().display(),
          "Use a record, or name a codec in @RpcCodec");
    } else {
      return true;
    }
    return false;
  }

  /**
   * Returns a member's type as Jackson and Gson see it: they know of no mark against null, but
   * Kotlin's is enforced.
   */
  public JavaType foreign(JavaType type) {
    return Kotlin.isKotlin(context, anatomy.element) ? type : type.allowingNull();
  }

  /**
   * Returns a way to set what a library would set by reflection, that loses none of the class's
   * defaults.
   */
  public Optional<Way> wayKeepingDefaults(List<Property> properties) {
    List<Property> preset = properties.stream().filter(this::isPreset).toList();
    return new Creators(reader.resolver, anatomy, properties, Creators.Purpose.FOREIGN)
        .find()
        .filter(
            way -> preset.stream().allMatch(property -> way.unset(property) == Way.Unset.DEFAULT));
  }

  private boolean isPreset(Property property) {
    Inherited<ExecutableElement> plain = anatomy.defaultConstructor().orElse(null);
    return property.need() != Property.Need.NEVER
        && !property.declarations().get(0).getModifiers().contains(Modifier.FINAL)
        && !anatomy.isRecord()
        && plain != null
        && new OwnDefaults(context).presets(anatomy, plain.element(), property);
  }

  /** Returns {@link #wayKeepingDefaults}, after reporting why if there is none. */
  public Optional<Way> rebuild(List<Property> properties) {
    Optional<Way> way = wayKeepingDefaults(properties);
    Creators creators =
        new Creators(reader.resolver, anatomy, properties, Creators.Purpose.FOREIGN);
    if (way.isEmpty() && creators.find().isPresent()) {
      refuse(
          "A missing member must keep its class's default",
          "the defaults of " + anatomy.type.display() + " are out of reach",
          "Make its constructor with no parameters package-private");
    } else if (way.isEmpty()) {
      explain(creators);
    }
    return way;
  }

  /** Reports why there is no way to make the class. */
  public void explain(Creators creators) {
    List<String> unset = creators.unset().orElse(List.of());
    String type = anatomy.type.display();
    if (anatomy.isAbstract() && unset.isEmpty()) {
      refuse(
          "The reader must know which class to make",
          type + " is abstract and not sealed",
          "Seal it, give it a static factory or a builder, or name a codec in @RpcCodec");
      return;
    }
    String rule = "A class must be rebuilt from its members";
    String found =
        "nothing visible "
            + (unset.isEmpty() ? "constructs " : "sets '" + String.join("', '", unset) + "' of ")
            + type;
    if (creators.areNamesLost()) {
      reader.reject(
          trail,
          rule,
          found,
          "Compile it with -parameters, so that its constructor's names can be read, or name a codec for it in @RpcCodec");
    } else {
      refuse(
          rule,
          found,
          Kotlin.isKotlin(context, anatomy.element)
              ? "Move it to the primary constructor, or make it a var or a getter with no field"
              : "Add setters, a builder, or a constructor whose parameters have the members' names and types");
    }
  }

  /** Reports the class, with a fix that edits it. */
  public void refuse(String rule, String found, String edit) {
    reader.reject(trail, rule, found, Advice.about(context, anatomy.type, edit));
  }

  /**
   * Reports a member that the service's library would let through, though something else hides it.
   */
  public void disagree(Trail toMember, String rule, String other, String fix) {
    reader.forbid(
        toMember,
        rule,
        "that would let through what is hidden from " + other,
        Advice.about(context, anatomy.type, fix));
  }

  public Trail trailTo(String name, Element declaration) {
    return trail.then(context, anatomy.element.getSimpleName() + "." + name, declaration);
  }

  /** Returns a member's {@code @Default} as JSON, or null if it has none. */
  public @Nullable String defaultOf(
      String name, List<Element> declarations, JavaType type, WireType wire) {
    Annotated fallback = Annotated.find(declarations, Annotated.PACKAGE + "Default");
    if (fallback.value("from") != null) {
      context.report(
          fallback,
          "Only a parameter can default to another",
          "'" + name + "' is a member",
          "Give a literal");
      return null;
    }
    return new Defaults(reader).literal(fallback, type, wire);
  }

  /**
   * Returns how a member that may be missing is left to its class, by a way that was found for it.
   */
  public Struct.Missing leftTo(Way way, Property property) {
    return way.unset(property) == Way.Unset.IMPOSSIBLE
        ? Struct.Missing.KEPT
        : new Struct.Missing(Struct.Absence.KEPT, false, null, sourceOf(property));
  }

  public @Nullable Handle getterOf(Property property) {
    return property.getter() == null ? null : anatomy.handle(property.getter());
  }

  public @Nullable Handle sourceOf(Property property) {
    Inherited<?> source = anatomy.sourceOf(property);
    return source == null ? null : anatomy.handle(source);
  }

  public String docOf(String name, List<Element> declarations) {
    // The comments in a builder of Immutables' are generated too.
    return declarations.stream()
        .limit(Builders.isImmutables(anatomy) ? 1 : declarations.size())
        .map(declaration -> context.docOf(declaration).description())
        .filter(text -> !text.isEmpty())
        .findFirst()
        .orElse(doc.param(name));
  }

  /** Adds a member that is read, under its wire name and then any others. */
  public void addInput(
      Property property,
      Struct.Role role,
      List<String> known,
      WireType wire,
      Struct.Missing missing,
      Struct.OnNull onNull,
      String doc) {
    List<String> names =
        Stream.concat(known.stream(), context.aliases(property.declarations()).stream())
            .distinct()
            .toList();
    if (role == Struct.Role.NAMED) {
      names.stream()
          .filter(namesRead::contains)
          .findFirst()
          .ifPresent(name -> repeated(name, property));
      namesRead.addAll(names);
    }
    boolean nullable = Nullness.of(context, property.declarations()).allowsNull("", false);
    inputs.add(
        new Struct.Input(property.name(), role, names, wire, missing, onNull, nullable, doc));
  }

  /** Adds a member that is written, under the first of the names that it is known by. */
  public void addOutput(
      Property property,
      Struct.Role role,
      List<String> names,
      WireType wire,
      Handle getter,
      Struct.Omission omission,
      String doc) {
    if (role == Struct.Role.NAMED && !namesWritten.add(names.get(0))) {
      repeated(names.get(0), property);
    }
    List<String> aliases = Stream.concat(names.stream(), Stream.of(property.name())).toList();
    outputs.add(new Struct.Output(role, names.get(0), aliases, wire, getter, omission, doc));
  }

  private void repeated(String name, Property property) {
    reader.reject(
        trail.at(context, property.declarations().get(0)),
        "Wire names must differ within a type",
        anatomy.type.display() + " has '" + name + "' twice",
        Advice.about(context, anatomy.type, "Rename one with @RpcName"));
  }

  public Struct build(@Nullable Creator creator, List<String> ignored) {
    if (creator != null
        && creator.kotlinParameters() != null
        && !anatomy.type.arguments().isEmpty()) {
      context.warnings.add("unchecked");
    }
    boolean open = !anatomy.element.getModifiers().contains(Modifier.FINAL) && !anatomy.isRecord();
    return new Struct(
        anatomy.type.name(),
        doc,
        List.copyOf(inputs),
        List.copyOf(outputs),
        creator,
        ignored,
        open ? subclasses : null);
  }
}
