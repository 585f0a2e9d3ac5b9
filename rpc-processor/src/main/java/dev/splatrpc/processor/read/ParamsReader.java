package dev.splatrpc.processor.read;

import static java.util.Objects.requireNonNull;

import com.palantir.javapoet.TypeName;
import dev.splatrpc.processor.model.Param;
import dev.splatrpc.processor.model.Scalar;
import dev.splatrpc.processor.model.WireType;
import dev.splatrpc.processor.read.classes.JavaType;
import dev.splatrpc.processor.read.classes.Nullness;
import dev.splatrpc.processor.read.classes.ParameterNames;
import dev.splatrpc.processor.read.compiler.Annotated;
import dev.splatrpc.processor.read.compiler.Context;
import dev.splatrpc.processor.read.types.Defaults;
import dev.splatrpc.processor.read.types.Trail;
import dev.splatrpc.processor.read.types.TypeReader;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeKind;
import javax.tools.Diagnostic;

/** Reads and checks the parameters of one method. */
final class ParamsReader {
  private static final String JACKSON = "com.fasterxml.jackson.annotation.";

  private final TypeReader reader;
  private final Context context;
  private final ExecutableElement method;
  private final Map<Element, JavaType> bindings;
  private final List<Param> params = new ArrayList<>();
  private final List<JavaType> types = new ArrayList<>();
  private final Set<String> taken = new HashSet<>();
  private boolean keywordOnly;

  ParamsReader(TypeReader reader, ExecutableElement method, Map<Element, JavaType> bindings) {
    this.reader = reader;
    this.method = method;
    this.bindings = bindings;
    context = reader.context;
  }

  List<Param> read() {
    Optional<List<String>> names = ParameterNames.of(context, method);
    if (names.isEmpty()
        && !method.getParameters().stream()
            .allMatch(parameter -> Annotated.of(parameter, "RpcName").isPresent())) {
      context.report(
          method,
          "Parameter names travel on the wire",
          ParameterNames.whyLost(context, method),
          "Compile that interface with this processor or with -parameters");
    }
    for (VariableElement parameter : method.getParameters()) {
      params.add(read(parameter, names.orElse(ParameterNames.declared(method)).get(params.size())));
    }
    return List.copyOf(params);
  }

  private Param read(VariableElement parameter, String name) {
    JavaType java = reader.resolver.of(parameter, bindings);
    types.add(java);
    Param.Kind kind = kindOf(parameter, name, java);
    WireType type =
        reader.read(
            java,
            TypeReader.Place.PARAMETER,
            Trail.start(context, method.getSimpleName() + "(" + name + ")", parameter),
            List.of(parameter));
    if (kind == Param.Kind.VARIADIC
        && java.kind() == TypeKind.ARRAY
        && !type.equals(TypeReader.REPORTED)
        && type.nonNull() instanceof WireType.Simple bytes) {
      TypeName item = java.argument(0).name();
      type =
          new WireType.Sequence(
              bytes.java(), null, new WireType.Simple(item, requireNonNull(Scalar.of(item))));
    } else if ((kind == Param.Kind.VARIADIC || kind == Param.Kind.KWARGS)
        && type.nonNull() instanceof WireType.Named) {
      context.report(
          parameter,
          "Collected arguments are read one by one",
          "'" + name + "' has a codec for them all",
          "Name a codec for the item type instead");
    }
    String wireName = context.wireName(List.of(parameter), name, name);
    claim(Annotated.of(parameter, "RpcName"), name, wireName);
    Annotated fallback = Annotated.of(parameter, "Default");
    String json = null;
    int from = -1;
    if (fallback.isPresent() && (kind == Param.Kind.VARIADIC || kind == Param.Kind.KWARGS)) {
      context.report(
          fallback,
          "Collected arguments default to none",
          "'" + name + "' has a default",
          "Remove @Default");
    } else if (fallback.value("from") != null) {
      from = source(fallback, name, java, type);
      json = from < 0 ? "null" : null;
    } else {
      json = new Defaults(reader).literal(fallback, java, type);
    }
    boolean marked = Nullness.isNullMarked(context.service);
    return new Param(
        name,
        wireName,
        aliases(parameter, name, kind),
        kind,
        marked ? java.annotatedName() : java.name(),
        type,
        json,
        from,
        Annotated.has(parameter, "java.lang.Deprecated"));
  }

  private void claim(Annotated at, String name, String wireName) {
    if (wireName.equals("*")) {
      context.report(
          at,
          "The name '*' is reserved for positional arguments",
          "'" + name + "' takes it",
          "Choose another");
    } else if (!taken.add(wireName)) {
      context.report(
          at.element(),
          "Wire names must differ within a method",
          "two parameters are named '" + wireName + "'",
          "Rename one with @RpcName");
    }
  }

