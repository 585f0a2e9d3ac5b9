package dev.splatrpc.processor.write;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.NameAllocator;
import com.palantir.javapoet.TypeSpec;
import dev.splatrpc.processor.model.Creator;
import dev.splatrpc.processor.model.Names;
import dev.splatrpc.processor.model.Struct;
import dev.splatrpc.processor.model.WireType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.lang.model.element.Modifier;
import org.jspecify.annotations.Nullable;

/**
 * Prints {@code pack} and {@code unpack}, which handle a struct's members in a straight line. They
 * must give the same bytes and values as the general methods that {@link StructWriter} prints.
 */
final class InlinedWriter {
  /** A struct with more members than this is never sent as a record. */
  private static final int MAX_MEMBERS = 255;

  private final Layout layout;
  private final Struct struct;
  private final StructWriter general;
  private final InlinedValues values;

  InlinedWriter(Layout layout, Struct struct, StructWriter general) {
    this.layout = layout;
    this.struct = struct;
    this.general = general;
    values = new InlinedValues(layout, general::codecOf);
  }

  /**
   * Returns whether a struct gets the inlined path. It does not if it is only written, has
   * unwrapped or catch-all members, or leaves out members that equal their defaults.
   */
  static boolean suits(Struct struct) {
    return struct.creator() != null
        && !struct.inputs().isEmpty()
        && struct.namedInputs().size() == struct.inputs().size()
        && struct.writtenNames().size() == struct.outputs().size()
        && Math.max(struct.inputs().size(), struct.outputs().size()) <= MAX_MEMBERS
        && struct.outputs().stream()
            .noneMatch(output -> output.omission() == Struct.Omission.DEFAULT);
  }

  void addTo(TypeSpec.Builder type) {
    type.addMethod(
            override("unpack")
                .returns(struct.java())
                .addParameter(Api.RECORD_READER, "in")
                .addCode(unpack())
                .build())
        .addMethod(
            override("pack")
                .addParameter(Api.RECORD_WRITER, "out")
                .addParameter(struct.java(), "value")
                .addCode(pack())
                .build())
        .addMethods(values.helpers());
  }

  private static MethodSpec.Builder override(String name) {
    return MethodSpec.methodBuilder(name)
        .addAnnotation(Override.class)
        .addModifiers(Modifier.PUBLIC)
        .addException(Exception.class);
  }

  private CodeBlock unpack() {
    Struct expected = asExpected();
    boolean sparse = expected.inputs().stream().anyMatch(InlinedWriter::mayBeAbsent);
    NameAllocator names = general.newScope();
    String outer = names.newName("outer");
    Map<String, String> variables = general.variables(names);
    Map<String, String> sent = new HashMap<>();
    CodeBlock.Builder code = CodeBlock.builder();
    if (sparse) {
      code.addStatement("int $N = in.beginSparseRecord(this)", outer);
    }
    code.beginControlFlow("if ($L)", sparse ? outer + " < 0" : "!in.beginRecord(this)")
        .addStatement("return in.read(general())")
        .endControlFlow();
    for (int i = 0; i < expected.inputs().size(); i++) {
      Struct.Input input = expected.inputs().get(i);

      if (input.missing().leavesUnset()) {
        sent.put(input.id(), names.newName("has" + Names.capitalize(input.id())));
        code.addStatement("boolean $N = in.hasMember()", sent.get(input.id()));
      } else if (sparse && !mayBeAbsent(input)) {
        code.addStatement("in.requireMember()");
      }

      code.addStatement(
          "$T $N = $L",
          input.type().java(),
          variables.get(input.id()),
          read(input, i, sent.get(input.id())));
    }
    return code.addStatement("in.$L", sparse ? "endSparseRecord(" + outer + ")" : "end()")
        .add(new Construction(layout, expected, variables, sent).write())
        .build();
  }

  /**
   * Returns the struct as the inlined path reads it. A member may be absent only if our own writer
   * leaves it out. Any other absence takes the general path.
   */
  private Struct asExpected() {
    Creator creator = requireNonNull(struct.creator());
    Set<String> omitted =
        struct.outputs().stream()
            .filter(
                output ->
                    output.omission() != Struct.Omission.NEVER && creator.derivations().isEmpty())
            .map(Struct.Output::name)
            .collect(toSet());
    List<Struct.Input> inputs =
        struct.inputs().stream()
            .map(input -> omitted.contains(input.name()) ? input : input.required())
            .toList();
    return new Struct(
        struct.java(),
        struct.doc(),
        inputs,
        struct.outputs(),
        creator.with(List.of()),
        struct.ignored(),
        struct.subclasses());
  }

