package dev.splatrpc.processor.write;

import com.palantir.javapoet.ArrayTypeName;
import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.NameAllocator;
import dev.splatrpc.processor.model.Definition;
import dev.splatrpc.processor.model.Form;
import dev.splatrpc.processor.model.Names;
import dev.splatrpc.processor.model.Scalar;
import dev.splatrpc.processor.model.Struct;
import dev.splatrpc.processor.model.TypeNames;
import dev.splatrpc.processor.model.WireType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;

/**
 * Prints the reading and writing of one value on the inlined path. A list, a map or an optional
 * value gets a helper method in the codec's own class. A type that has no inlined form, such as a
 * date or a set, goes through its codec.
 */
final class InlinedValues {
  private static final Set<Scalar> SCALARS =
      Set.of(Scalar.BOOLEAN, Scalar.INT, Scalar.LONG, Scalar.DOUBLE, Scalar.STRING, Scalar.BYTES);

  /** These forms are written as our own is, and read from that among others. */
  private static final Set<Form> FORMS =
      Set.of(Form.Plain.OWN, Form.Plain.COERCED, Form.Plain.NON_FINITE);

  private final Layout layout;
  private final Function<WireType, CodeBlock> codecs;
  private final NameAllocator names = new NameAllocator();
  private final Map<WireType, String> readers = new HashMap<>();
  private final Map<WireType, String> writers = new HashMap<>();
  private final List<MethodSpec> helpers = new ArrayList<>();

  InlinedValues(Layout layout, Function<WireType, CodeBlock> codecs) {
    this.layout = layout;
    this.codecs = codecs;
    Stream.of("readNames", "readRest", "readMembers", "writeRest", "writeTagged", "writeMembers")
        .forEach(names::newName);
  }

  /** Returns the methods that the code printed so far calls. */
  List<MethodSpec> helpers() {
    return helpers;
  }

  boolean isInlined(WireType type) {
    if (CodecExpressions.hasWildcard(type.java())) {
      return false;
    } else if (type instanceof WireType.Simple simple) {
      return SCALARS.contains(simple.scalar())
          && simple.scalar() == Scalar.of(simple.java())
          && FORMS.contains(simple.form());
    } else if (type instanceof WireType.Named named) {
      Definition definition = layout.service.definition(named);
      return definition instanceof Definition.Enumeration
          || (definition instanceof Struct struct && InlinedWriter.suits(struct));
    } else if (type instanceof WireType.Sequence sequence) {
      boolean isList =
          sequence.container() == null && Names.raw(type.java()).equals(ClassName.get(List.class));
      return (isList || isPrimitiveArray(type)) && isInlined(sequence.item());
    } else if (type instanceof WireType.Dictionary map) {
      return map.container() == null
          && map.omission() == Struct.Omission.NEVER
          && map.key().java().equals(ClassName.get(String.class))
          && map.key() instanceof WireType.Simple
          && isInlined(map.value());
    }
    return (type instanceof WireType.OrNull || isOptional(type)) && isInlined(type.parts().get(0));
  }

  private static boolean isPrimitiveArray(WireType type) {
    return type.java() instanceof ArrayTypeName array && array.componentType().isPrimitive();
  }

  static boolean isOptional(WireType type) {
    return type.is(WireType.Wrapped.Kind.OPTIONAL)
        || type.is(WireType.Wrapped.Kind.PRIMITIVE_OPTIONAL);
  }

  /** Returns whether null is written, rather than refused. */
  static boolean takesNull(WireType type) {
    return type instanceof WireType.OrNull
        || type.isOmittable()
        || (type instanceof WireType.Simple simple
            && (simple.scalar() == Scalar.JSON || simple.scalar() == Scalar.VOID));
  }

  /** Returns what null is read as, for an inlined type that takes it. */
  static CodeBlock nothing(WireType type) {
    return isOptional(type.nonNull())
        ? CodeBlock.of("$T.empty()", Names.raw(type.java()))
        : CodeBlock.of("null");
  }

  CodeBlock read(WireType type) {
    return isInlined(type) && takesNull(type)
        ? CodeBlock.of("in.skipNull() ? $L : $L", nothing(type), readNonNull(type))
        : isInlined(type) ? readNonNull(type) : CodeBlock.of("in.read($L)", codecs.apply(type));
  }

  /** Returns an expression that fails if null is next. */
  CodeBlock readNonNull(WireType nullable) {
    WireType type = nullable.nonNull();
    if (!isInlined(type)) {
      return CodeBlock.of("in.readNonNull($L)", codecs.apply(nullable));
    } else if (type instanceof WireType.Simple simple) {
      return CodeBlock.of(
          "in.next$L()", Names.capitalize(simple.scalar().name().toLowerCase(Locale.ROOT)));
    } else if (type instanceof WireType.Named named) {
      return CodeBlock.of(isEnum(named) ? "$L.read(in)" : "$L.unpack(in)", codecs.apply(type));
    } else if (type instanceof WireType.Wrapped optional) {
      return CodeBlock.of(
          optional.inner().nonNull() instanceof WireType.Named ? "$T.ofNullable($L)" : "$T.of($L)",
          Names.raw(type.java()),
          readNonNull(optional.inner()));
    }
    if (!readers.containsKey(type)) {
      readers.put(type, names.newName("read" + TypeNames.label(type.java())));
      CodeBlock body =
          type instanceof WireType.Dictionary map
              ? readMap(map)
              : readList((WireType.Sequence) type);
      helpers.add(
          helper(readers.get(type))
              .returns(type.java())
              .addParameter(Api.RECORD_READER, "in")
              .addCode(body)
              .addStatement("in.end()")
              .addStatement("return value")
              .build());
    }
    return CodeBlock.of("$N(in)", readers.get(type));
  }

