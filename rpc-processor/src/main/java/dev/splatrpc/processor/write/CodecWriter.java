package dev.splatrpc.processor.write;

import static java.util.Objects.requireNonNullElse;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.NameAllocator;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import com.palantir.javapoet.WildcardTypeName;
import dev.splatrpc.processor.model.Definition;
import dev.splatrpc.processor.model.WireType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;
import org.jspecify.annotations.Nullable;

/** Prints the class that holds one definition's codec, as its {@code INSTANCE}. */
final class CodecWriter {
  private final Layout layout;
  private final CodecExpressions codecs;
  private final ClassName name;
  private final TypeSpec.Builder type;
  private final NameAllocator constantNames;
  private final Map<CodeBlock, String> constants = new HashMap<>();

  private CodecWriter(Layout layout, String key) {
    this.layout = layout;
    codecs = new CodecExpressions(layout);
    name = layout.codecClass(key);
    constantNames = layout.variables("INSTANCE");
    type =
        TypeSpec.classBuilder(name).addModifiers(Modifier.PRIVATE, Modifier.STATIC, Modifier.FINAL);
  }

  /** The {@code errorCode} is that of an exception, and null for any other type. */
  static TypeSpec write(
      Layout layout, String key, Definition definition, @Nullable Integer errorCode) {
    CodecWriter writer = new CodecWriter(layout, key);
    if (definition instanceof Definition.Struct struct) {
      writer.struct(struct, errorCode);
    } else if (definition instanceof Definition.Union union) {
      writer.union(union);
    } else if (definition instanceof Definition.Enumeration enumeration) {
      writer.enumeration(enumeration);
    } else if (definition instanceof Definition.Handwritten custom) {
      CodeBlock codec = CodeBlock.of("new $T()", custom.codec());
      writer.instance(
          Api.of(Api.CODEC, custom.java()),
          custom.adapter() ? CodeBlock.of("$T.adapt($L)", Api.CODECS, codec) : codec);
    }
    return writer.type.build();
  }

  private void instance(TypeName fieldType, CodeBlock value) {
    type.addField(
        FieldSpec.builder(fieldType, "INSTANCE", Modifier.STATIC, Modifier.FINAL)
            .initializer(value)
            .build());
  }

  private void extend(ClassName base, TypeName value, CodeBlock arguments) {
    type.superclass(Api.of(base, value))
        .addMethod(MethodSpec.constructorBuilder().addStatement("super($L)", arguments).build());
    instance(name, CodeBlock.of("new $T()", name));
  }

  private static MethodSpec.Builder override(String method, TypeName result) {
    return MethodSpec.methodBuilder(method)
        .addAnnotation(Override.class)
        .addModifiers(Modifier.PROTECTED)
        .returns(result);
  }

  private void enumeration(Definition.Enumeration enumeration) {
    instance(
        Api.of(Api.ENUM_CODEC, enumeration.java()), CodeBlock.of("new $T<>()", Api.ENUM_CODEC));
    CodeBlock.Builder code = CodeBlock.builder();
    for (Definition.Constant constant : enumeration.constants()) {
      CodeBlock value = CodeBlock.of("$T.$N", enumeration.java(), constant.javaName());
      code.addStatement("INSTANCE.add($L, $L)", value, Sources.strings(constant.names()));
      if (constant.fallback()) {
        code.addStatement("INSTANCE.orElse($L)", value);
      }
    }
    type.addStaticBlock(code.build());
  }

  private void union(Definition.Union union) {
    extend(
        Api.UNION_CODEC,
        union.java(),
        Sources.strings(
            Stream.concat(
                    Stream.of(union.tagMember()), union.cases().stream().map(Definition.Case::tag))
                .toList()));
    MethodSpec.Builder indexOf =
        override("indexOf", TypeName.INT).addParameter(Object.class, "value");
    MethodSpec.Builder subtype =
        override("subtype", Api.of(Api.STRUCT_CODEC, WildcardTypeName.subtypeOf(Object.class)))
            .addParameter(int.class, "index")
            .addCode("return switch (index) {\n$>");
    for (int i = 0; i < union.cases().size(); i++) {
      WireType.Named option = union.cases().get(i).type();
      indexOf
          .beginControlFlow("if (value instanceof $T)", CodecExpressions.reifiable(option.java()))
          .addStatement("return $L", i)
          .endControlFlow();
      subtype.addStatement(
          "$L -> $L", i == union.cases().size() - 1 ? "default" : "case " + i, codecs.of(option));
    }
    type.addMethod(indexOf.addStatement("return -1").build())
        .addMethod(subtype.addCode("$<};\n").build());
  }

