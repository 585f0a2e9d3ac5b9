package dev.splatrpc.processor.read.jackson;

import com.palantir.javapoet.ClassName;
import dev.splatrpc.processor.model.Definition;
import dev.splatrpc.processor.model.Definition.Enumeration.Leniency;
import dev.splatrpc.processor.model.Handle;
import dev.splatrpc.processor.model.WireType;
import dev.splatrpc.processor.read.classes.Inherited;
import dev.splatrpc.processor.read.classes.JavaType;
import dev.splatrpc.processor.read.types.Enums;
import dev.splatrpc.processor.read.types.Trail;
import dev.splatrpc.processor.read.types.TypeReader;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;

/** Reads an enum as Jackson does. */
final class JacksonEnums {
  private final JacksonDialect dialect;
  private final TypeReader reader;
  private final JavaType type;
  private final JacksonStruct owner;
  private final String shape;
  private final boolean usesDefault;

  JacksonEnums(JacksonDialect dialect, JavaType type, Trail trail) {
    this.dialect = dialect;
    this.type = type;
    reader = dialect.reader();
    owner = new JacksonStruct(dialect, type.concrete(), trail);
    shape =
        dialect
            .use()
            .string("JsonFormat", "shape", owner.marks.string("JsonFormat", "shape", "ANY"));
    usesDefault =
        Stream.of(dialect.use(), owner.marks)
            .anyMatch(
                marks ->
                    JacksonScalars.hasFeature(
                        marks, "with", "READ_UNKNOWN_ENUM_VALUES_USING_DEFAULT_VALUE"));
  }

  private boolean isOrdinal() {
    return !dialect.key()
        && shape.matches("NUMBER.*|ARRAY")
        && (dialect.version() == Version.THREE || owner.marks.get("EnumNaming").isEmpty());
  }

  WireType define() {
    return reader.define(
        type,
        (isOrdinal() ? " by ordinal" : "")
            + (usesDefault ? " with default" : "")
            + (shape.matches("OBJECT|POJO|STRING") ? " as " + shape : ""),
        concrete -> read());
  }

  private Optional<? extends Definition> read() {
    Bean bean = owner.bean(false);
    Optional<Accessor> value = bean.accessors.values.stream().findFirst();
    List<Inherited<ExecutableElement>> creators =
        owner.anatomy.staticMethods().stream()
            .filter(method -> !CreatorResolver.modeOf(method).matches("|DISABLED"))
            .toList();
    Optional<String> refused =
        Audit.refused(owner.marks, null).or(() -> unsupported(value.isPresent()));
    if (refused.isPresent()) {
      dialect.refuseAnnotation(owner.trail, refused.get() + " on " + type.display());
      return Optional.empty();
    } else if (creators.isEmpty()) {
      return enumeration(value);
    }
    Inherited<ExecutableElement> creator = creators.get(0);
    if (creators.size() > 1
        || creator.element().getParameters().size() != 1
        || !owner.anatomy.canReach(creator)
        || CreatorResolver.modeOf(creator).equals("PROPERTIES")) {
      return owner.refuse(
          type.display() + " needs one visible @JsonCreator that takes its whole value",
          "Give it that");
    }
    Definition.Leg in =
        new JacksonValues(owner, bean, bean)
            .leg(
                owner.anatomy.parameterOf(creator, 0),
                creator.element().getParameters().get(0),
                creator);
    WireType out =
        reader.define(
            type,
            (isOrdinal() ? " by ordinal" : "") + " written only",
            concrete -> enumeration(value));
    return Optional.of(
        new Definition.Delegate(
            type.name(),
            reader.context.docOf(owner.anatomy.element),
            in,
            new Definition.Leg(out, null)));
  }

