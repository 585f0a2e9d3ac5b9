package dev.splatrpc.processor.read.jackson;

import static java.util.Objects.requireNonNull;

import com.palantir.javapoet.ArrayTypeName;
import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.TypeName;
import dev.splatrpc.processor.json.Json;
import dev.splatrpc.processor.model.Container;
import dev.splatrpc.processor.model.Form;
import dev.splatrpc.processor.model.Scalar;
import dev.splatrpc.processor.model.Struct;
import dev.splatrpc.processor.model.WireType;
import dev.splatrpc.processor.read.classes.JavaType;
import dev.splatrpc.processor.read.compiler.Annotated;
import dev.splatrpc.processor.read.compiler.Compilation;
import dev.splatrpc.processor.read.compiler.Context;
import dev.splatrpc.processor.read.types.Trail;
import java.text.SimpleDateFormat;
import java.time.format.DateTimeFormatter;
import java.util.Date;
import java.util.EnumSet;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.regex.Pattern;
import javax.lang.model.element.Modifier;
import org.jspecify.annotations.Nullable;

/**
 * The forms that Jackson gives to built-in types, as {@code @JsonFormat} and its kin adjust them.
 */
final class JacksonScalars {
  static final String ADJUST = "ADJUST_DATES_TO_CONTEXT_TIME_ZONE";

  private static final Pattern TO_STRING =
      Pattern.compile(
          "(com\\.fasterxml|tools)\\.jackson\\.databind\\.ser\\.std\\.ToStringSerializer");
  private static final Set<Scalar> UNPATTERNED =
      EnumSet.of(Scalar.DURATION, Scalar.PERIOD, Scalar.ZONE_ID, Scalar.ZONE_OFFSET);

  private final JacksonDialect dialect;
  private final JavaType type;
  private final Trail trail;
  private final Marks use;
  private final String shape;
  private final String pattern;
  private final String zone;
  private final String locale;

  JacksonScalars(JacksonDialect dialect, JavaType type, Trail trail) {
    this.dialect = dialect;
    this.type = type;
    this.trail = trail;
    use = dialect.use();
    shape = use.string("JsonFormat", "shape", "ANY");
    pattern = use.string("JsonFormat", "pattern", "");
    zone = use.string("JsonFormat", "timezone", "").replace("##default", "");
    locale = use.string("JsonFormat", "locale", "").replace("##default", "");
  }

  static boolean namesToString(Annotated mark, String attribute) {
    return mark.display().equals("@JsonSerialize")
        && attribute.matches("using|contentUsing")
        && TO_STRING.matcher(mark.type(attribute).map(String::valueOf).orElse("")).matches();
  }

  static boolean hasPlainText(TypeName type) {
    Scalar scalar = Scalar.of(type);
    return isPrinted(scalar)
        || scalar == Scalar.STRING
        || scalar == Scalar.UUID
        || scalar == Scalar.URI;
  }

  /** Returns whether Jackson can write a type as a string as well as a number or a boolean. */
  private static boolean isPrinted(@Nullable Scalar scalar) {
    return scalar != null
        && scalar.jsonType().matches("boolean|integer|number")
        && !scalar.name().startsWith("ATOMIC");
  }

  static boolean hasFeature(Marks marks, String attribute, String feature) {
    return marks
        .get("JsonFormat")
        .filter(format -> format.constants(attribute).contains(feature))
        .isPresent();
  }

  WireType refine(WireType usual) {
    if (usual instanceof WireType.Simple simple) {
      return scalar(simple);
    } else if (type.is("java.sql.Timestamp")) {
      return new WireType.Converted(
          type.name(), date(new WireType.Simple(ClassName.get(Date.class), Scalar.DATE)), null);
    } else if (type.qualifiedName().startsWith("java.sql.")) {
      return use.has("JsonFormat")
              || (dialect.version() == Version.THREE && type.is("java.sql.Date"))
          ? refuse(
              "its form for " + type.qualifiedName() + " depends on the JVM's time zone",
              "Use LocalDate or LocalTime")
          : usual;
    } else if (usual instanceof WireType.Sequence sequence) {
      return type.name().equals(ArrayTypeName.of(TypeName.CHAR))
          ? new WireType.Simple(type.name(), Scalar.STRING, Form.Plain.CHARS)
          : new WireType.Sequence(
              sequence.java(),
              container("java.util.Collection", sequence.container()),
              content(sequence.item()),
              hasFeature(use, "with", "ACCEPT_SINGLE_VALUE_AS_ARRAY"));
    } else if (usual instanceof WireType.Dictionary map) {
      Struct.Omission omission = Inclusion.of(use.string("JsonInclude", "content", "ALWAYS"));
      Container container = container("java.util.Map", map.container());
      WireType whole =
          new WireType.Dictionary(map.java(), container, map.key(), content(map.value()), omission);
      return NameFilter.of(Marks.ofType(type), use).restrict(whole);
    }
    return usual;
  }

  private WireType content(WireType item) {
    return use.string("JsonSetter", "contentNulls", "").equals("FAIL") ? item.nonNull() : item;
  }

