package dev.splatrpc.processor.write;

import static java.util.stream.Collectors.joining;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.ParameterSpec;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import dev.splatrpc.processor.model.Method;
import dev.splatrpc.processor.model.Param;
import dev.splatrpc.processor.model.Service;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;

/** Prints a service's client, with its async form. */
final class ClientWriter {
  private final Layout layout;
  private final Service service;
  private final ClassName name;
  private final MethodNames viewNames;

  ClientWriter(Layout layout) {
    this.layout = layout;
    service = layout.service;
    name = service.generated("Client");
    viewNames = new MethodNames(service.surroundings().allMethods());
  }

  /** The class is not final, so that a framework can put a proxy in front of it. */
  TypeSpec.Builder write() {
    TypeSpec.Builder type =
        Sources.topLevel(service, name, true)
            .addJavadoc("Calls {@link $T} over a channel. Thread-safe.\n", service.type())
            .addSuperinterface(service.type())
            .alwaysQualify(service.surroundings().memberTypes().toArray(String[]::new));
    Sources.injectable(
        type, service, Api.CHANNEL, "channel", "Creates a client. It does not own the channel.");
    if (!service.doc().description().isEmpty()) {
      type.addJavadoc("\n<p>").addJavadoc(Sources.javadoc(service.doc().description()));
    }
    if (service.surroundings().nullMarked()) {
      type.addAnnotation(ClassName.get("org.jspecify.annotations", "NullMarked"));
    }
    for (Method method : service.methods()) {
      type.addMethod(
          caller(method.javaName(), method, false)
              .addAnnotation(Override.class)
              .returns(method.returnType())
              .addExceptions(method.thrown())
              .build());
    }
    addViews(type);
    type.addType(async());
    new NamedWriter(layout, name).addTo(type);
    return type;
  }

  private void addViews(TypeSpec.Builder type) {
    ClassName async = name.nestedClass("Async");
    ParameterSpec batch = ParameterSpec.builder(Api.BATCH, "batch").build();
    ParameterSpec timeout = ParameterSpec.builder(Duration.class, "timeout").build();
    ParameterSpec key = ParameterSpec.builder(String.class, "key").build();
    ParameterSpec value = ParameterSpec.builder(String.class, "value").build();
    String methods = "the methods in a form that ";
    String client = "a client whose calls ";
    type.addMethod(view("async", async, "", methods + "does not wait"))
        .addMethod(view("async", async, "in", methods + "adds each call to a batch", batch))
        .addMethod(
            view(
                "named",
                name.nestedClass("Named"),
                "",
                methods + "sets optional arguments by name"))
        .addMethod(view("withTimeout", name, "withTimeout", client + "have this timeout", timeout))
        .addMethod(
            view(
                "withMetadata",
                name,
                "withMetadata",
                client + "carry this metadata entry",
                key,
                value));
  }

  /**
   * Returns a method that wraps the channel, after passing its parameters to the channel's method
   * {@code via}.
   */
  private MethodSpec view(
      String wanted, ClassName result, String via, String doc, ParameterSpec... parameters) {
    List<TypeName> types = Stream.of(parameters).map(ParameterSpec::type).toList();
    String arguments = Stream.of(parameters).map(ParameterSpec::name).collect(joining(", "));
    return MethodSpec.methodBuilder(viewNames.claim(wanted, types))
        .addJavadoc("Returns $L.\n", doc)
        .addModifiers(Modifier.PUBLIC)
        .addParameters(List.of(parameters))
        .returns(result)
        .addStatement(
            "return new $T(channel$L)",
            result,
            via.isEmpty() ? "" : "." + via + "(" + arguments + ")")
        .build();
  }

  private TypeSpec async() {
    TypeSpec.Builder type =
        TypeSpec.classBuilder("Async")
            .addJavadoc("Each method returns a future. Cancelling it cancels the call.\n")
            .addModifiers(Modifier.PUBLIC, Modifier.STATIC, Modifier.FINAL);
    Sources.wrapping(type, Api.CHANNEL, "channel");
    MethodNames names = new MethodNames(Set.of());
    for (Method method : service.methods()) {
      String free =
          names.claim(method.javaName(), method.params().stream().map(Param::declared).toList());
      type.addMethod(caller(free, method, true).returns(Api.future(method.resultType())).build());
    }
    return type.build();
  }

  private MethodSpec.Builder caller(String javaName, Method method, boolean asyncView) {
    List<String> variables = layout.parameterNames(method);
    Map<Param, String> parameters = new LinkedHashMap<>();
    CodeBlock.Builder call = layout.startCall(Api.PACKER, method);
    for (int i = 0; i < variables.size(); i++) {
      parameters.put(method.params().get(i), variables.get(i));
      call.add("$Z.put($N)", variables.get(i));
    }
    boolean cold = !asyncView && Reactive.isCold(method);
    call.add("$Z.$L()", asyncView || cold || method.async() ? "callAsync" : "call");
    boolean returns = asyncView || !method.returnType().equals(TypeName.VOID);
    return Sources.documented(javaName, method, parameters, true)
        .varargs(method.varargs())
        .addStatement(
            "$L$L",
            returns ? "return " : "",
            cold ? Reactive.called(method, call.build()) : call.build());
  }
}