  /** Returns what is honoured elsewhere, and not on this enum. */
  private Optional<String> unsupported(boolean hasValue) {
    if (!owner.marks.string("JsonTypeInfo", "use", "NONE").equals("NONE")) {
      return Optional.of("@JsonTypeInfo");
    } else if (Naming.ofConstants(owner.marks).isEmpty()) {
      return Optional.of("@EnumNaming with a strategy of your own");
    } else if (shape.matches("OBJECT|POJO") && !hasValue) {
      return Optional.of("@JsonFormat(shape = OBJECT)");
    } else if (type.is("java.time.Month") && dialect.version() == Version.THREE) {
      return Optional.of("the form of Month");
    }
    return Optional.empty();
  }

  private Optional<Definition> enumeration(Optional<Accessor> value) {
    Optional<Inherited<?>> form =
        value.isPresent()
            ? owner.reach(value.get())
            : Enums.ownToString(owner.anatomy)
                .filter(text -> dialect.version() == Version.THREE && !isOrdinal())
                .map(text -> text);
    if (value.isPresent() && form.filter(this::givesPlainValue).isEmpty()) {
      return owner.refuse(
          "the @JsonValue of "
              + type.display()
              + " is out of reach, declares exceptions, or is neither a string nor a whole number",
          "Put it on a getter that gives one");
    }
    boolean named =
        Enums.constantsOf(type).stream()
            .anyMatch(constant -> Marks.of(constant).has("JsonProperty"));
    if (value.isPresent()
        ? shape.equals("STRING") && !owner.anatomy.typeOf(form.orElseThrow()).is("java.lang.String")
        : isOrdinal() && named && dialect.version() == Version.THREE) {
      String found = "@JsonFormat(shape = %s) contradicts the values that %s declares";
      return owner.refuse(found.formatted(shape, type.display()), "Remove it");
    }
    if (value.isEmpty() && form.isPresent() && owner.marks.has("EnumNaming")) {
      return owner.refuse(
          type.display() + " has @EnumNaming and a toString() for it to work on", "Keep one");
    }
    Handle handle = form.map(owner.anatomy::handle).orElse(null);
    List<Element> declared = Enums.constantsOf(type);
    Function<Element, Definition.Constant> reading =
        each -> constant(each, value.isPresent(), form.isPresent());
    boolean numbered =
        declared.stream().map(reading).anyMatch(constant -> constant.number() != null)
            || (handle != null && !handle.result().equals(ClassName.get(String.class)));
    Leniency leniency = numbered ? Leniency.DIGITS : Leniency.ORDINALS;
    return Optional.of(Enums.read(reader.context, type, declared, reading, handle, leniency));
  }

  private boolean givesPlainValue(Inherited<?> form) {
    String result = owner.anatomy.typeOf(form).name().box().toString();
    return !owner.anatomy.handle(form).checked()
        && result.matches("java\\.lang\\.(String|Byte|Short|Integer|Long)");
  }

  /** A {@code @JsonValue} overrules a constant's own name, which overrules any other form. */
  private Definition.Constant constant(Element constant, boolean hasValue, boolean hasForm) {
    Marks marks = Marks.of(constant);
    Optional<String> stated = marks.get("JsonProperty").map(mark -> mark.string("value", ""));
    boolean computed = hasValue || (hasForm && stated.isEmpty());
    String javaName = constant.getSimpleName().toString();
    UnaryOperator<String> naming = Naming.ofConstants(owner.marks).orElseThrow();
    String name =
        reader.context.wireName(List.of(constant), javaName, stated.orElse(naming.apply(javaName)));
    Stream<String> aliases = marks.strings("JsonAlias", "value").stream();
    Definition.Constant own =
        Enums.constant(
            constant,
            (computed ? aliases : Stream.concat(Stream.of(name), aliases)).distinct().toList());
    Long number =
        isOrdinal() && !computed && own.number() == null
            ? Long.valueOf(Enums.constantsOf(type).indexOf(constant))
            : own.number();
    boolean fallback = own.fallback() || (usesDefault && marks.has("JsonEnumDefaultValue"));
    return new Definition.Constant(javaName, own.names(), number, fallback, computed, own.doc());
  }
}
