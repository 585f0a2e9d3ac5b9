package dev.splatrpc.processor.read;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.processor.model.Definition;
import dev.splatrpc.processor.model.Method;
import dev.splatrpc.processor.model.Param;
import dev.splatrpc.processor.model.Struct;
import dev.splatrpc.processor.model.WireType;
import dev.splatrpc.processor.read.classes.JavaType;
import dev.splatrpc.processor.read.classes.Nullness;
import dev.splatrpc.processor.read.compiler.Annotated;
import dev.splatrpc.processor.read.compiler.Compilation;
import dev.splatrpc.processor.read.compiler.Context;
import dev.splatrpc.processor.read.types.Trail;
import dev.splatrpc.processor.read.types.TypeReader;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;

/** Reads and checks one {@code @RpcMethod}. */
final class MethodReader {
  private static final String MONO = "reactor.core.publisher.Mono";
  private static final Set<String> FUTURES =
      Set.of(
          "java.util.concurrent.CompletableFuture", "java.util.concurrent.CompletionStage", MONO);
  private static final Pattern RUNTIME_METHODS =
      Pattern.compile("\\$/(cancelRequest|ping|closing|enumerator/(next|abort))|rpc\\.health");

  private final TypeReader reader;
  private final Context context;
  private final ExecutableElement method;
  private final Map<Element, JavaType> bindings;
  private final Annotated annotation;
  private final String name;

  MethodReader(TypeReader reader, ExecutableElement method, Map<Element, JavaType> bindings) {
    this.reader = reader;
    this.method = method;
    this.bindings = bindings;
    context = reader.context;
    annotation = Annotated.of(method, "RpcMethod");
    name = method.getSimpleName().toString();
  }

  Optional<Method> read() {
    if (!method.getTypeParameters().isEmpty()) {
      context.report(
          method,
          "A type on the wire must be known at compile time",
          name + "() has type parameters",
          "Use concrete types, or move the type parameters to a parent interface");
      return Optional.empty();
    }
    context.use(method);
    List<Param> params = new ParamsReader(reader, method, bindings).read();
    JavaType returned = reader.resolver.of(method, bindings);
    boolean async = FUTURES.contains(returned.qualifiedName()) && !returned.arguments().isEmpty();
    JavaType result = async ? returned.argument(0) : returned;
    // An empty Mono is a null on the wire.
    result = returned.is(MONO) && async ? result.withNullable(true) : result;
    WireType wire =
        reader.read(
            result,
            TypeReader.Place.RESULT,
            Trail.start(context, "the result of " + name + "()", method),
            List.of(method));
    boolean marked = Nullness.isNullMarked(context.service);
    List<JavaType> thrown = method.getThrownTypes().stream().map(this::exception).toList();
    String own = annotation.string("name", "");
    return Optional.of(
        new Method(
            name,
            wireName(own.isEmpty() ? name : own),
            context.docOf(method),
            params,
            method.isVarArgs(),
            marked ? returned.annotatedName() : returned.name(),
            marked && result.nullable() ? result.annotatedName() : result.name().box(),
            wire,
            async,
            thrown.stream().map(JavaType::name).toList(),
            errors(thrown, async || wire.is(WireType.Wrapped.Kind.STREAM)),
            options(params, returned, wire)));
  }

  /** Adds the service's own prefix, or else that of the interface which declares the method. */
  private String wireName(String unprefixed) {
    String inherited = Annotated.of(Compilation.owner(method), "RpcService").string("value", "");
    String prefix = Annotated.of(context.service, "RpcService").string("value", inherited);
    String wireName = (prefix.isEmpty() ? "" : prefix + ".") + unprefixed;
    if (RUNTIME_METHODS.matcher(wireName).matches()) {
      context.report(
          annotation,
          "Some wire names belong to the runtime",
          "'" + wireName + "' is one of them",
          "Choose another");
    }
    return wireName;
  }