  private boolean isEnum(WireType.Named type) {
    return layout.service.definition(type) instanceof Definition.Enumeration;
  }

  private static MethodSpec.Builder helper(String name) {
    return MethodSpec.methodBuilder(name)
        .addModifiers(Modifier.PRIVATE, Modifier.STATIC)
        .addException(Exception.class);
  }

  private CodeBlock readList(WireType.Sequence list) {
    CodeBlock.Builder code = CodeBlock.builder().addStatement("int size = in.beginItems()");
    if (list.java() instanceof ArrayTypeName array) {
      code.addStatement("$T value = new $T[size]", array, array.componentType());
    } else {
      code.addStatement("$T value = new $T<>(size)", list.java(), ArrayList.class);
    }
    return code.beginControlFlow("for (int i = 0; i < size; i++)")
        .addStatement(isPrimitiveArray(list) ? "value[i] = $L" : "value.add($L)", read(list.item()))
        .endControlFlow()
        .build();
  }

  private CodeBlock readMap(WireType.Dictionary map) {
    return CodeBlock.builder()
        .addStatement("int size = in.beginEntries()")
        .addStatement("$T value = new $T<>(size + size / 3 + 1)", map.java(), LinkedHashMap.class)
        .beginControlFlow("for (int i = 0; i < size; i++)")
        .addStatement("value.put(in.nextString(), $L)", read(map.value()))
        .endControlFlow()
        .beginControlFlow("if (value.size() < size)")
        .add("// A key is repeated.\n")
        .addStatement("throw in.giveUp()")
        .endControlFlow()
        .build();
  }

  /** Returns a statement that writes a value, which is null only if its type takes that. */
  CodeBlock write(WireType type, CodeBlock value) {
    if (!isInlined(type)) {
      return CodeBlock.of("out.write($L, $L)", codecs.apply(type), value);
    } else if (type instanceof WireType.Simple simple) {
      return CodeBlock.of(
          simple.form() == Form.Plain.NON_FINITE ? "writeAnyDouble(out, $L)" : "out.value($L)",
          value);
    } else if (type instanceof WireType.Named named) {
      return CodeBlock.of(
          isEnum(named) ? "$L.write(out, $L)" : "$L.pack(out, $L)", codecs.apply(type), value);
    }
    if (!writers.containsKey(type)) {
      writers.put(
          type,
          names.newName(
              "write"
                  + TypeNames.label(type.java())
                  + (type instanceof WireType.OrNull ? "OrNull" : "")));
      CodeBlock body =
          type instanceof WireType.Dictionary map
              ? writeMap(map)
              : type instanceof WireType.Sequence list ? writeList(list) : writeOrNull(type);
      helpers.add(
          helper(writers.get(type))
              .addParameter(Api.RECORD_WRITER, "out")
              .addParameter(type.java().box(), "value")
              .addCode(body)
              .build());
    }
    return CodeBlock.of("$N(out, $L)", writers.get(type), value);
  }

  /** As {@link #write}, for a value that is known not to be null. */
  CodeBlock writePresent(WireType type, CodeBlock value) {
    return write(isInlined(type) ? type.nonNull() : type, value);
  }

  /** As {@link #write}, for an inlined value that is known to be neither null nor empty. */
  CodeBlock writeContent(WireType type, CodeBlock value) {
    return type.nonNull() instanceof WireType.Wrapped optional
        ? write(optional.inner().nonNull(), CodeBlock.of("$L.orElseThrow()", value))
        : write(type.nonNull(), value);
  }

  private CodeBlock writeOrNull(WireType type) {
    CodeBlock present = writeContent(type, CodeBlock.of("value"));
    return CodeBlock.builder()
        .beginControlFlow(
            isOptional(type.nonNull())
                ? "if (value == null || value.isEmpty())"
                : "if (value == null)")
        .addStatement("out.nullValue()")
        .nextControlFlow("else")
        .addStatement(present)
        .endControlFlow()
        .build();
  }

  private CodeBlock writeItem(WireType type, String item) {
    return write(type, CodeBlock.of(takesNull(type) ? "$L" : "required($L)", item));
  }

  private CodeBlock writeList(WireType.Sequence list) {
    return CodeBlock.builder()
        .addStatement("long mark = out.begin()")
        .beginControlFlow("for (var each : value)")
        .addStatement(
            isPrimitiveArray(list)
                ? write(list.item(), CodeBlock.of("each"))
                : writeItem(list.item(), "each"))
        .endControlFlow()
        .addStatement("out.endItems(mark)")
        .build();
  }

  private CodeBlock writeMap(WireType.Dictionary map) {
    return CodeBlock.builder()
        .beginControlFlow("if (!isPlain(value))")
        .addStatement("out.write($L, value)", codecs.apply(map))
        .addStatement("return")
        .endControlFlow()
        .addStatement("long mark = out.begin()")
        .beginControlFlow("for (var each : value.entrySet())")
        .addStatement("out.value(key(each.getKey()))")
        .addStatement(writeItem(map.value(), "each.getValue()"))
        .endControlFlow()
        .addStatement("out.endEntries(mark)")
        .build();
  }
}
