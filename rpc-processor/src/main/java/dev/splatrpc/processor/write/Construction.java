package dev.splatrpc.processor.write;

import static java.util.Objects.requireNonNull;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.TypeName;
import dev.splatrpc.processor.model.Creator;
import dev.splatrpc.processor.model.Handle;
import dev.splatrpc.processor.model.Names;
import dev.splatrpc.processor.model.Struct;
import dev.splatrpc.processor.model.WireType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Prints the statements that make a struct from the members that were read. */
final class Construction {
  private final Layout layout;
  private final Struct struct;
  private final Creator creator;

  /** The variable of each input, by its id. */
  private final Map<String, String> variables;

  /** On the inlined path, the variable that says whether an input was sent, by its id. */
  private final @Nullable Map<String, String> sent;

  private final CodeBlock.Builder code = CodeBlock.builder();

  Construction(Layout layout, Struct struct, Map<String, String> variables) {
    this(layout, struct, variables, null);
  }

  Construction(
      Layout layout,
      Struct struct,
      Map<String, String> variables,
      @Nullable Map<String, String> sent) {
    this.sent = sent;
    this.layout = layout;
    this.struct = struct;
    this.variables = variables;
    creator = requireNonNull(struct.creator());
  }

  CodeBlock write() {
    copyDefaults();
    CodeBlock.Builder choice = CodeBlock.builder();
    creator
        .derivations()
        .forEach(other -> choice.add("$L$W? $L$W: ", applies(other), start(other.constructor())));
    CodeBlock start = choice.add(start(creator)).build();
    List<Struct.Input> probed =
        struct.inputs().stream()
            .filter(input -> input.missing().absence() == Struct.Absence.PROBED)
            .toList();
    Handle build = creator.build();
    if (build == null && creator.steps().isEmpty() && probed.isEmpty()) {
      return code.addStatement("return $L", start).build();
    }
    String target = build == null ? "value" : "builder";
    code.addStatement("var $N = $L", target, start);
    creator.steps().forEach(step -> add(step, target, build != null, false));
    if (build != null && probed.isEmpty()) {
      return code.addStatement("return $L", layout.calls.of(build, target)).build();
    } else if (build != null) {
      code.addStatement("$T value = $L", struct.java(), layout.calls.of(build, target));
    }
    probed.forEach(this::probe);
    return code.addStatement("return value").build();
  }

  private CodeBlock applies(Creator.Derivation derivation) {
    CodeBlock.Builder condition =
        CodeBlock.builder()
            .add(
                "!in.hasAll($L)",
                derivation.derived().stream()
                    .map(id -> CodeBlock.of("$L", indexOf(input(id))))
                    .collect(CodeBlock.joining(",$W")));
    for (Creator.Argument argument : derivation.constructor().arguments()) {
      Struct.Input input = input(argument.input());
      condition.add(
          "$W&& $L",
          argument.type().isPrimitive() && input.type().java().isPrimitive()
              ? has(input)
              : CodeBlock.of("$N != null", variables.get(input.id())));
    }
    return condition.build();
  }

  private CodeBlock start(Creator way) {
    List<CodeBlock> arguments = way.arguments().stream().map(this::argument).toList();
    return way.kotlinParameters() == null
        ? layout.calls.of(way.start(), CodeBlock.of(""), arguments)
        : layout.kotlin.call(
            way, arguments, way.arguments().stream().map(this::takesKotlinDefault).toList());
  }

  private Struct.Input input(@Nullable String id) {
    return struct.inputs().stream()
        .filter(input -> input.id().equals(id))
        .findFirst()
        .orElseThrow();
  }

  private CodeBlock has(Struct.Input input) {
    return sent == null
        ? CodeBlock.of("in.has($L)", indexOf(input))
        : CodeBlock.of("$N", sent.get(input.id()));
  }

  private int indexOf(Struct.Input input) {
    return struct.namedInputs().indexOf(input);
  }

  private static boolean mayBeUnset(Struct.Input input) {
    return input.role() == Struct.Role.NAMED && input.missing().leavesUnset();
  }

  /** Gives each missing argument what it would be in a value that was made without it. */
  private void copyDefaults() {
    Creator prototype = creator.prototype();
    List<Struct.Input> copied =
        creator.arguments().stream()
            .filter(argument -> argument.input() != null && !argument.hasDefault())
            .map(argument -> input(argument.input()))
            .filter(input -> mayBeUnset(input) && input.missing().getter() != null)
            .toList();
    if (prototype == null || copied.isEmpty()) {
      return;
    }
    code.beginControlFlow(
        "if ($L)",
        copied.stream()
            .map(input -> CodeBlock.of("!$L", has(input)))
            .collect(CodeBlock.joining("$W|| ")));
    Handle build = prototype.build();
    if (build == null) {
      code.addStatement("var defaults = $L", start(prototype));
    } else {
      code.addStatement("var builder = $L", start(prototype));
      prototype.steps().forEach(step -> add(step, "builder", true, true));
      code.addStatement("var defaults = $L", layout.calls.of(build, "builder"));
    }
    for (Struct.Input input : copied) {
      CodeBlock own = layout.calls.of(requireNonNull(input.missing().getter()), "defaults");
      String variable = variables.get(input.id());
      if (copied.size() == 1) {
        code.addStatement("$N = $L", variable, own);
      } else {
        code.beginControlFlow("if (!$L)", has(input))
            .addStatement("$N = $L", variable, own)
            .endControlFlow();
      }
    }
    code.endControlFlow();
  }