  private Method.Options options(List<Param> params, JavaType returned, WireType result) {
    boolean notification = annotation.flag("notification");
    boolean ownForm = annotation.value("params") != null;
    String form = ownForm ? annotation.string("params", "") : formOfService(params);
    if (notification && returned.kind() != TypeKind.VOID && !result.equals(TypeReader.REPORTED)) {
      context.report(
          annotation,
          "A notification is never answered",
          name + "() returns " + returned.display(),
          "Return void");
    }
    if (notification
        && params.stream().anyMatch(param -> param.type().is(WireType.Wrapped.Kind.STREAM))) {
      context.report(
          annotation,
          "A stream argument lasts until its call is answered",
          name + "() is a notification",
          "Make it an ordinary method");
    }
    if (annotation.flag("ignoreUnknown")
        && params.stream().anyMatch(param -> param.kind() == Param.Kind.KWARGS)) {
      context.report(
          annotation,
          "Unknown names are either dropped or collected",
          name + "() has both ignoreUnknown and @Kwargs",
          "Keep one");
    }
    if (annotation.number("timeoutMillis") < 0) {
      context.report(
          annotation,
          "A timeout must be positive",
          "that of " + name + "() is " + annotation.number("timeoutMillis"),
          "Correct it, or leave it out");
    }
    if (form.equals("ARRAY")
        && params.stream()
            .anyMatch(
                param ->
                    param.kind() == Param.Kind.KEYWORD_ONLY || param.kind() == Param.Kind.KWARGS)) {
      context.report(
          annotation,
          "An array holds only positional arguments",
          name + "() has some that need names",
          (ownForm ? "Use the default form" : "Give it params = ParamsForm.MAP")
              + ", or make them positional");
    } else if (form.equals("WHOLE")) {
      reader.checkLater(
          () -> {
            if (params.size() != 1
                || params.get(0).kind() != Param.Kind.POSITIONAL
                || !isStructured(params.get(0).type())) {
              context.report(
                  annotation,
                  "The whole of params is one object or array",
                  name + "() does not take just that",
                  "Give it one parameter, such as a record"
                      + (ownForm ? "" : ", or a params form of its own"));
            }
          });
    }
    return new Method.Options(
        notification,
        annotation.flag("ignoreUnknown"),
        form,
        annotation.flag("idempotent"),
        annotation.number("timeoutMillis"),
        annotation.string("permission", ""),
        exactlyOne(params),
        context.aliases(List.of(method)).stream().map(this::wireName).toList());
  }

  /** Asks the interfaces that have the method, and then the parents of the one that declares it. */
  private String formOfService(List<Param> params) {
    TypeElement owner = Compilation.owner(method);
    String rule = "A method has one form of params";
    String form =
        ServiceSettings.nearest(reader, "params", rule, type -> context.isSubtype(type, owner))
            .or(
                () ->
                    ServiceSettings.nearest(
                        reader, "params", rule, type -> context.isSubtype(owner, type)))
            .orElse("MAP");
    return form.equals("WHOLE") && params.isEmpty() ? "MAP" : form;
  }

  private boolean isStructured(WireType type) {
    if (type instanceof WireType.Wrapped wrapped) {
      return wrapped.kind() == WireType.Wrapped.Kind.OPTIONAL && isStructured(wrapped.inner());
    } else if (type.nonNull() instanceof WireType.Simple simple) {
      return List.of("", "object", "array").contains(simple.scalar().jsonType());
    }
    return !(type.nonNull() instanceof WireType.Named named
        && reader.definitions.get(named.key()) instanceof Definition.Enumeration);
  }

