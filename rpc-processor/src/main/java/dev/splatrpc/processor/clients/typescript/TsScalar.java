package dev.splatrpc.processor.clients.typescript;

import dev.splatrpc.processor.model.Scalar;

/** A single value in TypeScript: its codec, and its types with spaces between. */
enum TsScalar {
  VOID("voidCodec", "void", "null"),
  ANY("anyCodec", "RpcValue", "unknown"),
  BOOLEAN("booleanCodec", "boolean", "boolean"),
  INT("intCodec", "number", "number"),
  LONG("longCodec", "bigint", "bigint number"),
  FLOAT("floatCodec", "number", "number"),
  DOUBLE("doubleCodec", "number", "number"),
  DECIMAL("decimalCodec", "string", "string number"),
  NUMBER("numberCodec", "number bigint RpcDecimal", "number bigint RpcDecimal"),
  STRING("stringCodec", "string", "string"),
  /** As text, because a {@code Date} has neither nanoseconds nor an offset. */
  MOMENT("stringCodec", "string", "string Date"),
  BYTES("bytesCodec", "Uint8Array", "Uint8Array");

  final String codec;
  final String given;
  final String taken;

  TsScalar(String codec, String given, String taken) {
    this.codec = codec;
    this.given = given;
    this.taken = taken;
  }

  static TsScalar of(Scalar scalar) {
    return switch (scalar) {
      case VOID -> VOID;
      case OBJECT, JSON, JSON_PRIMITIVE -> ANY;
      case BOOLEAN, ATOMIC_BOOLEAN -> BOOLEAN;
      case BYTE, SHORT, INT, ATOMIC_INT -> INT;
      case LONG, BIG_INTEGER, ATOMIC_LONG -> LONG;
      case FLOAT -> FLOAT;
      case DOUBLE -> DOUBLE;
      case BIG_DECIMAL -> DECIMAL;
      case NUMBER -> NUMBER;
      case INSTANT, DATE, OFFSET_DATE_TIME, ZONED_DATE_TIME -> MOMENT;
      case BYTES, BYTE_BUFFER -> BYTES;
      default -> STRING;
    };
  }
}
