package dev.splatrpc.processor.write;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import dev.splatrpc.processor.model.Method;
import dev.splatrpc.processor.model.Param;
import dev.splatrpc.processor.model.Service;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import javax.lang.model.element.Modifier;

/** Prints a service's dispatcher. */
final class DispatcherWriter {
  private final Layout layout;
  private final Service service;

  DispatcherWriter(Layout layout) {
    this.layout = layout;
    service = layout.service;
  }

  TypeSpec.Builder write() {
    ClassName name = service.generated("Dispatcher");
    TypeSpec.Builder type =
        Sources.topLevel(service, name, true, "NullAway")
            .addModifiers(Modifier.FINAL)
            .addJavadoc("Serves {@link $T}. Add it to a server's builder.\n", service.type())
            .superclass(Api.DISPATCHER);
    String doc = "Creates a dispatcher. The service is called from many threads at once.";
    Sources.injectable(type, service, service.type(), "service", doc);
    MethodSpec.Builder addTo =
        addTo()
            .addAnnotation(Override.class)
            .addModifiers(Modifier.PROTECTED)
            .addStatement(
                "routes.document(() ->$W$T.class.getResourceAsStream($S))",
                name,
                service.openRpcResource());
    if (layout.parts.size() == 1) {
      return addMethods(type, addTo, service.methods());
    }
    for (int i = 0; i < layout.parts.size(); i++) {
      addTo.addStatement("new $T().addTo(routes)", name.nestedClass(Layout.partName(i)));
      type.addType(
          addMethods(
                  TypeSpec.classBuilder(Layout.partName(i))
                      .addModifiers(Modifier.PRIVATE, Modifier.FINAL),
                  addTo(),
                  layout.parts.get(i))
              .build());
    }
    return type.addMethod(addTo.build());
  }

  private static MethodSpec.Builder addTo() {
    return MethodSpec.methodBuilder("addTo").addParameter(Api.ROUTES, "routes");
  }

  private TypeSpec.Builder addMethods(
      TypeSpec.Builder type, MethodSpec.Builder addTo, List<Method> methods) {
    MethodNames names = new MethodNames(Set.of());
    List<MethodSpec> binders = new ArrayList<>();
    for (Method method : methods) {
      String name = names.claim(method.javaName(), Api.BINDER);
      addTo.addStatement("routes.add($L, this::$N)", layout.signature(method), name);
      binders.add(binder(name, method));
    }
    return type.addMethod(addTo.build()).addMethods(binders);
  }

  private MethodSpec binder(String name, Method method) {
    List<Param> params = method.params();
    List<String> variables = layout.parameterNames(method, "in", "service");
    MethodSpec.Builder binder =
        MethodSpec.methodBuilder(name)
            .addModifiers(Modifier.PRIVATE)
            .returns(Object.class)
            .addParameter(Api.BINDER, "in")
            .addExceptions(method.thrown())
            .addCode(readLoop(variables, params));
    for (int i = 0; i < params.size(); i++) {
      if (params.get(i).defaultFrom() >= 0) {
        binder
            .beginControlFlow("if (!in.given($L))", i)
            .addStatement("$N = $N", variables.get(i), variables.get(params.get(i).defaultFrom()))
            .endControlFlow();
      }
    }
    CodeBlock call =
        CodeBlock.of(
            "service.$N($L)",
            method.javaName(),
            variables.stream()
                .map(variable -> CodeBlock.of("$N", variable))
                .collect(CodeBlock.joining(",$W")));
    return (method.returnType().equals(TypeName.VOID)
            ? binder.addStatement(call).addStatement("return null")
            : binder.addStatement("return $L", Reactive.served(method, call)))
        .build();
  }

  /** Returns the loop that reads each argument into its variable. */
  private static CodeBlock readLoop(List<String> variables, List<Param> params) {
    CodeBlock.Builder code = CodeBlock.builder();
    if (variables.isEmpty()) {
      return code.addStatement("in.next()").build();
    }
    for (int i = 0; i < variables.size(); i++) {
      TypeName type = params.get(i).type().java();
      code.addStatement("$T $N = $L", type, variables.get(i), Sources.zeroOf(type));
    }
    code.beginControlFlow("while (in.next())");
    if (variables.size() == 1) {
      return code.addStatement("$N = in.read()", variables.get(0)).endControlFlow().build();
    }
    code.beginControlFlow("switch (in.index())");
    for (int i = 0; i < variables.size(); i++) {
      code.addStatement("case $L -> $N = in.read()", i, variables.get(i));
    }
    return code.endControlFlow().endControlFlow().build();
  }
}
