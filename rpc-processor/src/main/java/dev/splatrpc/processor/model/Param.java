package dev.splatrpc.processor.model;

import com.palantir.javapoet.TypeName;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One parameter.
 *
 * @param aliases the other wire names under which it is read
 * @param declared the Java type, with the nullness that a client should show
 * @param defaultFrom the index of the parameter that it defaults to, or -1
 */
public record Param(
    String javaName,
    String wireName,
    List<String> aliases,
    Kind kind,
    TypeName declared,
    WireType type,
    @Nullable String defaultJson,
    int defaultFrom,
    boolean deprecated) {
  public enum Kind {
    POSITIONAL,
    VARIADIC,
    KEYWORD_ONLY,
    KWARGS
  }

  public boolean isRequired() {
    return (kind == Kind.POSITIONAL || kind == Kind.KEYWORD_ONLY)
        && defaultJson == null
        && defaultFrom < 0
        && !type.isOmittable();
  }

  /** Returns the type of each value in a keyword map. */
  public WireType kwargsValue() {
    return ((WireType.Dictionary) type.nonNull()).value();
  }

  /** Returns its description, which starts by saying so if it is deprecated. */
  public String marked(String description) {
    return deprecated ? ("Deprecated. " + description).strip() : description;
  }
}
