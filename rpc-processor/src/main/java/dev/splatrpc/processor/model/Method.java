package dev.splatrpc.processor.model;

import static java.util.stream.Collectors.joining;

import com.palantir.javapoet.ArrayTypeName;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import java.util.List;

/**
 * One {@code @RpcMethod}.
 *
 * @param returnType as declared, with any future around the result
 * @param resultType the result alone, boxed
 * @param errors with a subclass before its parent
 */
public record Method(
    String javaName,
    String wireName,
    Doc doc,
    List<Param> params,
    boolean varargs,
    TypeName returnType,
    TypeName resultType,
    WireType result,
    boolean async,
    List<TypeName> thrown,
    List<DeclaredError> errors,
    Options options) {
  /** An exception type that crosses the wire. */
  public record DeclaredError(int code, WireType.Named type, boolean wholeData) {}

  /**
   * What the method's annotations say.
   *
   * @param exactlyOne groups of wire names
   * @param aliases the method's other wire names, with any prefix
   */
  public record Options(
      boolean notification,
      boolean ignoreUnknown,
      String form,
      boolean idempotent,
      long timeoutMillis,
      String permission,
      List<List<String>> exactlyOne,
      List<String> aliases) {}

  /** Returns what Java tells overloads apart by. */
  public static String key(String name, List<TypeName> parameterTypes) {
    return parameterTypes.stream().map(Method::erased).collect(joining(",", name + "(", ")"));
  }

  private static String erased(TypeName type) {
    if (type instanceof ArrayTypeName array) {
      return erased(array.componentType()) + "[]";
    }
    return (type instanceof ParameterizedTypeName generic ? generic.rawType() : type)
        .withoutAnnotations()
        .toString();
  }
}
