package dev.splatrpc.processor.read.gson;

import com.palantir.javapoet.TypeName;
import dev.splatrpc.processor.model.Definition;
import dev.splatrpc.processor.model.Definition.Enumeration.Leniency;
import dev.splatrpc.processor.model.Form;
import dev.splatrpc.processor.model.Handle;
import dev.splatrpc.processor.model.Scalar;
import dev.splatrpc.processor.model.Struct;
import dev.splatrpc.processor.model.WireType;
import dev.splatrpc.processor.read.classes.Anatomy;
import dev.splatrpc.processor.read.classes.Inherited;
import dev.splatrpc.processor.read.classes.JavaType;
import dev.splatrpc.processor.read.compiler.Annotated;
import dev.splatrpc.processor.read.types.Dialect;
import dev.splatrpc.processor.read.types.Enums;
import dev.splatrpc.processor.read.types.Hints;
import dev.splatrpc.processor.read.types.SealedTypes;
import dev.splatrpc.processor.read.types.Trail;
import dev.splatrpc.processor.read.types.TypeReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;

/**
 * The rules of a default {@code Gson}.
 *
 * @param other the hints of the library that this one would overrule
 * @param key whether the type is that of a map's keys, which Gson writes by {@code toString}
 */
public record GsonDialect(TypeReader reader, Hints other, List<? extends Element> use, boolean key)
    implements Dialect {
  static final String RULE = "With Mapping.GSON a type must travel as Gson has it";

  public GsonDialect(TypeReader reader, Hints other) {
    this(reader, other, List.of(), false);
  }

  @Override
  public Dialect at(List<? extends Element> declarations) {
    return new GsonDialect(reader, other, declarations, false);
  }

  @Override
  public boolean isAdjusted() {
    return !other.variant(use).isEmpty();
  }

  @Override
  public Dialect forKeys() {
    return new GsonDialect(reader, other, List.of(), true);
  }

  @Override
  public WireType refine(JavaType type, WireType usual, Trail trail) {
    Optional<Annotated> adapter =
        Optional.ofNullable(type.element())
            .map(element -> GsonHints.find(List.of(element), "JsonAdapter"))
            .filter(Annotated::isPresent);
    if (adapter.isPresent()) {
      return adapted(type, adapter.get(), trail);
    } else if (usual instanceof WireType.Dictionary map) {
      return other.restrict(type, map.omitting(Struct.Omission.NULL), use);
    } else if (usual instanceof WireType.Converted
        && type.qualifiedName().startsWith("java.sql.")) {
      return noForm(type, trail);
    }
    if (!(usual instanceof WireType.Simple simple)) {
      return usual;
    }
    Scalar scalar = simple.scalar();
    return switch (scalar) {
      case BOOLEAN, STRING, BYTE, SHORT, INT, LONG, FLOAT, DOUBLE, BIG_INTEGER, BIG_DECIMAL ->
          simple.with(Form.Plain.COERCED);
      case LOCALE -> simple.with(Form.Plain.UNDERSCORED);
      case OBJECT -> simple.with(Form.Plain.GSON_OBJECT);
      case JSON, JSON_OBJECT, JSON_ARRAY -> simple.with(Form.Plain.GSON_TREE);
      case BYTES ->
          new WireType.Sequence(type.name(), null, new WireType.Simple(TypeName.BYTE, Scalar.BYTE));
      case DATE, TIME_ZONE, CHARSET, BYTE_BUFFER -> noForm(type, trail);
      default -> scalar.isTime() ? noForm(type, trail) : usual;
    };
  }

  @Override
  public boolean dropsNulls() {
    return true;
  }

  private WireType noForm(JavaType type, Trail trail) {
    return reader.reject(
        trail,
        RULE,
        "Gson has no portable form for " + type.display(),
        "Name the TypeAdapter that your Gson has for it in @RpcCodec, on the service");
  }

  @Override
  public WireType define(JavaType type, Trail trail) {
    TypeElement element = type.declaration();
    Annotated adapter = GsonHints.find(List.of(element), "JsonAdapter");
    if (adapter.isPresent() && !key) {
      return adapted(type, adapter, trail);
    } else if (element.getKind() == ElementKind.ENUM) {
      Optional<Inherited<ExecutableElement>> text =
          Enums.ownToString(new Anatomy(reader.resolver, type, false));
      boolean differs = key && (text.isPresent() || !declaredNames(type).isEmpty());
      return reader.define(
          type, differs ? " as key" : "", concrete -> Optional.of(enumeration(concrete)));
    }
    return reader.define(
        type,
        other.variant(use),
        concrete ->
            SealedTypes.subtypesOf(reader.context, element).isPresent()
                    && element.getModifiers().contains(Modifier.ABSTRACT)
                ? new SealedTypes(reader, concrete, trail).read(this)
                : new GsonStruct(this, new Anatomy(reader.resolver, concrete, true), trail).read());
  }

  WireType adapted(JavaType type, Annotated adapter, Trail trail) {
    String found =
        "its @JsonAdapter is no TypeAdapter<%s> that generated code can construct, and there is no Gson to run another kind";
    String fix = "Name a TypeAdapter or a Codec in @RpcCodec";
    return reader
        .adapted(type, adapter, trail)
        .orElseGet(() -> reader.reject(trail, RULE, found.formatted(type.display()), fix));
  }

  private Definition enumeration(JavaType type) {
    Anatomy anatomy = new Anatomy(reader.resolver, type, false);
    Handle text = Enums.ownToString(anatomy).filter(found -> key).map(anatomy::handle).orElse(null);
    List<String> declared = declaredNames(type);
    Function<Element, Definition.Constant> reading = each -> constant(each, text != null, declared);
    return Enums.read(
        reader.context, type, Enums.sortedConstantsOf(type), reading, text, Leniency.DIGITS);
  }

  private Definition.Constant constant(Element constant, boolean computed, List<String> declared) {
    String javaName = constant.getSimpleName().toString();
    String serialized = serializedName(constant).string("value", javaName);
    List<String> names = new ArrayList<>();
    names.add(reader.context.wireName(List.of(constant), javaName, key ? javaName : serialized));
    names.add(serialized);
    names.addAll(serializedName(constant).list("alternate", String.class));
    // Gson reads what toString gives too, unless that is another constant's name.
    if (!computed && !declared.contains(javaName)) {
      names.add(javaName);
    }
    return Enums.constant(constant, names.stream().distinct().toList()).computed(computed);
  }

  /** Returns every name that {@code @SerializedName} gives to a constant of an enum. */
  private static List<String> declaredNames(JavaType type) {
    return Enums.constantsOf(type).stream()
        .map(GsonDialect::serializedName)
        .flatMap(mark -> Stream.of("value", "alternate").map(name -> mark.list(name, String.class)))
        .flatMap(List::stream)
        .toList();
  }

  private static Annotated serializedName(Element constant) {
    return GsonHints.find(List.of(constant), "SerializedName");
  }
}