  /** Builds the class that {@code @JsonDeserialize(as)} names, if that is one of this kind. */
  private @Nullable Container container(String kind, @Nullable Container usual) {
    Context context = dialect.reader().context;
    return use.standIns("Deserialize").stream()
        .filter(named -> type.element() != null && context.isSubtype(named, type.element()))
        .filter(named -> context.isSubtype(named, context.elements.getTypeElement(kind)))
        .filter(named -> Compilation.isJdk(named) && !named.toString().contains(".Enum"))
        .filter(named -> !named.getModifiers().contains(Modifier.ABSTRACT))
        .findFirst()
        .map(named -> Container.copying(ClassName.get(named)))
        .orElse(usual);
  }

  private WireType scalar(WireType.Simple usual) {
    Scalar scalar = usual.scalar();
    if (scalar.isTime()) {
      return time(usual);
    } else if (isPrinted(scalar)) {
      boolean special =
          scalar == Scalar.FLOAT || scalar == Scalar.DOUBLE || scalar == Scalar.NUMBER;
      Form form = special ? Form.Plain.NON_FINITE : Form.Plain.COERCED;
      if (shape.equals("STRING")
          || use.get("JsonSerialize")
              .filter(mark -> namesToString(mark, "using") || namesToString(mark, "contentUsing"))
              .isPresent()) {
        return new WireType.Simple(usual.java(), Scalar.STRING, new Form.Quoted(form));
      }
      return scalar == Scalar.BOOLEAN && shape.startsWith("NUMBER")
          ? new WireType.Simple(usual.java(), Scalar.INT, Form.Plain.BIT)
          : usual.with(form);
    }
    return switch (scalar) {
      case STRING -> usual.with(Form.Plain.COERCED);
      case LOCALE -> dialect.version() == Version.TWO ? usual.with(Form.Plain.UNDERSCORED) : usual;
      case OBJECT -> object(usual);
      case DATE -> date(usual);
      case UUID -> shape.equals("BINARY") ? refuseFormat() : usual;
      default -> usual;
    };
  }

  private WireType object(WireType.Simple usual) {
    if (use.has("JsonTypeInfo")
        || !use.standIns("Deserialize").stream().allMatch(Compilation::isJdk)) {
      return refuse(
          "an Object is to be read as a class",
          "Declare that class, or an interface of its subtypes");
    }
    boolean two = dialect.version() == Version.TWO;
    return usual.with(two ? Form.Plain.JACKSON_2_OBJECT : Form.Plain.JACKSON_3_OBJECT);
  }

  private WireType date(WireType.Simple usual) {
    String timeZone = zone.isEmpty() ? "UTC" : zone;
    if (shape.startsWith("NUMBER")) {
      return new WireType.Simple(usual.java(), Scalar.LONG, Form.Plain.MILLIS);
    } else if (pattern.isEmpty()) {
      return usual.with(new Form.IsoDate(timeZone, dialect.version() == Version.THREE));
    }
    return patterned(
        usual, SimpleDateFormat::new, new Form.Patterned(pattern, timeZone, locale, false));
  }

  private WireType time(WireType.Simple usual) {
    Scalar scalar = usual.scalar();
    boolean toUtc = !hasFeature(use, "without", ADJUST);
    boolean zoned =
        scalar == Scalar.INSTANT
            || scalar == Scalar.OFFSET_DATE_TIME
            || scalar == Scalar.ZONED_DATE_TIME;
    if (!shape.matches("ANY|STRING|SCALAR")
        || (!pattern.isEmpty() && UNPATTERNED.contains(scalar))
        || (zoned && pattern.isEmpty() && scalar != Scalar.INSTANT && !zone.isEmpty())) {
      return refuseFormat();
    } else if (scalar == Scalar.YEAR
        && dialect.version() == Version.THREE
        && pattern.isEmpty()
        && !shape.equals("STRING")
        && !dialect.key()) {
      return new WireType.Simple(usual.java(), Scalar.INT, Form.Plain.YEAR_NUMBER);
    } else if (pattern.isEmpty()) {
      return usual.with(new Form.IsoTime(toUtc));
    } else if (scalar == Scalar.INSTANT && zone.isEmpty()) {
      return refuse(
          "an Instant cannot be written in a pattern without a time zone",
          "Add timezone = \"UTC\" to @JsonFormat");
    }
    return patterned(
        usual, DateTimeFormatter::ofPattern, new Form.Patterned(pattern, zone, locale, toUtc));
  }

  private WireType patterned(WireType.Simple usual, Function<String, ?> compile, Form form) {
    try {
      requireNonNull(compile.apply(pattern));
      return new WireType.Simple(usual.java(), Scalar.STRING, form);
    } catch (IllegalArgumentException e) {
      return refuse("the pattern " + Json.compact(pattern) + " is not valid", "Correct it");
    }
  }

  private WireType refuseFormat() {
    return refuse(
        "this @JsonFormat is not followed for " + type.display(), "Use ISO 8601 or a pattern");
  }

  private WireType refuse(String found, String fix) {
    return dialect.refuse(trail, found, fix);
  }
}
