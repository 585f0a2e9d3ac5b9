package dev.splatrpc.processor.model;

import com.palantir.javapoet.TypeName;
import org.jspecify.annotations.Nullable;

/**
 * One parameter.
 *
 * @param declared the Java type, with the nullness that a client should show
 * @param defaultFrom the index of the parameter that it defaults to, or -1
 */
public record Param(
    String javaName,
    String wireName,
    Kind kind,
    TypeName declared,
    WireType type,
    @Nullable String defaultJson,
    int defaultFrom) {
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
}
