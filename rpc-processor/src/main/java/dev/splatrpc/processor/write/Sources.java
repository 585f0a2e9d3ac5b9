package dev.splatrpc.processor.write;

import com.palantir.javapoet.AnnotationSpec;
import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.JavaFile;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import dev.splatrpc.processor.model.Doc;
import dev.splatrpc.processor.model.Method;
import dev.splatrpc.processor.model.Param;
import dev.splatrpc.processor.model.Service;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;

/** What every generated file and method has in common. */
final class Sources {
  private static final ClassName INJECT = ClassName.get("jakarta.inject", "Inject");

  private Sources() {}

  static TypeSpec.Builder topLevel(
      Service service, ClassName name, boolean exposed, String... suppressed) {
    TypeSpec.Builder type = TypeSpec.classBuilder(name);
    if (exposed && service.isPublic()) {
      type.addModifiers(Modifier.PUBLIC);
    }
    if (exposed && service.doc().deprecated()) {
      type.addAnnotation(Deprecated.class);
    }
    AnnotationSpec.Builder suppress = AnnotationSpec.builder(SuppressWarnings.class);
    List<String> warnings =
        Stream.concat(Stream.of(suppressed), service.surroundings().warnings().stream()).toList();
    warnings.forEach(warning -> suppress.addMember("value", "$S", warning));
    return warnings.isEmpty() ? type : type.addAnnotation(suppress.build());
  }

  /** Returns the constructor of a class that holds one thing. */
  static MethodSpec.Builder holding(TypeName type, String name) {
    return MethodSpec.constructorBuilder().addParameter(type, name);
  }

  /** Returns the public constructor of a client or a dispatcher. */
  static MethodSpec injectable(Service service, TypeName type, String name, String doc) {
    MethodSpec.Builder constructor =
        holding(type, name).addJavadoc(doc + "\n").addModifiers(Modifier.PUBLIC);
    if (service.surroundings().injectable()) {
      constructor.addAnnotation(INJECT);
    }
    return constructor
        .addStatement("this.$1N = $2T.requireNonNull($1N, $1S)", name, Objects.class)
        .build();
  }

  /** Adds a private field, and a private constructor that sets it. */
  static TypeSpec.Builder wrapping(TypeSpec.Builder owner, TypeName type, String name) {
    return owner
        .addField(type, name, Modifier.PRIVATE, Modifier.FINAL)
        .addMethod(
            holding(type, name)
                .addModifiers(Modifier.PRIVATE)
                .addStatement("this.$1N = $1N", name)
                .build());
  }

  /**
   * Starts a public method with the Javadoc of a service's method, for the parameters that it has.
   */
  static MethodSpec.Builder documented(
      String name, Method method, Map<Param, String> parameters, boolean withResult) {
    Doc doc = method.doc();
    MethodSpec.Builder builder = MethodSpec.methodBuilder(name).addModifiers(Modifier.PUBLIC);
    List<String> tags = new ArrayList<>();
    parameters.forEach(
        (param, variable) -> {
          builder.addParameter(param.declared(), variable);
          tags.add(tag("@param " + variable, doc.param(param.javaName())));
        });
    tags.add(tag("@return", withResult ? doc.returns() : ""));
    if (doc.deprecated()) {
      builder.addAnnotation(Deprecated.class);
      tags.add(tag("@deprecated", doc.deprecation()));
    }
    String text = (doc.description() + "\n\n" + String.join("", tags)).strip();
    return text.isEmpty() ? builder : builder.addJavadoc(javadoc(text));
  }

  private static String tag(String name, String text) {
    return text.isEmpty() ? "" : name + " " + text + "\n";
  }

  /**
   * Keeps a user's text inside its comment. Links become code, because the user's imports are not
   * here.
   */
  static CodeBlock javadoc(String text) {
    return CodeBlock.of(
        "$L\n",
        text.replace("*/", "*&#47;")
            .replace("\\u", "&#92;u")
            .replaceAll("\\{@(link|linkplain|value)\\s+#?", "{@code "));
  }

  static CodeBlock zeroOf(TypeName type) {
    return CodeBlock.of(
        !type.isPrimitive() ? "null" : type.equals(TypeName.BOOLEAN) ? "false" : "0");
  }

  /** Returns the loop that reads each argument or member into its variable. */
  static CodeBlock readLoop(
      List<String> variables, List<TypeName> types, IntFunction<CodeBlock> read) {
    CodeBlock.Builder code = CodeBlock.builder();
    if (variables.isEmpty()) {
      return code.addStatement("in.next()").build();
    }
    for (int i = 0; i < variables.size(); i++) {
      code.addStatement("$T $N = $L", types.get(i), variables.get(i), zeroOf(types.get(i)));
    }
    code.beginControlFlow("while (in.next())");
    if (variables.size() == 1) {
      return code.addStatement("$N = $L", variables.get(0), read.apply(0)).endControlFlow().build();
    }
    code.beginControlFlow("switch (in.index())");
    for (int i = 0; i < variables.size(); i++) {
      code.addStatement("case $L -> $N = $L", i, variables.get(i), read.apply(i));
    }
    return code.endControlFlow().endControlFlow().build();
  }

  static CodeBlock strings(List<String> texts) {
    return texts.stream().map(text -> CodeBlock.of("$S", text)).collect(CodeBlock.joining(",$W"));
  }

  static JavaFile file(Service service, String packageName, TypeSpec.Builder type) {
    return JavaFile.builder(packageName, type.build())
        .addFileComment(
            "Generated by Splat RPC from $L. Do not edit.", service.type().canonicalName())
        .skipJavaLangImports(
            packageName.equals(service.type().packageName())
                && !service.surroundings().shadowsJavaLang())
        .build();
  }
}
