package dev.splatrpc.processor.read;

/** What to use in place of a type that has no codec. */
final class Substitutes {
  private Substitutes() {}

  /** Returns the fix for a diagnostic. Only a class's own field can be made transient. */
  static String fixFor(JavaType type, boolean inFieldOfClass) {
    return "Use "
        + substituteFor(type.qualifiedName())
        + (inFieldOfClass ? ", mark the field transient" : "")
        + ", or name a codec in @RpcCodec";
  }

  private static String substituteFor(String type) {
    return switch (type) {
      case "java.util.Date", "java.util.Calendar", "java.sql.Timestamp" -> "Instant";
      case "java.sql.Date" -> "LocalDate";
      case "java.util.TimeZone" -> "ZoneId";
      case "java.net.URL" -> "URI";
      case "java.lang.Number" -> "BigDecimal";
      case "java.lang.CharSequence", "java.nio.file.Path", "java.util.Locale" -> "String";
      case "java.nio.ByteBuffer", "java.io.InputStream" -> "byte[]";
      case "java.lang.Iterable", "java.util.Iterator", "java.util.stream.Stream" ->
          "List or Flow.Publisher";
      case "java.util.concurrent.Future" -> "CompletableFuture as the result";
      default -> "a supported type";
    };
  }
}
