package dev.splatrpc.processor.outline;

import static java.util.stream.Collectors.joining;

import dev.splatrpc.processor.model.Method;
import dev.splatrpc.processor.model.Param;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One method. Its texts are Markdown, and empty if they are missing.
 *
 * @param name what a client calls it: the Java name, or the last word of the wire name for an
 *     overload
 * @param params in Python's order
 * @param result for a stream, the shape of its items; null for a notification
 */
public record Call(
    String name,
    String javaName,
    String wireName,
    Texts texts,
    List<Parameter> params,
    @Nullable Shape result,
    boolean returnsStream,
    List<Failure> errors,
    Method.Options options) {
  /** Returns its wire name, and then its aliases. */
  public List<String> names() {
    return Stream.concat(Stream.of(wireName), options.aliases().stream()).toList();
  }

  /** Returns "map", "array" or "whole". */
  public String form() {
    return options.form().toLowerCase(Locale.ROOT);
  }

  /** Returns its description, and then a sentence for each group of {@code @ExactlyOne}. */
  public String summary() {
    String groups = options.exactlyOne().stream().map(Call::exactlyOneOf).collect(joining(" "));
    return (texts.description + "\n\n" + groups).strip();
  }

  /** Returns the parameters that have a name on the wire, which are all but the keyword map. */
  public List<Parameter> listedParams() {
    return params.stream().filter(param -> param.kind != Param.Kind.KWARGS).toList();
  }

  public Optional<Parameter> kwargs() {
    return params.stream().filter(param -> param.kind == Param.Kind.KWARGS).findFirst();
  }

  public static String exactlyOneOf(List<String> group) {
    return "Give exactly one of `" + String.join("`, `", group) + "`.";
  }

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
  public record Texts(String description, String returns, @Nullable String deprecation) {
    /** Returns the description, and then the reason for a deprecation if one is given. */
    public String withDeprecation() {
      return deprecation == null
          ? description
          : (description + "\n\nDeprecated" + (deprecation.isEmpty() ? "." : ": " + deprecation))
              .strip();
    }
  }

  /**
   * One parameter.
   *
   * @param name the wire name
   * @param shape of a variadic list, a keyword map or a stream, that of its items
   * @param defaultFrom the name of the parameter that it defaults to
   */
  public record Parameter(
      String name,
      List<String> aliases,
      String doc,
      Param.Kind kind,
      Shape shape,
      Presence presence,
      boolean isStream,
      @Nullable String defaultJson,
      @Nullable String defaultFrom,
      boolean deprecated) {
    /** Returns its wire name, and then its aliases. */
    public List<String> names() {
      return Stream.concat(Stream.of(name), aliases.stream()).toList();
    }

    public boolean isRequired() {
      return presence == Presence.REQUIRED;
    }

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

  /**
   * A declared error.
   *
   * @param composite the name of the declaration that has its members
   * @param data the shape of its data: that composite, or its one member if that is the whole
   */
  public record Failure(int code, String composite, Shape data, String doc) {
    public boolean wholeData() {
      return !data.equals(new Shape.Ref(composite));
    }
  }
}
