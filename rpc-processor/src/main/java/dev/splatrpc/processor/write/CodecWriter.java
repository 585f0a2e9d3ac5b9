package dev.splatrpc.processor.write;

import static java.util.Objects.requireNonNull;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import com.palantir.javapoet.WildcardTypeName;
import dev.splatrpc.processor.model.Definition;
import dev.splatrpc.processor.model.Handle;
import dev.splatrpc.processor.model.Method;
import dev.splatrpc.processor.model.Names;
import dev.splatrpc.processor.model.Struct;
import dev.splatrpc.processor.model.WireType;
import java.util.ArrayList;
import java.util.List;
import javax.lang.model.element.Modifier;
import org.jspecify.annotations.Nullable;

/** Prints the class that holds one definition's codec, as its {@code INSTANCE}. */
final class CodecWriter {
  private final Layout layout;
  private final CodecExpressions codecs;
  private final ClassName name;
  private final TypeSpec.Builder type;

  private CodecWriter(Layout layout, String key) {
    this.layout = layout;
    codecs = new CodecExpressions(layout);
    name = layout.codecClass(key);
    type = Sources.inner(name);
  }

  /** The {@code error} is that of an exception, and null for any other type. */
  static TypeSpec write(
      Layout layout, String key, Definition definition, Method.@Nullable DeclaredError error) {
    CodecWriter writer = new CodecWriter(layout, key);
    if (definition instanceof Struct struct) {
      writer.struct(struct, error);
    } else if (definition instanceof Definition.Union union) {
      writer.union(union);
    } else if (definition instanceof Definition.Enumeration enumeration) {
      writer.enumeration(enumeration);
    } else if (definition instanceof Definition.Delegate delegate) {
      writer.delegate(delegate);
    } else if (definition instanceof Definition.Handwritten custom) {
      writer.handwritten(custom);
    } else if (definition instanceof Definition.Mapped mapped) {
      writer.mapped(mapped);
    }
    return writer.type.build();
  }

