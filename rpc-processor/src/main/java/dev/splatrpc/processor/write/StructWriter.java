package dev.splatrpc.processor.write;

import static java.util.Objects.requireNonNull;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.NameAllocator;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import dev.splatrpc.processor.model.Form;
import dev.splatrpc.processor.model.Names;
import dev.splatrpc.processor.model.Scalar;
import dev.splatrpc.processor.model.Struct;
import dev.splatrpc.processor.model.WireType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Prints the members and the two methods of a struct's codec. */
final class StructWriter {
  private static final Set<Scalar> DIRECT =
      Set.of(Scalar.BOOLEAN, Scalar.INT, Scalar.LONG, Scalar.DOUBLE, Scalar.STRING);

  private final Layout layout;
  private final CodecExpressions codecs;
  private final Struct struct;
  private final TypeSpec.Builder type;
  private final NameAllocator constantNames;
  private final Map<CodeBlock, String> constants = new HashMap<>();

  /** Takes the class to which constants are added. */
  StructWriter(Layout layout, Struct struct, TypeSpec.Builder type) {
    this.layout = layout;
    this.struct = struct;
    this.type = type;
    codecs = new CodecExpressions(layout);
    constantNames = layout.variables("INSTANCE", "SUBCLASSES");
  }

  /**
   * Returns the arguments that tell the base class what is read, and what is written if that
   * differs.
   */
  CodeBlock members() {
    List<Struct.Input> named = struct.namedInputs();
    CodeBlock.Builder code =
        CodeBlock.builder()
            .add(
                "$T.read($L)",
                Api.MEMBERS,
                named.stream().map(StructWriter::member).collect(CodeBlock.joining(",")));
    if (named.size() < struct.inputs().size()) {
      code.add("\n.andOthers($L)", Sources.strings(struct.ignored()));
    }
    if (!struct.readNames().equals(struct.writtenNames())) {
      code.add(",\n$T.written($L)", Api.MEMBERS, Sources.strings(struct.writtenNames()));
    }
    return code.build();
  }

  private static CodeBlock member(Struct.Input input) {
    List<String> names = input.names();
    String json = input.missing().defaultJson();
    String factory =
        switch (input.missing().absence()) {
          case REFUSED -> "required";
          case FILLED -> "optional";
          case KEPT -> "kept";
          case PROBED -> input.missing().required() ? "expected" : "kept";
        };
    CodeBlock.Builder code =
        CodeBlock.builder()
            .add(
                "\n$T.$L($L)",
                Api.MEMBERS,
                factory,
                Sources.strings(json == null ? names.subList(0, 1) : List.of(names.get(0), json)));
    if (names.size() > 1) {
      code.add(".or($L)", Sources.strings(names.subList(1, names.size())));
    }
    if (input.onNull() instanceof Struct.OnNull.Literal literal) {
      code.add(".nullAs($S)", literal.json());
    } else if (input.onNull() instanceof Struct.OnNull.Missing) {
      code.add(".nullAsMissing()");
    }
    if (input.markedNullable() && !input.missing().required() && json == null) {
      code.add(".dispensable()");
    }
    return code.build();
  }

  CodeBlock read(boolean error) {
    if (struct.creator() == null) {
      return CodeBlock.builder()
          .addStatement(
              "throw new $T($S)", UnsupportedOperationException.class, "This form is only written")
          .build();
    }
    Map<String, String> variables = variables(error ? newScope("message") : newScope());
    CodeBlock.Builder code = CodeBlock.builder().add(readLoop(struct.namedInputs(), variables));
    for (Struct.Input input : struct.inputs()) {
      if (input.role() != Struct.Role.NAMED) {
        CodeBlock codec = codecOf(input.type().nonNull());
        code.addStatement(
            "$T $N = in.readOthers($L)", input.type().java(), variables.get(input.id()), codec);
      }
    }
    return code.add(new Construction(layout, struct, variables).write()).build();
  }

  /** Returns the names for one method's variables, less those that its construction uses. */
  NameAllocator newScope(String... taken) {
    NameAllocator names = layout.variables("in", "value", "builder", "it", "each", "defaults");
    Stream.of(taken).forEach(names::newName);
    // A variable would hide the package of a class that has to be named in full.
    layout.topPackages.forEach(names::newName);
    return names;
  }

  /** Returns a variable for each input, by its id. */
  Map<String, String> variables(NameAllocator names) {
    Map<String, String> variables = new HashMap<>();
    struct.inputs().forEach(input -> variables.put(input.id(), variable(names, input.id())));
    return variables;
  }

  /** Returns a new name that starts in lower case, so that it hides no type. */
  static String variable(NameAllocator names, String wanted) {
    return names.newName(
        wanted.isEmpty()
            ? "member"
            : Character.toLowerCase(wanted.charAt(0)) + wanted.substring(1));
  }

