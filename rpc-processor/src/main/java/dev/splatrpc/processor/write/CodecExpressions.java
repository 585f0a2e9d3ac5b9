package dev.splatrpc.processor.write;

import com.palantir.javapoet.ArrayTypeName;
import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.WildcardTypeName;
import dev.splatrpc.processor.model.Names;
import dev.splatrpc.processor.model.Struct;
import dev.splatrpc.processor.model.WireType;
import java.util.List;
import java.util.Locale;

/** Prints the expression that gives a type's codec. */
record CodecExpressions(Layout layout) {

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
      return ScalarCodecs.of(simple);
    } else if (type instanceof WireType.Sequence sequence) {
      return sequence.takesSingle()
          ? CodeBlock.of("$T.orSingle($L)", Api.MAPPED, sequence(sequence))
          : sequence(sequence);
    } else if (type instanceof WireType.Dictionary map) {
      return dictionary(map);
    } else if (type instanceof WireType.Converted converted) {
      return CodeBlock.of(
          "$T.<$T, $T>of($L,$W$L)",
          Api.CONVERSIONS,
          converted.wire().java().box(),
          Names.concrete(converted.java()),
          exact(converted.wire()),
          Conversions.of(converted));
    } else if (type instanceof WireType.Wrapped wrapped) {
      return switch (wrapped.kind()) {
        case OPTIONAL -> codecs("optional", of(wrapped.inner()));
        case ARG -> codecs("arg", of(wrapped.inner()));
        case STREAM -> Reactive.codec(wrapped, exact(wrapped.inner()));
        case PRIMITIVE_OPTIONAL ->
            codecs("optional" + Names.capitalize(wrapped.inner().java().toString()));
      };
    }
    return CodeBlock.of("$T.INSTANCE", layout.codecClass(((WireType.Named) type).key()));
  }

  private CodeBlock sequence(WireType.Sequence type) {
    CodeBlock item = of(type.item());
    ClassName declared = Names.raw(type.java());
    if (type.java() instanceof ArrayTypeName) {
      CodeBlock array =
          CodeBlock.of("$T.array($L, $T::new)", Api.CONTAINERS, item, reifiable(type.java()));
      return reifiable(type.java()).equals(type.java())
          ? array
          : CodeBlock.of("$T.<$T>cast($L)", Api.CONTAINERS, type.java(), array);
    } else if (type.container() == null) {
      return codecs(declared.simpleName().toLowerCase(Locale.ROOT), item);
    }
    return CodeBlock.of(
        "$T.<$T, $T>collection($L, $L)",
        Api.CONTAINERS,
        Names.concrete(type.java()),
        type.item().java(),
        exact(type.item()),
        Conversions.filling(type.container(), type.item()));
  }

  private CodeBlock dictionary(WireType.Dictionary type) {
    if (type.container() == null) {
      boolean plain =
          type.key() instanceof WireType.Simple simple
              && simple.java().equals(ClassName.get(String.class));
      return plain ? codecs("map", valuesOf(type)) : codecs("map", of(type.key()), valuesOf(type));
    }
    return CodeBlock.of(
        "$T.<$T, $T, $T>map($L, $L, $L)",
        Api.CONTAINERS,
        Names.concrete(type.java()),
        type.key().java(),
        type.value().java(),
        of(type.key()),
        valuesOf(type),
        Conversions.filling(type.container(), type.key()));
  }

  CodeBlock valuesOf(WireType.Dictionary type) {
    CodeBlock value = exact(type.value());
    return type.omission() == Struct.Omission.NEVER
        ? value
        : CodeBlock.of("$T.omitting($L, $T.$L)", Api.CONTAINERS, value, Api.OMIT, type.omission());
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

  static boolean hasWildcard(TypeName type) {
    return type instanceof WildcardTypeName
        || (type instanceof ArrayTypeName array && hasWildcard(array.componentType()))
        || (type instanceof ParameterizedTypeName generic
            && generic.typeArguments().stream().anyMatch(CodecExpressions::hasWildcard));
  }
}
