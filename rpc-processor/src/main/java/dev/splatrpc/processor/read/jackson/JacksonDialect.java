package dev.splatrpc.processor.read.jackson;

import dev.splatrpc.processor.json.Json;
import dev.splatrpc.processor.model.Definition;
import dev.splatrpc.processor.model.WireType;
import dev.splatrpc.processor.read.classes.Anatomy;
import dev.splatrpc.processor.read.classes.JavaType;
import dev.splatrpc.processor.read.compiler.Annotated;
import dev.splatrpc.processor.read.types.Dialect;
import dev.splatrpc.processor.read.types.Hints;
import dev.splatrpc.processor.read.types.Trail;
import dev.splatrpc.processor.read.types.TypeReader;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.TypeElement;

/**
 * The rules of a default {@code ObjectMapper}.
 *
 * @param other the hints of the library that this one would overrule
 * @param use the annotations where the type is written
 * @param prefix with {@code suffix}, what unwrapping adds to the names of the type's members
 * @param key whether the type is that of a map's keys
 */
public record JacksonDialect(
    TypeReader reader,
    Hints other,
    Version version,
    Marks use,
    String prefix,
    String suffix,
    boolean key)
    implements Dialect {
  static final String RULE = "With Mapping.JACKSON a type must travel as Jackson has it";

  public JacksonDialect(TypeReader reader, Hints other) {
    this(reader, other, Version.of(reader.context), Marks.NONE, "", "", false);
  }

  @Override
  public Dialect at(List<? extends Element> declarations) {
    return at(Marks.of(declarations), "", "");
  }

  JacksonDialect at(Marks marks, String before, String after) {
    return new JacksonDialect(reader, other, version, marks, before, after, false);
  }

  @Override
  public boolean isAdjusted() {
    return use.all().stream()
        .anyMatch(
            mark -> !mark.display().matches("@Json(Property\\w*|Alias|[GS]etter|Ignore|Include)"));
  }

  @Override
  public Dialect forKeys() {
    return new JacksonDialect(reader, other, version, Marks.NONE, "", "", true);
  }

  @Override
  public WireType refine(JavaType type, WireType usual, Trail trail) {
    Optional<String> refused =
        Audit.refused(Marks.ofType(type), null)
            .or(() -> membersOf(type).any("JsonValue", "JsonCreator").map(Annotated::display));
    return refused.isPresent()
        ? refuseAnnotation(trail, refused.get() + " on " + type.display())
        : new JacksonScalars(this, type, trail).refine(usual);
  }

  @Override
  public WireType define(JavaType type, Trail trail) {
    TypeElement element = type.declaration();
    Marks own = Marks.ofType(element);
    Optional<Annotated> typeInfo =
        use.get("JsonTypeInfo")
            .or(() -> own.get("JsonTypeInfo"))
            .filter(info -> !info.string("use", "").equals("NONE"));
    JavaType readAs =
        standIn(type, typeInfo.isPresent() ? Marks.NONE : own, "Deserialize")
            .filter(named -> isBelow(named, type))
            .orElse(type);
    JavaType writtenAs =
        standIn(type, typeInfo.isPresent() ? Marks.NONE : own, "Serialize")
            .filter(named -> !named.is(type.qualifiedName()) || isBelow(readAs, type))
            .orElse(readAs);
    if (key && membersOf(type).isOn("JsonKey", "value")) {
      return refuseAnnotation(trail, "@JsonKey on " + type.display());
    } else if (element.getKind() == ElementKind.ENUM) {
      return new JacksonEnums(this, type, trail).define();
    } else if (!readAs.equals(type) || !writtenAs.name().equals(readAs.name())) {
      return standingIn(type, readAs, writtenAs, trail);
    } else if (typeInfo.isPresent()) {
      return reader.define(
          type,
          variant() + use.describe("JsonTypeInfo", "JsonSubTypes"),
          concrete -> new JacksonUnion(this, concrete, typeInfo.get(), trail).read());
    }
    return members(type, own.has("JsonTypeInfo") ? " untagged" : "", trail);
  }

  /** Returns the properties of a class or a builder, for writing or for reading. */
  Bean bean(Anatomy anatomy, Marks marks, boolean writing, String setterPrefix) {
    return new Bean(new Accessors(reader.context, version, anatomy, marks, writing, setterPrefix));
  }

  /** Returns the annotations on all that a class and its parents declare. */
  private Marks membersOf(JavaType type) {
    List<JavaType> hierarchy = type.isBeyondJdk() ? reader.resolver.hierarchy(type) : List.of();
    return Marks.of(
        hierarchy.stream()
            .filter(JavaType::isBeyondJdk)
            .flatMap(owner -> owner.declaration().getEnclosedElements().stream())
            .toList());
  }

  /** Returns the form of a class itself, with no regard to its subtypes. */
  WireType.Named members(JavaType type, String variant, Trail trail) {
    return reader.define(
        type, variant() + variant, concrete -> new JacksonStruct(this, concrete, trail).read());
  }

  @Override
  public String hiding() {
    return "mark it @JsonIgnore";
  }

  String variant() {
    return NameFilter.of(use).variant()
        + (prefix.isEmpty() && suffix.isEmpty() ? "" : " " + Json.compact(List.of(prefix, suffix)));
  }

  /** Returns the class that annotations name in place of a type: a subclass or a parent. */
  Optional<JavaType> standIn(JavaType type, Marks own, String direction) {
    return Stream.concat(use.standIns(direction).stream(), own.standIns(direction).stream())
        .flatMap(named -> viewAs(type, named).stream())
        .findFirst();
  }

  private Optional<JavaType> viewAs(JavaType type, TypeElement named) {
    TypeElement element = type.declaration();
    if (!reader.context.isSubtype(named, element)) {
      return reader.resolver.asParent(type.concrete(), named.getQualifiedName().toString());
    }
    return Optional.of(named.equals(element) ? type : reader.resolver.asSubtype(type, named));
  }

  private boolean isBelow(JavaType type, JavaType parent) {
    return !type.is(parent.qualifiedName())
        && reader.resolver.isBelow(type, parent.qualifiedName());
  }

  private WireType standingIn(JavaType type, JavaType readAs, JavaType writtenAs, Trail trail) {
    if (!reader.isNameable(readAs, trail) || !reader.isNameable(writtenAs, trail)) {
      return TypeReader.REPORTED;
    }
    return reader.define(
        type,
        variant() + " read as " + readAs.key() + " written as " + writtenAs.key(),
        concrete -> {
          WireType in =
              readAs.equals(type)
                  ? members(type, " itself", trail)
                  : reader.read(
                      readAs.withNullable(false), TypeReader.Place.NESTED, trail, List.of(), this);
          WireType out =
              writtenAs.name().equals(readAs.name()) ? in : writtenOnly(writtenAs, trail);
          if (!writtenAs.arguments().isEmpty()) {
            reader.context.warnings.add("unchecked");
          }
          return Optional.of(
              new Definition.Delegate(
                  concrete.name(),
                  reader.context.docOf(type.declaration()),
                  new Definition.Leg(in, null),
                  new Definition.Leg(out, null)));
        });
  }

  WireType.Named writtenOnly(JavaType type, Trail trail) {
    return reader.define(
        type,
        variant() + " written only",
        concrete -> new JacksonStruct(this, concrete, trail).readWritten());
  }

  WireType refuseAnnotation(Trail trail, String what) {
    return refuse(trail, what + " needs Jackson at run time", "Remove it");
  }

  /** Reports what cannot be followed. The fix is an edit, so it is offered only for source. */
  WireType refuse(Trail trail, String found, String edit) {
    return reader.reject(
        trail,
        RULE,
        found,
        trail.isEditable()
            ? edit
            : "It is compiled already, so name a codec in @RpcCodec, on the service");
  }
}
