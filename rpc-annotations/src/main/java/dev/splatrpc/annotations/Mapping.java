package dev.splatrpc.annotations;

/** Whose rules decide how the types of a service look on the wire. */
public enum Mapping {
  /**
   * Splat's own. What Jackson's or Gson's annotations hide stays hidden, and their names are read
   * too.
   */
  SPLAT,

  /**
   * Those of a default Jackson {@code ObjectMapper}, with ISO dates and unknown members ignored.
   * What cannot be done at compile time is a compile error.
   */
  JACKSON,

  /** Those of a default {@code Gson}. What cannot be done at compile time is a compile error. */
  GSON
}