  private List<String> aliases(VariableElement parameter, String name, Param.Kind kind) {
    List<Element> declaration = List.of(parameter);
    List<String> aliases =
        Stream.concat(
                context.aliases(declaration).stream(),
                Annotated.find(declaration, JACKSON + "JsonAlias")
                    .list("value", String.class)
                    .stream())
            .distinct()
            .toList();
    if (kind == Param.Kind.KWARGS && !aliases.isEmpty()) {
      context.report(
          parameter,
          "The keyword map has no name on the wire",
          "'" + name + "' has an alias",
          "Remove it");
    }
    aliases.forEach(alias -> claim(new Annotated(parameter, null), name, alias));
    noteIgnoredJsonProperty(declaration, name);
    return aliases;
  }

  private void noteIgnoredJsonProperty(List<Element> declaration, String name) {
    String stated = Annotated.find(declaration, JACKSON + "JsonProperty").string("value", "");
    if (!stated.isEmpty() && !taken.contains(stated)) {
      context.reportOnce(
          Diagnostic.Kind.NOTE,
          "Only @RpcName renames a parameter",
          "'" + name + "' has @JsonProperty",
          "Add @RpcName(\"" + stated + "\") if you want that name on the wire");
    }
  }

  private Param.Kind kindOf(VariableElement parameter, String name, JavaType type) {
    Annotated variadic = Annotated.of(parameter, "Variadic");
    Annotated kwargs = Annotated.of(parameter, "Kwargs");
    Annotated marker = Annotated.of(parameter, "KeywordOnly");
    boolean dots = method.isVarArgs() && params.size() == method.getParameters().size() - 1;
    if (Stream.of(variadic.isPresent() || dots, kwargs.isPresent(), marker.isPresent())
            .filter(given -> given)
            .count()
        > 1) {
      context.report(
          parameter,
          "A parameter is variadic, keyword-only or the keyword map",
          "'" + name + "' is marked as more than one",
          "Keep one");
    } else if (kwargs.isPresent()) {
      if (type.is("java.util.Map")
          && !type.arguments().isEmpty()
          && type.argument(0).is("java.lang.String")) {
        return only(Param.Kind.KWARGS, parameter, name, "keyword map");
      }
      context.report(
          kwargs,
          "@Kwargs needs a Map<String, V>",
          "'" + name + "' is " + type.display(),
          "Change its type");
    } else if (variadic.isPresent() || dots) {
      keywordOnly = true;
      if (type.kind() == TypeKind.ARRAY || type.is("java.util.List")) {
        String item = dots ? type.argument(0).name().toString() : "";
        if (item.replaceAll("<\\?(, \\?)*>", "").contains("<")) {
          context.warnings.addAll(List.of("unchecked", "varargs"));
        }
        return only(Param.Kind.VARIADIC, parameter, name, "variadic parameter");
      }
      context.report(
          variadic,
          "@Variadic needs a List or an array",
          "'" + name + "' is " + type.display(),
          "Change its type");
    }
    keywordOnly |= marker.isPresent();
    return keywordOnly ? Param.Kind.KEYWORD_ONLY : Param.Kind.POSITIONAL;
  }

  private Param.Kind only(Param.Kind kind, VariableElement parameter, String name, String noun) {
    if (params.stream().anyMatch(other -> other.kind() == kind)) {
      context.report(
          parameter,
          "A method can have one " + noun,
          "'" + name + "' is a second",
          "Make one an ordinary parameter");
    }
    return kind;
  }

  /**
   * Returns the index of the parameter that another defaults to, or -1 after reporting why it
   * cannot.
   */
  private int source(Annotated fallback, String name, JavaType java, WireType type) {
    String from = fallback.string("from", "");
    int index = indexOf(params, from);
    if (fallback.value("value") != null) {
      context.report(
          fallback,
          "A default is a literal or comes from another parameter",
          "that of '" + name + "' is both",
          "Keep one");
    } else if (index < 0) {
      context.report(
          fallback,
          "A default can come from an earlier parameter",
          "there is no '" + from + "' before '" + name + "'",
          "Name one that is");
    } else if (!reader.resolver.fits(types.get(index), java) && !type.equals(TypeReader.REPORTED)) {
      String found =
          "'%s' is %s and '%s' is %s"
              .formatted(from, types.get(index).display(), name, java.display());
      context.report(fallback, "A default must fit its type", found, "Give them the same type");
    } else if (types.get(index).nullable() && !java.nullable() && !type.isOmittable()) {
      context.report(
          fallback,
          "A default must fit its type",
          "'" + from + "' may be null and '" + name + "' may not",
          "Give them the same nullness");
    } else {
      return index;
    }
    return -1;
  }

  /** Finds a parameter by its Java name, or else by its wire name. */
  static int indexOf(List<Param> params, String name) {
    int index = params.stream().map(Param::javaName).toList().indexOf(name);
    return index >= 0 ? index : params.stream().map(Param::wireName).toList().indexOf(name);
  }
}
