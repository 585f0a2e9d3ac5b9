package dev.splatrpc.processor.write;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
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
import javax.lang.model.element.Modifier;

/** Prints a service's client, with its async form. */
final class ClientWriter {
  private final Layout layout;
  private final Service service;
  private final ClassName name;

  ClientWriter(Layout layout) {
    this.layout = layout;
    service = layout.service;
    name = service.generated("Client");
  }

  /** The class is not final, so that a framework can put a proxy in front of it. */
  TypeSpec.Builder write() {
    TypeSpec.Builder type =
        Sources.topLevel(service, name, true)
            .addJavadoc("Calls {@link $T} over a channel. Thread-safe.\n", service.type())
            .addSuperinterface(service.type())
            .alwaysQualify(service.surroundings().memberTypes().toArray(String[]::new))
            .addField(Api.CHANNEL, "channel", Modifier.PRIVATE, Modifier.FINAL)
            .addMethod(
                Sources.injectable(
                    service,
                    Api.CHANNEL,
                    "channel",
                    "Creates a client. It does not own the channel."));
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
    MethodNames names = new MethodNames(service.surroundings().allMethods());
    ClassName async = name.nestedClass("Async");
    ClassName text = ClassName.get(String.class);
    ClassName duration = ClassName.get(Duration.class);
    type.addMethod(
            view(
                    names.claim("async"),
                    async,
                    "channel",
                    "Returns the methods in a form that does not wait.")
                .build())
        .addMethod(
            view(
                    names.claim("async", Api.BATCH),
                    async,
                    "channel.in(batch)",
                    "Returns the methods in a form that adds each call to a batch.")
                .addParameter(Api.BATCH, "batch")
                .build())
        .addMethod(
            view(
                    names.claim("named"),
                    name.nestedClass("Named"),
                    "channel",
                    "Returns the methods in a form that sets optional arguments by name.")
                .build())
        .addMethod(
            view(
                    names.claim("withTimeout", duration),
                    name,
                    "channel.withTimeout(timeout)",
                    "Returns a client whose calls have this timeout.")
                .addParameter(duration, "timeout")
                .build())
        .addMethod(
            view(
                    names.claim("withMetadata", text, text),
                    name,
                    "channel.withMetadata(key, value)",
                    "Returns a client whose calls carry this metadata entry.")
                .addParameter(text, "key")
                .addParameter(text, "value")
                .build());
  }

  private static MethodSpec.Builder view(
      String method, ClassName result, String channel, String doc) {
    return MethodSpec.methodBuilder(method)
        .addJavadoc(doc + "\n")
        .addModifiers(Modifier.PUBLIC)
        .returns(result)
        .addStatement("return new $T($L)", result, channel);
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
    CodeBlock.Builder call =
        CodeBlock.builder()
            .add(
                "$T.of($L, $L)",
                Api.PACKER,
                variables.contains("channel") ? "this.channel" : "channel",
                layout.signature(method));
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
