package dev.splatrpc.processor.model;

import static java.util.Objects.requireNonNull;

import com.palantir.javapoet.ClassName;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * One annotated interface.
 *
 * @param definitions the types that need a codec of their own, by {@link WireType.Named#key}
 */
public record Service(
    ClassName type,
    boolean isPublic,
    Doc doc,
    List<Method> methods,
    Map<String, Definition> definitions,
    Surroundings surroundings) {
  /**
   * What generated code must fit in with.
   *
   * @param memberTypes the simple names of the types that a client inherits
   * @param allMethods every method that a client inherits, as {@link Method#key} has it
   * @param warnings those that the user's own declarations would cause in generated code
   */
  public record Surroundings(
      boolean nullMarked,
      boolean injectable,
      boolean shadowsJavaLang,
      Set<String> memberTypes,
      Set<String> allMethods,
      Set<String> warnings) {}

  /**
   * Returns the name of a generated class: {@code Outer.Api} and {@code "Client"} give {@code
   * Outer_ApiClient}.
   */
  public ClassName generated(String suffix) {
    return ClassName.get(type.packageName(), String.join("_", type.simpleNames()) + suffix);
  }

  public String openRpcResource() {
    return generated("").simpleName() + ".openrpc.json";
  }

  public Definition definition(WireType.Named type) {
    return requireNonNull(definitions.get(type.key()));
  }

  /**
   * Takes a type that is known to be a record, a class or an exception, or one of those or null.
   */
  public Struct struct(WireType type) {
    return (Struct) definition((WireType.Named) type.nonNull());
  }
}
