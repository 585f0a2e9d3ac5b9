package dev.splatrpc.processor.clients.python;

import dev.splatrpc.processor.clients.Text;
import dev.splatrpc.processor.model.Scalar;
import java.math.BigDecimal;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Predicate;

/** A single value in Python. Its codec has the constant's name, after an underscore. */
enum PythonScalar {
  VOID("None"),
  ANY("Any"),
  BOOL("bool"),
  BYTE("int"),
  SHORT("int"),
  INT("int"),
  LONG("int"),
  BIG_INTEGER("int"),
  SINGLE("float"),
  FLOAT("float"),
  DECIMAL("Decimal"),
  NUMBER("int float Decimal"),
  STR("str"),
  CHAR("str"),
  BYTES("bytes"),
  UUID("UUID"),
  DATETIME("datetime"),
  MOMENT("datetime"),
  ZONED("datetime"),
  DATE("date"),
  TIME("time"),
  DURATION("timedelta");

  /** The types that it may have, with spaces between. */
  final String types;

  PythonScalar(String types) {
    this.types = types;
  }

  static PythonScalar of(Scalar scalar) {
    return switch (scalar) {
      case VOID -> VOID;
      case OBJECT, JSON, JSON_PRIMITIVE -> ANY;
      case BOOLEAN, ATOMIC_BOOLEAN -> BOOL;
      case BYTE -> BYTE;
      case SHORT -> SHORT;
      case INT, ATOMIC_INT -> INT;
      case LONG, ATOMIC_LONG -> LONG;
      case BIG_INTEGER -> BIG_INTEGER;
      case CHAR -> CHAR;
      case FLOAT -> SINGLE;
      case DOUBLE -> FLOAT;
      case BIG_DECIMAL -> DECIMAL;
      case NUMBER -> NUMBER;
      case BYTES, BYTE_BUFFER -> BYTES;
      case UUID -> UUID;
      case INSTANT, DATE, OFFSET_DATE_TIME -> MOMENT;
      case LOCAL_DATE_TIME -> DATETIME;
      case ZONED_DATE_TIME -> ZONED;
      case LOCAL_DATE -> DATE;
      case LOCAL_TIME, OFFSET_TIME -> TIME;
      case DURATION -> DURATION;
      default -> STR;
    };
  }

  /** Returns a JSON value as a literal of this type, if it has one that uses only visible names. */
  Optional<String> literal(Object value, Predicate<String> visible) {
    String text = null;
    if (value instanceof Boolean truth && (this == BOOL || this == ANY)) {
      text = truth ? "True" : "False";
    } else if (value instanceof String string && (this == STR || this == CHAR || this == ANY)) {
      text = Text.quote(string);
    } else if (value instanceof String string && this == UUID && visible.test(types)) {
      text = "UUID(" + Text.quote(string) + ")";
    } else if (value instanceof BigDecimal number) {
      text =
          switch (this) {
            case BYTE, SHORT, INT, LONG, BIG_INTEGER -> number.toBigInteger().toString();
            case SINGLE, FLOAT -> Double.toString(number.doubleValue()).replace('E', 'e');
            case DECIMAL -> visible.test(types) ? "Decimal(\"" + number + "\")" : null;
            case ANY, NUMBER -> number.scale() == 0 ? number.toString() : null;
            default -> null;
          };
    }
    return Optional.ofNullable(text);
  }
}
