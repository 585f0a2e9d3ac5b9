package dev.splatrpc.processor.write;

import com.palantir.javapoet.AnnotationSpec;
import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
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

  /** Adds the one field of a client or a dispatcher, and the public constructor that sets it. */
  static void injectable(
      TypeSpec.Builder owner, Service service, TypeName type, String name, String doc) {
    MethodSpec.Builder constructor =
        MethodSpec.constructorBuilder()
            .addParameter(type, name)
            .addJavadoc(doc + "\n")
            .addModifiers(Modifier.PUBLIC)
            .addStatement("this.$1N = $2T.requireNonNull($1N, $1S)", name, Objects.class);
    if (service.surroundings().injectable()) {
      constructor.addAnnotation(INJECT);
    }
    owner.addField(type, name, Modifier.PRIVATE, Modifier.FINAL).addMethod(constructor.build());
  }

  static FieldSpec constant(TypeName type, String name, CodeBlock value) {
    return FieldSpec.builder(type, name, Modifier.STATIC, Modifier.FINAL)
        .initializer(value)
        .build();
  }

  /** Starts a nested class that only its outer class uses. */
  static TypeSpec.Builder inner(ClassName name) {
    return TypeSpec.classBuilder(name)
        .addModifiers(Modifier.PRIVATE, Modifier.STATIC, Modifier.FINAL);
  }

  /** Adds a private field, and a private constructor that sets it. */
  static TypeSpec.Builder wrapping(TypeSpec.Builder owner, TypeName type, String name) {
    return owner
        .addField(type, name, Modifier.PRIVATE, Modifier.FINAL)
        .addMethod(
            MethodSpec.constructorBuilder()
                .addParameter(type, name)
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
          tags.add(tag("@param " + variable, param.marked(doc.param(param.javaName()))));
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