  private static boolean mayBeAbsent(Struct.Input input) {
    return input.missing().absence() != Struct.Absence.REFUSED;
  }

  /**
   * Returns the expression that reads a member. {@code sent} names the variable that says whether
   * the member arrived, or is null if it has no such variable.
   */
  private CodeBlock read(Struct.Input input, int index, @Nullable String sent) {
    WireType type = input.type();
    boolean plainNull = input.onNull().equals(Struct.OnNull.NULL);
    if (!mayBeAbsent(input)) {
      return plainNull ? values.read(type) : values.readNonNull(type);
    } else if (sent == null
        && plainNull
        && input.missing().defaultJson() == null
        && values.isInlined(type)
        && InlinedValues.takesNull(type)) {
      return CodeBlock.of(
          "in.hasMember() && !in.skipNull()$W? $L$W: $L",
          values.readNonNull(type),
          InlinedValues.nothing(type));
    }
    return CodeBlock.of(
        "$L$W? $L$W: $L",
        sent == null ? "in.hasMember()" : sent,
        plainNull ? values.read(type) : values.readNonNull(type),
        sent == null
            ? CodeBlock.of("defaultOf($L, $L)", index, general.codecOf(type))
            : Sources.zeroOf(type.java()));
  }

  private CodeBlock pack() {
    NameAllocator names = general.newScope("out");
    String mark = names.newName("mark");
    CodeBlock.Builder code =
        CodeBlock.builder()
            .addStatement("long $N = out.beginRecord(this)", mark)
            .beginControlFlow("if ($N < 0)", mark)
            .addStatement("out.write(general(), value)")
            .addStatement("return")
            .endControlFlow();
    if (struct.subclasses() != null) {
      code.addStatement("SUBCLASSES.check(value)");
    }
    for (int i = 0; i < struct.outputs().size(); i++) {
      Struct.Output output = struct.outputs().get(i);
      CodeBlock member = layout.calls.of(output.getter(), "value");
      if (output.omission() == Struct.Omission.NEVER) {
        code.addStatement(write(output, i, member));
        continue;
      }
      CodeBlock variable = CodeBlock.of("$N", StructWriter.variable(names, output.name()));
      code.addStatement("$T $L = $L", output.type().java().box(), variable, member)
          .beginControlFlow("if ($L)", isOmitted(output, variable))
          .addStatement("out.skipMember()")
          .nextControlFlow("else")
          .addStatement(
              omitsEmpty(output) && values.isInlined(output.type())
                  ? values.writeContent(output.type(), variable)
                  : values.writePresent(output.type(), variable))
          .endControlFlow();
    }
    return code.addStatement("out.endRecord($N)", mark).build();
  }

  private CodeBlock write(Struct.Output output, int index, CodeBlock member) {
    boolean checked =
        !InlinedValues.takesNull(output.type()) && !output.getter().result().isPrimitive();
    return values.write(
        output.type(), checked ? CodeBlock.of("required($L, $L)", index, member) : member);
  }

  private static boolean omitsEmpty(Struct.Output output) {
    return InlinedValues.isOptional(output.type().nonNull())
        && (output.omission() == Struct.Omission.UNSET
            || output.omission() == Struct.Omission.ABSENT);
  }

  private CodeBlock isOmitted(Struct.Output output, CodeBlock member) {
    if (output.omission() == Struct.Omission.NULL || omitsEmpty(output)) {
      return CodeBlock.of(
          omitsEmpty(output) ? "$1L == null || $1L.isEmpty()" : "$1L == null", member);
    }
    // Only a type that has a value for "left out" can be unset.
    Struct.Omission rule =
        output.omission() == Struct.Omission.UNSET ? Struct.Omission.ABSENT : output.omission();
    return CodeBlock.of(
        "$T.$L.test($L, $L)", Api.OMIT, rule, general.codecOf(output.type()), member);
  }
}