  private void instance(TypeName fieldType, CodeBlock value) {
    type.addField(Sources.constant(fieldType, "INSTANCE", value));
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

  private void handwritten(Definition.Handwritten custom) {
    CodeBlock codec =
        CodeBlock.of(
            "new $T($L)",
            custom.codec(),
            custom.takesClass()
                ? CodeBlock.of("$T.class", custom.java())
                : custom.arguments().stream().map(codecs::exact).collect(CodeBlock.joining(",$W")));
    ClassName adapting =
        custom.kind() == Definition.Handwritten.Kind.ADAPTER ? Api.CODECS : Api.MAPPED;
    boolean own = custom.kind() == Definition.Handwritten.Kind.CODEC;
    instance(
        Api.of(Api.CODEC, custom.java()),
        own ? codec : CodeBlock.of("$T.adapt($L)", adapting, codec));
  }

  private void mapped(Definition.Mapped mapped) {
    boolean three = mapped.mapper().isJackson3();
    TypeName codec =
        Api.of(
            ClassName.get("dev.splatrpc.jackson", three ? "Jackson3Codec" : "JacksonCodec"),
            mapped.java());
    ClassName token =
        ClassName.get((three ? "tools" : "com.fasterxml") + ".jackson.core.type", "TypeReference");
    instance(
        codec,
        CodeBlock.of("new $T($T.INSTANCE,$Wnew $T<>() {}) {}", codec, layout.mapperClass(), token));
  }

  private void delegate(Definition.Delegate delegate) {
    WireType read = delegate.read().type();
    WireType written = delegate.written().type();
    Handle creator = delegate.read().conversion();
    Handle getter = delegate.written().conversion();
    // A stand-in may be a subclass, which the value then has to be.
    CodeBlock cast = CodeBlock.of("$T.class.cast(it)", Names.raw(written.java()));
    CodeBlock toWire =
        getter != null
            ? layout.calls.of(getter, "it")
            : written.java().equals(delegate.java()) ? CodeBlock.of("it") : cast;
    instance(
        Api.of(Api.CODEC, delegate.java()),
        CodeBlock.of(
            "$T.lazy(() ->$>$>\n$T.<$T, $T, $T>of($>\n$L,\nit -> $L,\n$L,\nit -> $L))$<$<$<",
            Api.CONVERSIONS,
            Api.CONVERSIONS,
            read.java().box(),
            written.java().box(),
            delegate.java(),
            codecs.exact(read),
            creator == null ? CodeBlock.of("it") : layout.calls.of(creator, "", CodeBlock.of("it")),
            codecs.exact(written),
            toWire));
  }

  private void enumeration(Definition.Enumeration enumeration) {
    instance(
        Api.of(Api.ENUM_CODEC, enumeration.java()), CodeBlock.of("new $T<>()", Api.ENUM_CODEC));
    CodeBlock.Builder code = CodeBlock.builder();
    for (Definition.Constant constant : enumeration.constants()) {
      CodeBlock value = CodeBlock.of("$T.$N", enumeration.java(), constant.javaName());
      List<CodeBlock> arguments = new ArrayList<>(List.of(value));
      if (constant.number() != null) {
        arguments.add(CodeBlock.of("$LL", constant.number()));
      } else if (constant.computed()) {
        arguments.add(layout.calls.of(requireNonNull(enumeration.form()), value, List.of()));
      }
      constant.names().forEach(name -> arguments.add(CodeBlock.of("$S", name)));
      code.addStatement("INSTANCE.add($L)", CodeBlock.join(arguments, ",$W"));
      if (constant.fallback()) {
        code.addStatement("INSTANCE.orElse($L)", value);
      }
    }
    if (enumeration.leniency() != Definition.Enumeration.Leniency.NONE) {
      code.addStatement(
          enumeration.leniency() == Definition.Enumeration.Leniency.DIGITS
              ? "INSTANCE.readingNumbers()"
              : "INSTANCE.readingOrdinals()");
    }
    type.addStaticBlock(code.build());
  }

  private void union(Definition.Union union) {
    extend(Api.UNION_CODEC, union.java(), CodeBlock.of("tags()"));
    type.addMethod(
        MethodSpec.methodBuilder("tags")
            .addModifiers(Modifier.PRIVATE, Modifier.STATIC)
            .returns(Api.TAGS)
            .addCode(tags(union))
            .build());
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

  /** A statement for each subtype, because javac needs stack for every link in a chain of calls. */
  private CodeBlock tags(Definition.Union union) {
    String member = union.tagMember();
    CodeBlock.Builder code =
        CodeBlock.builder()
            .addStatement(
                "$1T tags = $1T.$2L",
                Api.TAGS,
                switch (union.tagging()) {
                  case MEMBER, OWN_MEMBER ->
                      CodeBlock.of(
                          union.tagCoerced() ? "inMember($S).coerced()" : "inMember($S)", member);
                  case OBJECT -> "inObject()";
                  case ARRAY -> "inArray()";
                  case DEDUCED -> "deduced()";
                });
    for (Definition.Case option : union.cases()) {
      Struct struct = layout.service.struct(option.type());
      boolean takesTag =
          struct.namedInputs().size() < struct.inputs().size()
              || struct.readNames().contains(member);
      boolean writes =
          union.tagging() == Definition.Union.Tagging.OWN_MEMBER
              || (option.ownsTag() && struct.writtenNames().contains(member));
      boolean reads = (union.tagVisible() || option.ownsTag()) && takesTag && !member.isEmpty();
      code.add("tags.add($L)", Sources.strings(option.tags()))
          .add(writes ? ".writtenByMember()" : "")
          .add(reads ? ".readByMember()" : "")
          .add(option.ifUnknown() ? ".ifUnknown()" : "")
          .add(option.ifUntagged() ? ".ifUntagged()" : "")
          .add(";\n");
    }
    union
        .rivals()
        .forEach(members -> code.addStatement("tags.rival($L)", Sources.strings(members)));
    return code.addStatement("return tags").build();
  }

  private void struct(Struct struct, Method.@Nullable DeclaredError error) {
    StructWriter writer = new StructWriter(layout, struct, type);
    MethodSpec.Builder read =
        override("readMembers", struct.java())
            .addParameter(Api.MEMBER_READER, "in")
            .addException(Exception.class);
    boolean inlined = error == null && InlinedWriter.suits(struct);
    if (error == null) {
      extend(inlined ? Api.INLINED_CODEC : Api.STRUCT_CODEC, struct.java(), writer.members());
    } else {
      extend(
          Api.ERROR_CODEC,
          struct.java(),
          CodeBlock.of("$T.class, $L, $L", struct.java(), error.code(), writer.members()));
      read.addParameter(String.class, "message");
      if (error.wholeData()) {
        type.addMethod(
            override("isWholeData", TypeName.BOOLEAN).addStatement("return true").build());
      }
    }
    CodeBlock write = writer.write();
    type.addMethod(read.addCode(writer.read(error != null)).build())
        .addMethod(
            override("writeMembers", TypeName.VOID)
                .addParameter(Api.MEMBER_WRITER, "out")
                .addParameter(struct.java(), "value")
                .addException(Exception.class)
                .addCode(write)
                .build());
    if (inlined) {
      new InlinedWriter(layout, struct, writer).addTo(type);
    }
  }
}
