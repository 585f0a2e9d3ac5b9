package dev.splatrpc.processor.clients;

import dev.splatrpc.processor.model.Param;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One method. Its texts are Markdown, and empty if they are missing.
 *
 * @param name the Java name, or the last word of the wire name for an overload
 * @param params in Python's order
 * @param result for a stream, the shape of its items; null for a notification
 * @param form "map", "array" or "whole"
 * @param timeoutMillis zero if it has none of its own
 */
public record Call(
    String name,
    String wireName,
    Texts texts,
    List<Parameter> params,
    @Nullable Shape result,
    boolean returnsStream,
    List<Failure> errors,
    String form,
    long timeoutMillis,
    boolean ignoreUnknown) {
  Stream<Shape> sends() {
    return params.stream().map(Parameter::shape);
  }

  Stream<Shape> receives() {
    return Stream.concat(
        Stream.ofNullable(result), errors.stream().map(error -> new Shape.Ref(error.composite)));
  }

  /**
   * What the Javadoc says.
   *
   * @param deprecation null unless the method is deprecated
   */
  public record Texts(String description, String returns, @Nullable String deprecation) {}

  /**
   * One parameter.
   *
   * @param name the wire name
   * @param shape of a variadic list, a keyword map or a stream, that of its items
   * @param defaultFrom the name of the parameter that it defaults to
   */
  public record Parameter(
      String name,
      String doc,
      Param.Kind kind,
      Shape shape,
      Presence presence,
      boolean isStream,
      @Nullable String defaultJson,
      @Nullable String defaultFrom) {
    /** Returns the word for it in a client's table of methods. */
    public String role() {
      return switch (kind) {
        case VARIADIC -> "variadic";
        case KWARGS -> "kwargs";
        default ->
            switch (presence) {
              case REQUIRED -> "required";
              case NULL_IF_ABSENT -> "nullable";
              default -> "optional";
            };
      };
    }
  }

  /** What it means to leave an argument out. */
  public enum Presence {
    REQUIRED,
    DEFAULTED,
    NULL_IF_ABSENT,
    /** The handler can tell it from null. */
    ABSENT_IF_ABSENT
  }

  /** A declared error, whose data is the {@link Declaration.Composite} of that name. */
  public record Failure(int code, String composite, boolean wholeData, String doc) {}
}
