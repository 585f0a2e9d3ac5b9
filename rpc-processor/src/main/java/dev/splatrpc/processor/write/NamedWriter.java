package dev.splatrpc.processor.write;

import com.palantir.javapoet.ArrayTypeName;
import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.NameAllocator;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import com.palantir.javapoet.WildcardTypeName;
import dev.splatrpc.processor.model.Method;
import dev.splatrpc.processor.model.Names;
import dev.splatrpc.processor.model.Param;
import dev.splatrpc.processor.model.WireType;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;

/**
 * Prints a client's named form: required arguments are parameters, and each optional one has a
 * setter.
 */
record NamedWriter(Layout layout, ClassName client) {

  void addTo(TypeSpec.Builder owner) {
    TypeSpec.Builder named =
        nested("Named")
            .addJavadoc(
                "Each method takes the required arguments, and returns a call to complete.\n");
    Sources.wrapping(named, Api.CHANNEL, "channel");
    MethodNames methods = new MethodNames(Set.of());
    NameAllocator classes = new NameAllocator();
    classes.newName(Api.NAMED_CALL.simpleName());
    List<TypeSpec> calls = new ArrayList<>();
    for (Method method : layout.service.methods()) {
      List<String> variables = layout.parameterNames(method);
      Map<Param, String> required = new LinkedHashMap<>();
      CodeBlock.Builder partial = layout.startCall(Api.PARTIAL, method);
      for (int i = 0; i < variables.size(); i++) {
        if (method.params().get(i).isRequired()) {
          required.put(method.params().get(i), variables.get(i));
          partial.add("$Z.with($L, $N)", i, variables.get(i));
        }
      }
      MethodSpec.Builder start =
          Sources.documented(
              methods.claim(
                  method.javaName(), required.keySet().stream().map(Param::declared).toList()),
              method,
              required,
              false);
      if (required.size() == variables.size()
          && method.thrown().isEmpty()
          && method.errors().isEmpty()) {
        start
            .returns(Api.of(Api.NAMED_CALL, method.resultType()))
            .addStatement("return $L", partial.build());
      } else {
        ClassName call =
            client.nestedClass(classes.newName(Names.capitalize(method.javaName()) + "Call"));
        start.returns(call).addStatement("return new $T($L)", call, partial.build());
        calls.add(call(call, method, variables));
      }
      named.addMethod(start.build());
    }
    owner.addType(named.build()).addTypes(calls);
  }

  private static TypeSpec.Builder nested(String name) {
    return TypeSpec.classBuilder(name)
        .addModifiers(Modifier.PUBLIC, Modifier.STATIC, Modifier.FINAL);
  }

  private TypeSpec call(ClassName name, Method method, List<String> variables) {
    TypeSpec.Builder type =
        nested(name.simpleName())
            .addJavadoc(
                "A call of {@code $L}. Immutable. An argument that is not set is not sent.\n",
                method.javaName());
    Sources.wrapping(type, Api.of(Api.PARTIAL, method.resultType()), "partial");
    MethodNames names = new MethodNames(Set.of());
    method.params().stream()
        .filter(param -> param.kind() == Param.Kind.KWARGS)
        .forEach(param -> addKwargs(type, name, param, names));
    for (int i = 0; i < variables.size(); i++) {
      Param param = method.params().get(i);
      if (!param.isRequired() && param.kind() != Param.Kind.KWARGS) {
        String variable = variables.get(i).equals("partial") ? "value" : variables.get(i);
        TypeName argument = param.declared();

        if (param.type() instanceof WireType.Wrapped wrapped
            && wrapped.kind() != WireType.Wrapped.Kind.STREAM) {
          type.addMethod(unwrapped(names, name, method, i, wrapped, variable));
          continue;
        }
        boolean dots = param.kind() == Param.Kind.VARIADIC && method.varargs();
        type.addMethod(
            setter(names.claim(param.javaName(), argument), name, method, param)
                .addParameter(argument, variable)
                .varargs(dots && argument instanceof ArrayTypeName)
                .addStatement("return new $T(partial.with($L, $N))", name, i, variable)
                .build());
      }
    }
    MethodSpec.Builder call =
        MethodSpec.methodBuilder("call")
            .addJavadoc("Makes the call and waits.\n")
            .addModifiers(Modifier.PUBLIC);
    Stream.concat(
            method.thrown().stream(), method.errors().stream().map(error -> error.type().java()))
        .distinct()
        .forEach(call::addException);
    if (method.resultType().withoutAnnotations().equals(TypeName.VOID.box())) {
      call.addStatement("partial.call()");
    } else {
      call.returns(method.async() ? method.resultType() : method.returnType())
          .addStatement("return partial.call()");
    }
    return type.addMethod(call.build())
        .addMethod(
            MethodSpec.methodBuilder("callAsync")
                .addJavadoc("Makes the call without waiting.\n")
                .addModifiers(Modifier.PUBLIC)
                .returns(Api.future(method.resultType()))
                .addStatement("return partial.callAsync()")
                .build())
        .build();
  }