  private List<List<String>> exactlyOne(List<Param> params) {
    Annotated repeated = Annotated.of(method, "ExactlyOne.List");
    List<List<String>> groups = new ArrayList<>();
    for (Annotated group :
        Stream.concat(
                Stream.of(Annotated.of(method, "ExactlyOne")),
                repeated.list("value", AnnotationMirror.class).stream()
                    .map(mirror -> new Annotated(method, mirror)))
            .filter(Annotated::isPresent)
            .toList()) {
      List<String> names = group.list("value", String.class);
      Set<String> wireNames = new LinkedHashSet<>();
      for (String member : names) {
        int index = ParamsReader.indexOf(params, member);
        Param param = index < 0 ? null : params.get(index);
        wireNames.add(param == null ? member : param.wireName());
        if (param == null) {
          context.report(
              group,
              "@ExactlyOne names parameters",
              name + "() has no '" + member + "'",
              "Correct the name");
        } else if (param.isRequired()
            || param.kind() == Param.Kind.VARIADIC
            || param.kind() == Param.Kind.KWARGS) {
          context.report(
              group,
              "Each parameter in @ExactlyOne must be optional",
              "'" + member + "' is not",
              "Make it an Optional or an Arg");
        }
      }
      if (wireNames.size() < 2) {
        context.report(
            group,
            "@ExactlyOne chooses among two parameters or more",
            "it names " + wireNames.size(),
            "Name the others, or remove it");
      }
      groups.add(List.copyOf(wireNames));
    }
    return groups;
  }

  private JavaType exception(TypeMirror type) {
    JavaType exception =
        reader
            .resolver
            .resolve(type, "", Nullness.of(context, List.of(method)), bindings)
            .withNullable(false);
    if (exception.element() != null) {
      context.use(exception.element());
    }
    return exception;
  }

  private List<Method.DeclaredError> errors(List<JavaType> thrown, boolean arriveLater) {
    List<JavaType> listed =
        annotation.list("errors", TypeMirror.class).stream().map(this::exception).toList();
    Map<Integer, JavaType> byCode = new TreeMap<>();
    for (JavaType type : Stream.concat(thrown.stream(), listed.stream()).distinct().toList()) {
      if (type.element() == null) {
        continue;
      }
      Annotated error = Annotated.of(type.element(), "RpcError");
      int code = (int) error.number("code");
      if (!error.isPresent()) {
        if (listed.contains(type)) {
          context.report(
              annotation,
              "A declared error needs a code",
              type.display() + " has none",
              "Add @RpcError(code = …) to it");
        }
      } else if (code >= -32768 && code <= -32000) {
        context.report(
            error,
            "JSON-RPC reserves the codes from -32768 to -32000",
            type.display() + " has " + code,
            "Choose another");
      } else if (!context.canSee(type.element())) {
        context.report(
            method,
            "Generated code must be able to see every type from the service's package",
            type.display() + " is hidden",
            "Make it public");
      } else if (byCode.putIfAbsent(code, type) != null) {
        String both = requireNonNull(byCode.get(code)).display() + " and " + type.display();
        context.report(
            method,
            "A method's errors are told apart by code",
            both + " both have " + code,
            "Change one");
      } else if (!thrown.contains(type) && isChecked(type, thrown) && !arriveLater) {
        context.report(
            annotation,
            "A blocking call throws its errors",
            name + "() does not declare the checked " + type.display(),
            "Move it to the throws clause");
      }
    }
    return byCode.entrySet().stream()
        .sorted(Comparator.comparing(entry -> -reader.resolver.hierarchy(entry.getValue()).size()))
        .map(entry -> declare(entry.getKey(), entry.getValue()))
        .toList();
  }

  private Method.DeclaredError declare(int code, JavaType type) {
    Annotated error = Annotated.of(type.declaration(), "RpcError");
    WireType.Named wire =
        Mappings.defineError(
            reader, type, Trail.start(context, name + "() throws " + type.display(), method));
    if (error.flag("wholeData")) {
      reader.checkLater(
          () -> {
            if (reader.definitions.get(wire.key()) instanceof Struct struct
                && !struct.hasOneMember()) {
              context.report(
                  error,
                  "The whole of data is one member that is read and written",
                  type.display() + " does not have just that",
                  "Give it one, such as a String or an Object");
            }
          });
    }
    return new Method.DeclaredError(code, wire, error.flag("wholeData"));
  }

  private boolean isChecked(JavaType type, List<JavaType> thrown) {
    return reader.resolver.hierarchy(type).stream()
        .noneMatch(
            parent ->
                parent.is("java.lang.RuntimeException")
                    || thrown.stream().anyMatch(declared -> declared.is(parent.qualifiedName())));
  }
}
