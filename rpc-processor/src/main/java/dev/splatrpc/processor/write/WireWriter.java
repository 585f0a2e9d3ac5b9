package dev.splatrpc.processor.write;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeSpec;
import dev.splatrpc.processor.model.Definition;
import dev.splatrpc.processor.model.Method;
import dev.splatrpc.processor.model.Param;
import dev.splatrpc.processor.model.Service;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.lang.model.element.Modifier;

/** Prints the class that a service's client and dispatcher share: its signatures and codecs. */
final class WireWriter {
  private final Layout layout;
  private final CodecExpressions codecs;

  WireWriter(Layout layout) {
    this.layout = layout;
    codecs = new CodecExpressions(layout);
  }

  TypeSpec.Builder write() {
    Service service = layout.service;
    TypeSpec.Builder type =
        Sources.topLevel(service, layout.wire, false, "NullAway")
            .addModifiers(Modifier.FINAL)
            .addJavadoc("The signatures and codecs of {@link $T}.\n", service.type())
            .addMethod(MethodSpec.constructorBuilder().addModifiers(Modifier.PRIVATE).build());
    for (int i = 0; i < layout.parts.size(); i++) {
      List<FieldSpec> fields = layout.parts.get(i).stream().map(this::signature).toList();
      if (layout.parts.size() == 1) {
        type.addFields(fields);
      } else {
        type.addType(
            TypeSpec.classBuilder(Layout.partName(i))
                .addModifiers(Modifier.STATIC, Modifier.FINAL)
                .addFields(fields)
                .build());
      }
    }
    Map<String, Method.DeclaredError> errors = new HashMap<>();
    service
        .methods()
        .forEach(method -> method.errors().forEach(error -> errors.put(error.type().key(), error)));
    service
        .definitions()
        .forEach(
            (key, definition) ->
                type.addType(CodecWriter.write(layout, key, definition, errors.get(key))));
    for (Definition definition : service.definitions().values()) {
      if (definition instanceof Definition.Mapped mapped) {
        CodeBlock mapper = CodeBlock.of("new $T().get()", mapped.mapper().supplier());
        FieldSpec instance = Sources.constant(mapped.mapper().type(), "INSTANCE", mapper);
        return type.addType(Sources.inner(layout.mapperClass()).addField(instance).build());
      }
    }
    return type;
  }

  private FieldSpec signature(Method method) {
    List<CodeBlock> steps = new ArrayList<>();
    boolean keywordOnly = false;
    for (Param param : method.params()) {
      if (param.kind() == Param.Kind.KEYWORD_ONLY && !keywordOnly) {
        steps.add(CodeBlock.of("keywordOnly()"));
      }
      keywordOnly |= param.kind() == Param.Kind.KEYWORD_ONLY || param.kind() == Param.Kind.VARIADIC;
      steps.add(parameter(method, param));
      param.aliases().forEach(alias -> steps.add(CodeBlock.of("paramAlias($S)", alias)));
    }
    addOptions(steps, method.options());
    method.errors().forEach(error -> steps.add(CodeBlock.of("error($L)", codecs.of(error.type()))));
    steps.add(
        method.options().notification()
            ? CodeBlock.of("notification()")
            : CodeBlock.of("returning($L)", codecs.exact(method.result())));
    CodeBlock value =
        CodeBlock.of(
            "$T.named($S)$>$>\n.$L$<$<",
            Api.SIGNATURE,
            method.wireName(),
            CodeBlock.join(steps, "\n."));
    return Sources.constant(
        Api.of(Api.SIGNATURE, method.result().java()), layout.constant(method), value);
  }

  private CodeBlock parameter(Method method, Param param) {
    String name = param.wireName();
    if (param.kind() == Param.Kind.KWARGS) {
      return CodeBlock.of("kwargs($S, $L)", name, codecs.of(param.kwargsValue()));
    } else if (param.kind() == Param.Kind.VARIADIC) {
      return CodeBlock.of("variadic($S, $L)", name, codecs.of(param.type().nonNull()));
    } else if (param.defaultFrom() >= 0) {
      return CodeBlock.of(
          "paramFrom($S, $L, $S)",
          name,
          codecs.of(param.type()),
          method.params().get(param.defaultFrom()).wireName());
    }
    return param.defaultJson() == null
        ? CodeBlock.of("param($S, $L)", name, codecs.of(param.type()))
        : CodeBlock.of("param($S, $L, $S)", name, codecs.of(param.type()), param.defaultJson());
  }

  private static void addOptions(List<CodeBlock> steps, Method.Options options) {
    options
        .exactlyOne()
        .forEach(group -> steps.add(CodeBlock.of("exactlyOne($L)", Sources.strings(group))));
    options.aliases().forEach(alias -> steps.add(CodeBlock.of("alias($S)", alias)));
    if (options.ignoreUnknown()) {
      steps.add(CodeBlock.of("ignoreUnknown()"));
    }
    if (!options.form().equals("MAP")) {
      steps.add(CodeBlock.of("form($T.$L)", Api.PARAMS_FORM, options.form()));
    }
    if (options.idempotent()) {
      steps.add(CodeBlock.of("idempotent()"));
    }
    if (options.timeoutMillis() > 0) {
      steps.add(CodeBlock.of("timeoutMillis($LL)", options.timeoutMillis()));
    }
    if (!options.permission().isEmpty()) {
      steps.add(CodeBlock.of("permission($S)", options.permission()));
    }
  }
}
