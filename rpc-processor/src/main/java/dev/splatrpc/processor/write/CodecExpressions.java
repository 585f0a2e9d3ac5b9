package dev.splatrpc.processor.write;

import com.palantir.javapoet.ArrayTypeName;
import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.WildcardTypeName;
import dev.splatrpc.processor.model.Scalar;
import dev.splatrpc.processor.model.WireType;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Prints the expression that gives a type's codec. */
final class CodecExpressions {
  private final Layout layout;

  CodecExpressions(Layout layout) {
    this.layout = layout;
  }

  /** Returns an expression whose static type is exactly the codec of the Java type. */
  CodeBlock exact(WireType type) {
    return hasWildcard(type.java())
        ? CodeBlock.of("$T.<$T>cast($L)", Api.CONTAINERS, type.java(), of(type))
        : of(type);
  }

  CodeBlock of(WireType type) {
    if (type instanceof WireType.OrNull nullable) {
      return codecs("nullable", of(nullable.type()));
    } else if (type instanceof WireType.Simple simple) {
      return scalar(simple);
    } else if (type instanceof WireType.Sequence sequence) {
      return sequence(sequence);
    } else if (type instanceof WireType.Dictionary map) {
      return dictionary(map);
    } else if (type instanceof WireType.Wrapped wrapped) {
      return switch (wrapped.kind()) {
        case OPTIONAL -> codecs("optional", of(wrapped.inner()));
        case ARG -> codecs("arg", of(wrapped.inner()));
        case STREAM -> codecs("stream", of(wrapped.inner()));
        case PRIMITIVE_OPTIONAL ->
            codecs("optional" + Layout.capitalize(wrapped.inner().java().toString()));
      };
    }
    return CodeBlock.of("$T.INSTANCE", layout.codecClass(((WireType.Named) type).key()));
  }

  private static CodeBlock scalar(WireType.Simple type) {
    Scalar scalar = type.scalar();
    if (scalar.isTime()) {
      return codecs("time", CodeBlock.of("$T.class", type.java()));
    }
    return scalar == Scalar.UUID || scalar == Scalar.URI
        ? codecs(scalar.name().toLowerCase(Locale.ROOT))
        : CodeBlock.of("$T.$L", Api.CODECS, scalar.name());
  }

  private CodeBlock sequence(WireType.Sequence type) {
    CodeBlock item = of(type.item());
    ClassName declared = Layout.raw(type.java());
    if (type.implementation() == null) {
      CodeBlock array =
          CodeBlock.of("$T.array($L, $T::new)", Api.CONTAINERS, item, reifiable(type.java()));
      return reifiable(type.java()).equals(type.java())
          ? array
          : CodeBlock.of("$T.<$T>cast($L)", Api.CONTAINERS, type.java(), array);
    } else if (declared.equals(ClassName.get(List.class))
        || declared.equals(ClassName.get(Set.class))) {
      return codecs(declared.simpleName().toLowerCase(Locale.ROOT), item);
    }
    TypeName element = type.item().java();
    return CodeBlock.of(
        "$T.<$T, $T>collection($L, $T::new)",
        Api.CONTAINERS,
        Api.of(declared, element),
        element,
        exact(type.item()),
        type.implementation());
  }

  private CodeBlock dictionary(WireType.Dictionary type) {
    ClassName declared = Layout.raw(type.java());
    if (declared.equals(ClassName.get(Map.class))) {
      boolean plain =
          type.key() instanceof WireType.Simple simple && simple.scalar() == Scalar.STRING;
      return plain
          ? codecs("map", of(type.value()))
          : codecs("map", of(type.key()), of(type.value()));
    }
    TypeName key = type.key().java();
    TypeName value = type.value().java();
    return CodeBlock.of(
        "$T.<$T, $T, $T>map($L, $L, $T::new)",
        Api.CONTAINERS,
        ParameterizedTypeName.get(declared, key, value),
        key,
        value,
        of(type.key()),
        exact(type.value()),
        type.implementation());
  }

  private static CodeBlock codecs(String factory, CodeBlock... arguments) {
    return CodeBlock.of("$T.$L($L)", Api.CODECS, factory, CodeBlock.join(List.of(arguments), ", "));
  }

  /**
   * Returns a type with {@code ?} for its arguments, as {@code new} of an array and {@code
   * instanceof} need.
   */
  static TypeName reifiable(TypeName type) {
    if (type instanceof ArrayTypeName array) {
      return ArrayTypeName.of(reifiable(array.componentType()));
    }
    return type instanceof ParameterizedTypeName generic
        ? ParameterizedTypeName.get(
            generic.rawType(),
            generic.typeArguments().stream()
                .map(argument -> WildcardTypeName.subtypeOf(Object.class))
                .toArray(TypeName[]::new))
        : type;
  }

  private static boolean hasWildcard(TypeName type) {
    return type instanceof WildcardTypeName
        || (type instanceof ArrayTypeName array && hasWildcard(array.componentType()))
        || (type instanceof ParameterizedTypeName generic
            && generic.typeArguments().stream().anyMatch(CodecExpressions::hasWildcard));
  }
}
