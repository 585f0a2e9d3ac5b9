package dev.splatrpc.processor.model;

/**
 * How a single value travels. Jackson and Gson have forms of their own for some of the JDK's types:
 * a {@code boolean} may be a {@link Plain#BIT}, and a {@code LocalDate} may be {@link Patterned}.
 */
public sealed interface Form {
  /** The forms that have no settings. */
  enum Plain implements Form {
    /** Our own, as the manual's table of types gives it. */
    OWN,
    /** Written as ours is, and also read from a scalar of another kind, such as {@code "12"}. */
    COERCED,
    /** As {@link #COERCED}, with NaN and the infinities as strings. */
    NON_FINITE,
    /** A boolean as 0 or 1. */
    BIT,
    /** A date as milliseconds since 1970. */
    MILLIS,
    /** A year as a number. */
    YEAR_NUMBER,
    /** A {@code char[]} as one string. */
    CHARS,
    /** A locale as {@code en_GB}. */
    UNDERSCORED,
    /** Any value, as each library reads and writes an {@code Object}. */
    JACKSON_2_OBJECT,
    JACKSON_3_OBJECT,
    GSON_OBJECT,
    /** One of Gson's trees, whose objects' nulls are left out. */
    GSON_TREE
  }

  /** A number or a boolean as a string, which holds its {@code inner} form. */
  record Quoted(Form inner) implements Form {}

  /** A {@code Date} in ISO 8601. If {@code zulu}, the offset of UTC is written as {@code Z}. */
  record IsoDate(String zone, boolean zulu) implements Form {}

  /**
   * A {@code java.time} value in ISO 8601. If {@code toUtc}, it is moved to UTC when it is read.
   */
  record IsoTime(boolean toUtc) implements Form {}

  /** A date or a time in a pattern. The zone and the locale are empty if they are not stated. */
  record Patterned(String pattern, String zone, String locale, boolean toUtc) implements Form {}
}