  /** Returns the loop that reads each member into its variable, in the order that they arrive. */
  private CodeBlock readLoop(List<Struct.Input> named, Map<String, String> variables) {
    CodeBlock.Builder code = CodeBlock.builder();
    if (named.isEmpty()) {
      return code.addStatement("in.next()").build();
    }
    for (Struct.Input input : named) {
      TypeName java = input.type().java();
      code.addStatement("$T $N = $L", java, variables.get(input.id()), Sources.zeroOf(java));
    }
    code.beginControlFlow("while (in.next())").beginControlFlow("switch (in.index())");
    for (int i = 0; i < named.size(); i++) {
      Struct.Input input = named.get(i);
      code.addStatement("case $L -> $N = $L", i, variables.get(input.id()), read(input.type()));
    }
    return code.endControlFlow().endControlFlow().build();
  }

  /** These have methods of their own, so that they are never boxed, and need no codec. */
  private static boolean isDirect(WireType type) {
    return type instanceof WireType.Simple simple
        && simple.form() == Form.Plain.OWN
        && DIRECT.contains(simple.scalar())
        && !simple.java().isBoxedPrimitive();
  }

  private CodeBlock read(WireType member) {
    return isDirect(member)
        ? CodeBlock.of(
            "in.read$L()", Names.capitalize(member.java().toString().replace("java.lang.", "")))
        : CodeBlock.of("in.read($L)", codecOf(member));
  }

  CodeBlock write() {
    CodeBlock.Builder code = CodeBlock.builder();
    if (struct.subclasses() != null) {
      CodeBlock.Builder guard =
          CodeBlock.builder()
              .add(
                  "new $1T($2T.class, $1T.Added.$3L",
                  Api.SUBCLASSES,
                  Names.raw(struct.java()),
                  struct.subclasses());
      struct.outputs().stream()
          .flatMap(output -> output.aliases().stream())
          .distinct()
          .forEach(name -> guard.add(",$W$S", name));
      type.addField(Sources.constant(Api.SUBCLASSES, "SUBCLASSES", guard.add(")").build()));
      code.addStatement("SUBCLASSES.check(value)");
    }
    if (struct.outputs(Struct.Role.NAMED).stream()
        .anyMatch(output -> output.omission() == Struct.Omission.DEFAULT)) {
      code.addStatement(
          "var defaults = $L",
          layout.calls.of(
              requireNonNull(requireNonNull(struct.creator()).prototype()).start(), ""));
    }
    struct.outputs().forEach(output -> code.addStatement(write(output)));
    return code.build();
  }

  private CodeBlock write(Struct.Output output) {
    CodeBlock value = layout.calls.of(output.getter(), "value");
    WireType wire = output.type();
    if (output.role() == Struct.Role.UNWRAPPED) {
      return CodeBlock.of("out.spread($L, $L)", codecs.of(wire.nonNull()), value);
    } else if (output.role() == Struct.Role.OTHERS) {
      WireType.Dictionary map = (WireType.Dictionary) wire.nonNull();
      return CodeBlock.of(
          "out.spread($L, $L, $L)", codecs.of(map.key()), codecs.valuesOf(map), value);
    }
    return switch (output.omission()) {
      case NEVER ->
          isDirect(wire)
              ? CodeBlock.of("out.write($L)", value)
              : CodeBlock.of("out.write($L, $L)", codecOf(wire), value);
      case UNSET -> CodeBlock.of("out.writeIfPresent($L, $L)", codecOf(wire), value);
      case DEFAULT ->
          CodeBlock.of(
              "out.writeUnless($L, $L, $L)",
              codecOf(wire),
              value,
              layout.calls.of(output.getter(), "defaults"));
      case NULL, ABSENT, EMPTY, ZERO ->
          CodeBlock.of(
              "out.write($L, $L, $T.$L)", codecOf(wire), value, Api.OMIT, output.omission());
    };
  }

  /**
   * A codec that is put together is kept in a constant. But one that refers to another generated
   * codec is not, because two classes that need each other to initialize can deadlock.
   */
  CodeBlock codecOf(WireType member) {
    CodeBlock codec = codecs.exact(member);
    boolean ready = member instanceof WireType.Simple simple && simple.form() instanceof Form.Plain;
    if (ready || member.flatten().anyMatch(WireType.Named.class::isInstance)) {
      return codec;
    }
    if (!constants.containsKey(codec)) {
      String constant = constantNames.newName(Layout.codecConstant(member));
      constants.put(codec, constant);
      type.addField(Sources.constant(Api.of(Api.CODEC, member.java()), constant, codec));
    }
    return CodeBlock.of("$N", constants.get(codec));
  }
}
