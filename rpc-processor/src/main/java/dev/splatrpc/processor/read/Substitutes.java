package dev.splatrpc.processor.read;

import java.util.List;
import java.util.Map;

/** What to use in place of a type that has no codec. */
final class Substitutes {
  private static final Map<String, List<String>> REPLACED =
      Map.of(
          "Instant",
          List.of("java.util.Date", "java.util.Calendar", "java.sql.Timestamp"),
          "LocalDate",
          List.of("java.sql.Date"),
          "ZoneId",
          List.of("java.util.TimeZone"),
          "URI",
          List.of("java.net.URL"),
          "BigDecimal",
          List.of("java.lang.Number"),
          "String",
          List.of("java.lang.CharSequence", "java.nio.file.Path", "java.util.Locale"),
          "byte[]",
          List.of("java.nio.ByteBuffer", "java.io.InputStream"),
          "List or Flow.Publisher",
          List.of("java.lang.Iterable", "java.util.Iterator", "java.util.stream.Stream"),
          "CompletableFuture as the result",
          List.of("java.util.concurrent.Future"));

  private Substitutes() {}

  /** Returns the fix for a diagnostic. Only a class's own field can be made transient. */
  static String fixFor(JavaType type, boolean inFieldOfClass) {
    String substitute =
        REPLACED.entrySet().stream()
            .filter(entry -> entry.getValue().contains(type.qualifiedName()))
            .map(Map.Entry::getKey)
            .findFirst()
            .orElse("a supported type");
    return "Use "
        + substitute
        + (inFieldOfClass ? ", mark the field transient" : "")
        + ", or name a codec in @RpcCodec";
  }
}