  private CodeBlock argument(Creator.Argument argument) {
    return switch (argument.source()) {
      case MEMBER ->
          valueOf(requireNonNull(argument.input()), argument.unwrap(), argument.hasDefault());
      case MESSAGE -> CodeBlock.of("message");
      case NOTHING -> nothing(argument.type());
    };
  }

  private CodeBlock valueOf(String id, boolean unwrap, boolean mayBeNull) {
    return CodeBlock.of(
        !unwrap ? "$1N" : mayBeNull ? "$1N == null ? null : $1N.orElse(null)" : "$1N.orElse(null)",
        variables.get(id));
  }

  /** With its type, so that it fits no other overload. */
  private static CodeBlock nothing(TypeName type) {
    ClassName raw = Names.raw(type);
    if (raw.canonicalName().matches("java\\.util\\.Optional\\w*|dev\\.splatrpc\\.Arg")) {
      return CodeBlock.of(raw.simpleName().equals("Arg") ? "$T.absent()" : "$T.empty()", raw);
    }
    return type.equals(TypeName.INT) || type.equals(TypeName.BOOLEAN)
        ? Sources.zeroOf(type)
        : CodeBlock.of("($T) $L", type, Sources.zeroOf(type));
  }

  private Optional<CodeBlock> takesKotlinDefault(Creator.Argument argument) {
    if (!argument.hasDefault() || argument.input() == null) {
      return argument.hasDefault() ? Optional.of(CodeBlock.of("true")) : Optional.empty();
    }
    return Optional.of(input(argument.input()))
        .filter(Construction::mayBeUnset)
        .map(input -> CodeBlock.of("!$L", has(input)));
  }

  private void add(Creator.Step step, String target, boolean onBuilder, boolean skipNull) {
    Struct.Input input = input(step.input());
    String variable = requireNonNull(variables.get(input.id()));
    // A builder's setter for an optional property takes no null.
    boolean ifPresent = step.unwrap() && onBuilder;
    List<CodeBlock> conditions = new ArrayList<>();
    if (mayBeUnset(input)) {
      conditions.add(has(input));
    } else if (input.role() == Struct.Role.OTHERS && step.kind() != Creator.Step.Kind.PUT_EACH) {
      conditions.add(CodeBlock.of("!$N.isEmpty()", variable));
    }
    if (ifPresent) {
      conditions.add(CodeBlock.of("$N.isPresent()", variable));
    } else if (skipNull && input.type() instanceof WireType.OrNull) {
      conditions.add(CodeBlock.of("$N != null", variable));
    }
    Handle current = step.current();
    if (current != null) {
      conditions.add(
          CodeBlock.of(
              "!($L && $L)",
              isZero(CodeBlock.of("$N", variable), input.type().java()),
              isZero(layout.calls.of(current, target), current.result())));
    }
    if (!conditions.isEmpty()) {
      code.beginControlFlow("if ($L)", CodeBlock.join(conditions, " && "));
    }
    CodeBlock value =
        ifPresent ? CodeBlock.of("$N.get()", variable) : valueOf(input.id(), step.unwrap(), false);
    switch (step.kind()) {
      case SET -> code.addStatement(layout.calls.of(step.target(), target, value));
      case CHAIN ->
          code.addStatement("$N = $L", target, layout.calls.of(step.target(), target, value));
      case REFILL, ADD ->
          code.addStatement(
              "$T.$L($S, $L,$W$L,$W$L)",
              Api.CONTAINERS,
              step.kind() == Creator.Step.Kind.ADD ? "addTo" : "refill",
              input.name(),
              target,
              CodeBlock.of("it -> $L", layout.calls.of(step.target(), "it")),
              value);
      case PUT_EACH ->
          code.beginControlFlow("for (var each : $N.entrySet())", variable)
              .addStatement(
                  layout.calls.of(
                      step.target(),
                      target,
                      CodeBlock.of("each.getKey()"),
                      CodeBlock.of("each.getValue()")))
              .endControlFlow();
    }
    if (!conditions.isEmpty()) {
      code.endControlFlow();
    }
  }

  /** Refuses a member that did not arrive, if the class has given it no value either. */
  private void probe(Struct.Input input) {
    Handle getter = requireNonNull(input.missing().getter());
    CodeBlock isZero = isZero(layout.calls.of(getter, "value"), getter.result());
    code.beginControlFlow("if (!$L && $L)", has(input), isZero)
        .addStatement("throw in.$L", sent == null ? "missing(" + indexOf(input) + ")" : "giveUp()")
        .endControlFlow();
  }

  private static CodeBlock isZero(CodeBlock value, TypeName type) {
    if (Names.raw(type).equals(ClassName.get(Optional.class))) {
      return CodeBlock.of("($1L == null || $1L.isEmpty())", value);
    }
    return type.equals(TypeName.BOOLEAN)
        ? CodeBlock.of("!$L", value)
        : CodeBlock.of("$L == $L", value, Sources.zeroOf(type));
  }
}