  private void struct(Definition.Struct struct, @Nullable Integer errorCode) {
    CodeBlock members =
        CodeBlock.of(
            "$T.of($L)",
            Api.MEMBERS,
            struct.members().stream().map(CodecWriter::member).collect(CodeBlock.joining(",")));
    MethodSpec.Builder read =
        override("readMembers", struct.java())
            .addParameter(Api.MEMBER_READER, "in")
            .addException(Exception.class);
    MethodSpec.Builder write =
        override("writeMembers", TypeName.VOID)
            .addParameter(Api.MEMBER_WRITER, "out")
            .addParameter(struct.java(), "value")
            .addException(Exception.class);
    NameAllocator names = layout.variables("in", "value", "builder");
    Map<String, String> variables = new LinkedHashMap<>();
    if (errorCode == null) {
      extend(Api.STRUCT_CODEC, struct.java(), members);
    } else {
      extend(
          Api.ERROR_CODEC,
          struct.java(),
          CodeBlock.of("$T.class, $L, $L", struct.java(), errorCode, members));
      variables.put(Definition.Step.MESSAGE, names.newName("message"));
      read.addParameter(String.class, "message");
    }
    List<String> locals = new ArrayList<>();
    for (Definition.Member member : struct.members()) {
      // In lower case, so that it hides no type.
      locals.add(
          names.newName(
              member.javaName().substring(0, 1).toLowerCase(Locale.ROOT)
                  + member.javaName().substring(1)));
      variables.put(member.javaName(), locals.get(locals.size() - 1));
      write.addStatement(writeMember(member));
    }
    read.addCode(
        Sources.readLoop(
            locals,
            struct.members().stream().map(member -> member.type().java()).toList(),
            i -> readMember(struct.members().get(i).type())));
    type.addMethod(read.addCode(create(struct, variables)).build()).addMethod(write.build());
  }

  private static CodeBlock member(Definition.Member member) {
    List<String> names = member.names();
    List<String> arguments =
        member.defaultJson() == null
            ? names.subList(0, 1)
            : List.of(names.get(0), member.defaultJson());
    CodeBlock base =
        CodeBlock.of(
            "\n$T.$L($L)",
            Api.MEMBERS,
            member.isRequired() ? "required" : "optional",
            Sources.strings(arguments));
    return names.size() == 1
        ? base
        : CodeBlock.of("$L.or($L)", base, Sources.strings(names.subList(1, names.size())));
  }

  /** These primitives have methods of their own, so that they are never boxed. */
  private static boolean isDirect(WireType type) {
    return type instanceof WireType.Simple
        && List.of(TypeName.BOOLEAN, TypeName.INT, TypeName.LONG, TypeName.DOUBLE)
            .contains(type.java());
  }

  private CodeBlock readMember(WireType member) {
    return isDirect(member)
        ? CodeBlock.of("in.read$L()", Layout.capitalize(member.java().toString()))
        : CodeBlock.of("in.read($L)", memberCodec(member));
  }

  private CodeBlock writeMember(Definition.Member member) {
    String method =
        member.type().isOmittable() && member.defaultJson() == null ? "writeIfPresent" : "write";
    return isDirect(member.type())
        ? CodeBlock.of("out.write(value.$L)", member.access())
        : CodeBlock.of("out.$L($L, value.$L)", method, memberCodec(member.type()), member.access());
  }

  /**
   * A codec that is put together is kept in a constant. But one that refers to another generated
   * codec is not, because two classes that need each other to initialize can deadlock.
   */
  private CodeBlock memberCodec(WireType member) {
    CodeBlock codec = codecs.exact(member);
    if (member instanceof WireType.Simple || member.refersToDefinition()) {
      return codec;
    }
    if (!constants.containsKey(codec)) {
      String constant = constantNames.newName(Layout.codecConstant(member));
      constants.put(codec, constant);
      type.addField(
          FieldSpec.builder(
                  Api.of(Api.CODEC, member.java()), constant, Modifier.STATIC, Modifier.FINAL)
              .initializer(codec)
              .build());
    }
    return CodeBlock.of("$N", constants.get(codec));
  }

  private static CodeBlock create(Definition.Struct struct, Map<String, String> variables) {
    Definition.Creator creator = struct.creator();
    CodeBlock arguments =
        creator.arguments().stream()
            .map(step -> argument(step, variables))
            .collect(CodeBlock.joining(",$W"));
    CodeBlock generics =
        creator.typeArguments().isEmpty()
            ? CodeBlock.of("")
            : creator.typeArguments().stream()
                .map(argument -> CodeBlock.of("$T", argument))
                .collect(CodeBlock.joining(", ", "<", ">"));
    CodeBlock start =
        creator.method().isEmpty()
            ? CodeBlock.of(
                "new $T($L)", requireNonNullElse(creator.builder(), struct.java()), arguments)
            : CodeBlock.of(
                "$T.$L$N($L)", Layout.raw(struct.java()), generics, creator.method(), arguments);
    boolean built = !creator.build().isEmpty();
    CodeBlock.Builder code = CodeBlock.builder();
    if (!built && creator.steps().isEmpty()) {
      return code.addStatement("return $L", start).build();
    }
    String target = built ? "builder" : "value";
    code.addStatement("var $N = $L", target, start);
    for (Definition.Step step : creator.steps()) {
      if (built && step.unwrap()) {
        // A builder's setter for an optional property takes no null.
        code.addStatement("$N.ifPresent(builder::$N)", variables.get(step.member()), step.target());
      } else {
        code.addStatement(
            step.isField() ? "$N.$N = $L" : "$N.$N($L)",
            target,
            step.target(),
            argument(step, variables));
      }
    }
    return code.addStatement("return $L", built ? "builder." + creator.build() + "()" : "value")
        .build();
  }

  private static CodeBlock argument(Definition.Step step, Map<String, String> variables) {
    return CodeBlock.of(step.unwrap() ? "$N.orElse(null)" : "$N", variables.get(step.member()));
  }
}
