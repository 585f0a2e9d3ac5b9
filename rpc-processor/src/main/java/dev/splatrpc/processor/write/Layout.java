package dev.splatrpc.processor.write;

import static java.util.Objects.requireNonNull;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.NameAllocator;
import dev.splatrpc.processor.model.Definition;
import dev.splatrpc.processor.model.Method;
import dev.splatrpc.processor.model.Names;
import dev.splatrpc.processor.model.Service;
import dev.splatrpc.processor.model.TypeNames;
import dev.splatrpc.processor.model.WireType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * The names of what is generated for one service, so that its writers agree and nothing collides.
 */
final class Layout {
  /**
   * Methods and parameters in one class, which keeps a huge service within the limits of a class
   * file.
   */
  private static final int PART_WEIGHT = 1_000;

  final Service service;
  final ClassName wire;
  final Calls calls;
  final KotlinDefaults kotlin;

  /** The methods, in groups. A service of ordinary size has one. */
  final List<List<Method>> parts = new ArrayList<>();

  /** The first part of each package that holds one of the service's types. */
  final Set<String> topPackages = new TreeSet<>();

  private final Map<String, ClassName> holders = new HashMap<>();
  private final Map<String, String> constants = new HashMap<>();
  private final Map<String, String> typeNames;
  private final NameAllocator reserved = new NameAllocator();

  Layout(Service service, boolean kotlinFacade) {
    this.service = service;
    wire = service.generated("Wire");
    calls = new Calls(service);
    kotlin = new KotlinDefaults(service, kotlinFacade);
    NameAllocator names = new NameAllocator();
    typeNames = TypeNames.of(service);
    typeNames.values().forEach(names::newName);
    int weight = PART_WEIGHT;
    for (Method method : service.methods()) {
      weight += 2 + method.params().size();
      if (weight > PART_WEIGHT) {
        parts.add(new ArrayList<>());
        weight = 2 + method.params().size();
      }
      parts.get(parts.size() - 1).add(method);
      constants.put(method.wireName(), names.newName(constantCase(method.javaName())));
    }
    for (int i = 0; i < parts.size(); i++) {
      for (Method method : parts.get(i)) {
        holders.put(method.wireName(), parts.size() == 1 ? wire : wire.nestedClass(partName(i)));
      }
    }
    // A variable hides a type or a package of the same name from the expressions in its scope.
    List<ClassName> named = new ArrayList<>(List.of(wire, Api.PACKER, Api.PARTIAL, Api.CODECS));
    named.addAll(List.of(Api.CONTAINERS, Api.CONVERSIONS, Api.OMIT, Api.MAPPED));
    service.definitions().values().stream()
        .map(definition -> Names.raw(definition.java()).topLevelClassName())
        .filter(type -> Character.isLowerCase(type.simpleName().charAt(0)))
        .forEach(named::add);
    named.stream()
        .flatMap(
            type -> Stream.of(type.simpleName(), type.canonicalName().replaceFirst("\\..*", "")))
        .distinct()
        .forEach(reserved::newName);
    Reactive.simpleNames().forEach(reserved::newName);
    service
        .definitions()
        .values()
        .forEach(
            definition ->
                topPackages.add(
                    Names.raw(definition.java()).canonicalName().replaceFirst("\\..*", "")));
  }

  static String partName(int index) {
    return "Part" + (index + 1);
  }

  /** Returns a name such as {@code LIST_OF_STRING_OR_NULL}, for a constant that holds a codec. */
  static String codecConstant(WireType type) {
    return constantCase(TypeNames.label(type.java()))
        + (type instanceof WireType.OrNull ? "_OR_NULL" : "");
  }

  private static String constantCase(String name) {
    return name.replaceAll("([a-z0-9])([A-Z])", "$1_$2").toUpperCase(Locale.ROOT);
  }

  ClassName codecClass(String key) {
    return wire.nestedClass(
        requireNonNull(typeNames.get(key))
            + (service.definitions().get(key) instanceof Definition.Handwritten
                ? "Custom"
                : "Codec"));
  }

  /** Returns the class that holds the user's {@code ObjectMapper}, so that it is asked for once. */
  ClassName mapperClass() {
    return wire.nestedClass("Mapper");
  }

  String constant(Method method) {
    return requireNonNull(constants.get(method.wireName()));
  }

  CodeBlock signature(Method method) {
    return CodeBlock.of("$T.$N", holders.get(method.wireName()), constant(method));
  }

  /**
   * Starts the expression that calls a method over the field {@code channel}, which a parameter may
   * hide.
   */
  CodeBlock.Builder startCall(ClassName packer, Method method) {
    String channel = parameterNames(method).contains("channel") ? "this.channel" : "channel";
    return CodeBlock.builder().add("$T.of($L, $L)", packer, channel, signature(method));
  }

  /** Returns the names for one method's variables, in which those given are taken. */
  NameAllocator variables(String... taken) {
    NameAllocator names = reserved.clone();
    Stream.of(taken).forEach(names::newName);
    return names;
  }

  /** Returns the names of a method's parameters in generated code. */
  List<String> parameterNames(Method method, String... taken) {
    NameAllocator names = variables(taken);
    return method.params().stream().map(param -> names.newName(param.javaName())).toList();
  }
}
