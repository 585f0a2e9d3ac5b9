package dev.splatrpc.processor.write;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.JavaFile;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.NameAllocator;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import dev.splatrpc.processor.model.Handle;
import dev.splatrpc.processor.model.Names;
import dev.splatrpc.processor.model.Service;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;

/**
 * Prints the use of a {@link Handle}. One that only its own package can see is reached through a
 * class that is generated in that package, so that no reflection is needed.
 */
final class Calls {
  private record Use(Handle handle, boolean assigns) {}

  private final Service service;
  private final Map<ClassName, TypeSpec.Builder> bridges = new LinkedHashMap<>();
  private final Map<Use, String> methods = new HashMap<>();
  private final NameAllocator names = new NameAllocator();

  Calls(Service service) {
    this.service = service;
  }

  /**
   * Returns an expression that reads a field or calls something, on a {@code target} unless it is
   * static.
   */
  CodeBlock of(Handle handle, CodeBlock target, List<CodeBlock> arguments) {
    return handle.hidden()
        ? bridged(new Use(handle, isAssignment(handle, arguments)), target, arguments)
        : direct(handle, target, arguments);
  }

  CodeBlock of(Handle handle, String target, CodeBlock... arguments) {
    return of(handle, CodeBlock.of("$L", target), List.of(arguments));
  }

  private static boolean isAssignment(Handle handle, List<CodeBlock> arguments) {
    return handle.kind() == Handle.Kind.FIELD && !arguments.isEmpty();
  }

  private static CodeBlock direct(Handle handle, CodeBlock target, List<CodeBlock> arguments) {
    CodeBlock list = CodeBlock.join(arguments, ",$W");
    CodeBlock generics =
        handle.typeArguments().isEmpty()
            ? CodeBlock.of("")
            : handle.typeArguments().stream()
                .map(argument -> CodeBlock.of("$T", argument))
                .collect(CodeBlock.joining(", ", "<", ">"));
    return switch (handle.kind()) {
      case FIELD ->
          CodeBlock.of(arguments.isEmpty() ? "$L.$N$L" : "$L.$N = $L", target, handle.name(), list);
      case METHOD -> CodeBlock.of("$L.$N($L)", target, handle.name(), list);
      case CONSTRUCTOR -> CodeBlock.of("new $T($L)", handle.owner(), list);
      case STATIC_FIELD -> CodeBlock.of("$T.$N", Names.raw(handle.owner()), handle.name());
      case STATIC_METHOD ->
          CodeBlock.of("$T.$L$N($L)", Names.raw(handle.owner()), generics, handle.name(), list);
    };
  }

  private CodeBlock bridged(Use use, CodeBlock target, List<CodeBlock> arguments) {
    Handle handle = use.handle;
    ClassName own = service.generated("Access");
    ClassName bridge =
        ClassName.get(
            Names.raw(handle.owner()).packageName(),
            own.simpleName() + "_" + own.packageName().replace('.', '_'));
    String method = methods.computeIfAbsent(use, key -> addMethod(bridge, key));
    List<CodeBlock> all = new ArrayList<>(hasTarget(handle) ? List.of(target) : List.of());
    all.addAll(arguments);
    return CodeBlock.of("$T.$N($L)", bridge, method, CodeBlock.join(all, ",$W"));
  }

  private static boolean hasTarget(Handle handle) {
    return handle.kind() == Handle.Kind.FIELD || handle.kind() == Handle.Kind.METHOD;
  }

  private String addMethod(ClassName bridge, Use use) {
    Handle handle = use.handle;
    String owner = Names.raw(handle.owner()).simpleName();
    String name =
        names.newName(
            handle.kind() == Handle.Kind.CONSTRUCTOR
                ? "new" + owner
                : (use.assigns ? "set" + Names.capitalize(handle.name()) : handle.name())
                    + "Of"
                    + owner);
    TypeName result = use.assigns ? TypeName.VOID : handle.result();
    MethodSpec.Builder method =
        MethodSpec.methodBuilder(name)
            .addModifiers(Modifier.PUBLIC, Modifier.STATIC)
            .returns(result);
    if (hasTarget(handle)) {
      method.addParameter(handle.owner(), "target");
    }
    List<CodeBlock> arguments = new ArrayList<>();
    for (TypeName parameter : use.assigns ? List.of(handle.result()) : handle.parameters()) {
      method.addParameter(parameter, "a" + arguments.size());
      arguments.add(CodeBlock.of("a$L", arguments.size()));
    }
    if (handle.checked()) {
      method.addException(Exception.class);
    }
    CodeBlock call =
        CodeBlock.of(
            result.equals(TypeName.VOID) ? "$L" : "return $L",
            direct(handle, CodeBlock.of("target"), arguments));
    if (handle.hasTwin()) {
      method
          .beginControlFlow("try")
          .addStatement(call)
          .nextControlFlow("catch ($T anotherLoader)", IllegalAccessError.class)
          .addStatement(
              "$T.passedOver($S)",
              Api.MAPPED,
              Names.raw(handle.owner()).canonicalName() + "." + handle.name())
          .addStatement("return new $T($L)", handle.owner(), CodeBlock.join(arguments, ",$W"))
          .endControlFlow();
    } else {
      method.addStatement(call);
    }
    bridges.computeIfAbsent(bridge, this::newBridge).addMethod(method.build());
    return name;
  }

  private TypeSpec.Builder newBridge(ClassName name) {
    return Sources.topLevel(service, name, false, "NullAway")
        .addModifiers(Modifier.FINAL)
        .addModifiers(Modifier.PUBLIC)
        .addJavadoc(
            "Lets the codecs of {@code $L} use members of this package. Not an API.\n",
            service.type().canonicalName())
        .addMethod(MethodSpec.constructorBuilder().addModifiers(Modifier.PRIVATE).build());
  }

  /** Returns the classes that the calls printed so far need. */
  Stream<JavaFile> bridges() {
    return bridges.entrySet().stream()
        .map(bridge -> Sources.file(service, bridge.getKey().packageName(), bridge.getValue()));
  }
}
