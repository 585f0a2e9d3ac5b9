package dev.splatrpc.processor.write;

import dev.splatrpc.processor.json.Json;
import dev.splatrpc.processor.model.Scalar;
import dev.splatrpc.processor.model.WireType;
import java.text.SimpleDateFormat;
import java.time.DateTimeException;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.TimeZone;
import java.util.regex.Pattern;

/** Shows by an example what a {@code @JsonFormat} pattern means, as no schema can say it. */
final class DatePatterns {
  private static final Pattern STRING = Pattern.compile("\"(?:[^\"\\\\]|\\\\.)*+\"");
  private static final ZonedDateTime SAMPLE = ZonedDateTime.parse("2026-01-31T09:00:00Z");

  private DatePatterns() {}

  /** The strings in such a type's codec are its pattern, its zone and its locale. */
  static Optional<String> example(WireType.Simple simple) {
    List<String> settings =
        STRING
            .matcher(String.valueOf(simple.codec()))
            .results()
            .map(literal -> String.valueOf(Json.parse(literal.group())))
            .toList();
    if (settings.size() != 3) {
      return Optional.empty();
    }
    TimeZone zone = TimeZone.getTimeZone(settings.get(1).isEmpty() ? "UTC" : settings.get(1));
    Locale locale =
        settings.get(2).isEmpty()
            ? Locale.US
            : Locale.forLanguageTag(settings.get(2).replace('_', '-'));
    if (Scalar.of(simple.java().withoutAnnotations()) == Scalar.DATE) {
      SimpleDateFormat format = new SimpleDateFormat(settings.get(0), locale);
      format.setTimeZone(zone);
      return Optional.of(format.format(SAMPLE.toInstant().toEpochMilli()));
    }
    try {
      return Optional.of(
          DateTimeFormatter.ofPattern(settings.get(0), locale)
              .format(SAMPLE.withZoneSameInstant(zone.toZoneId())));
    } catch (DateTimeException tooNarrow) {
      return Optional.empty();
    }
  }
}
