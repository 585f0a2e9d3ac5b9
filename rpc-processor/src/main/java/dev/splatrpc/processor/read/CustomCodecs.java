package dev.splatrpc.processor.read;

import com.palantir.javapoet.ClassName;
import dev.splatrpc.processor.model.Definition;
import java.util.List;
import java.util.Optional;
import javax.lang.model.element.Element;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;

/** Reads {@code @RpcCodec}. */
final class CustomCodecs {
  private static final String CODEC = "dev.splatrpc.codec.Codec";
  private static final String ADAPTER = "com.google.gson.TypeAdapter";

  private final Context context;
  private final TypeResolver resolver;

  CustomCodecs(Context context, TypeResolver resolver) {
    this.context = context;
    this.resolver = resolver;
  }

  /** Returns the codecs that are named on some declarations. */
  List<Definition.Handwritten> on(List<? extends Element> declarations) {
    Annotated annotation = Annotated.find(declarations, Annotated.PACKAGE + "RpcCodec");
    return annotation.list("value", TypeMirror.class).stream()
        .flatMap(type -> read(annotation, type).stream())
        .toList();
  }

  private Optional<Definition.Handwritten> read(Annotated annotation, TypeMirror type) {
    TypeElement codec =
        type.getKind() == TypeKind.DECLARED ? (TypeElement) context.types.asElement(type) : null;
    Optional<JavaType> base =
        codec == null || !codec.getTypeParameters().isEmpty()
            ? Optional.empty()
            : resolver.hierarchy(resolver.of(codec)).stream()
                .filter(
                    parent ->
                        (parent.is(CODEC) || parent.is(ADAPTER)) && !parent.arguments().isEmpty())
                .findFirst();
    if (codec == null || base.isEmpty()) {
      context.report(
          annotation,
          "A codec must be a Codec<T> or a Gson TypeAdapter<T> of one type",
          type + " is not",
          "Name a class that is");
      return Optional.empty();
    }
    boolean constructible =
        context.canSee(codec)
            && !codec.getModifiers().contains(Modifier.ABSTRACT)
            && !Shapes.isInner(codec)
            && ElementFilter.constructorsIn(codec.getEnclosedElements()).stream()
                .anyMatch(
                    constructor ->
                        constructor.getParameters().isEmpty()
                            && constructor.getThrownTypes().isEmpty()
                            && context.canSee(constructor));
    if (!constructible) {
      context.report(
          annotation,
          "Generated code must be able to construct a codec",
          "it cannot call new " + codec.getSimpleName() + "()",
          "Give it a public constructor with no parameters and no throws clause");
    }
    context.use(codec);
    return Optional.of(
        new Definition.Handwritten(
            base.get().argument(0).name(), ClassName.get(codec), base.get().is(ADAPTER)));
  }
}