  /**
   * To set an {@code Optional} or an {@code Arg} is to give it, so its setter takes the content.
   */
  private MethodSpec unwrapped(
      MethodNames names,
      ClassName owner,
      Method method,
      int index,
      WireType.Wrapped type,
      String variable) {
    Param param = method.params().get(index);
    boolean primitive = type.kind() == WireType.Wrapped.Kind.PRIMITIVE_OPTIONAL;
    TypeName content = type.inner().java();
    if (!primitive && layout.service.surroundings().nullMarked()) {
      content = content.annotated(Names.NULLABLE);
    }
    String local = variable.equals(Names.raw(type.java()).simpleName()) ? "value" : variable;
    String factory = type.kind() == WireType.Wrapped.Kind.OPTIONAL ? "ofNullable" : "of";
    CodeBlock wrapped = CodeBlock.of("$T.$L($N)", Names.raw(type.java()), factory, local);
    return setter(names.claim(param.javaName(), content), owner, method, param)
        .addParameter(content, local)
        .addStatement("return new $T(partial.with($L, $L))", owner, index, wrapped)
        .build();
  }

  private static void addKwargs(
      TypeSpec.Builder type, ClassName owner, Param param, MethodNames names) {
    TypeName declared = ((ParameterizedTypeName) param.declared()).typeArguments().get(1);
    TypeName value =
        declared instanceof WildcardTypeName wildcard ? wildcard.upperBounds().get(0) : declared;
    ClassName text = ClassName.get(String.class);
    TypeName entries =
        ParameterizedTypeName.get(
            ClassName.get(Map.class), text, WildcardTypeName.subtypeOf(value));
    type.addMethod(
            setter(names.claim("kwarg", text, value), owner, "Sets one entry of the keyword map.")
                .addParameter(text, "name")
                .addParameter(value, "value")
                .addStatement("return new $T(partial.kwarg(name, value))", owner)
                .build())
        .addMethod(
            setter(names.claim("kwargs", entries), owner, "Sets entries of the keyword map.")
                .addParameter(entries, "entries")
                .addStatement("return new $T(partial.kwargs(entries))", owner)
                .build());
  }

  private static MethodSpec.Builder setter(
      String name, ClassName owner, Method method, Param param) {
    MethodSpec.Builder setter = setter(name, owner, method.doc().param(param.javaName()));
    return param.deprecated() ? setter.addAnnotation(Deprecated.class) : setter;
  }

  private static MethodSpec.Builder setter(String name, ClassName owner, String doc) {
    MethodSpec.Builder setter =
        MethodSpec.methodBuilder(name).addModifiers(Modifier.PUBLIC).returns(owner);
    return doc.isEmpty() ? setter : setter.addJavadoc(Sources.javadoc(doc));
  }
}
