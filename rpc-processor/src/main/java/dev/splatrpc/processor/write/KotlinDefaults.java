package dev.splatrpc.processor.write;

import static java.util.Objects.requireNonNull;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import dev.splatrpc.processor.model.Creator;
import dev.splatrpc.processor.model.Names;
import dev.splatrpc.processor.model.Service;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Writes the class that lets generated code use Kotlin's default arguments. Kotlin applies them in
 * a synthetic constructor that takes a mask of the missing ones. No Java source can name that, so
 * this one class is written as bytecode (JVMS 4.1): a static method that passes its arguments on.
 *
 * <p>Gradle shows a class file that kapt writes to Kotlin's compiler, and not to javac. There the
 * Java code calls it by way of a facade in Kotlin. Both take any reference as an {@code Object}, so
 * that the facade need not spell types.
 */
final class KotlinDefaults {
  private static final int PUBLIC_STATIC = 0x0009;
  private static final int PUBLIC_FINAL_SUPER = 0x0031;

  private static final Map<String, String> KOTLIN_TYPES =
      Map.of(
          "Z", "Boolean", "B", "Byte", "C", "Char", "S", "Short", "I", "Int", "J", "Long", "F",
          "Float", "D", "Double");

  private final ClassName name;
  private final ClassName facade;
  private final StringBuilder functions = new StringBuilder();
  private final List<String> called = new ArrayList<>();
  private final Bytes constants = new Bytes();
  private final Bytes methods = new Bytes();
  private int constantCount = 1;

  private static final class Bytes {
    final ByteArrayOutputStream out = new ByteArrayOutputStream();

    Bytes u1(int... values) {
      IntStream.of(values).forEach(out::write);
      return this;
    }

    Bytes u2(int... values) {
      IntStream.of(values).forEach(value -> u1(value >> 8, value));
      return this;
    }

    Bytes add(Bytes other) {
      out.writeBytes(other.out.toByteArray());
      return this;
    }

    Bytes sized(Bytes other) {
      return u2(other.out.size() >> 16, other.out.size()).add(other);
    }
  }

  KotlinDefaults(Service service, boolean withFacade) {
    name = service.generated("Defaults");
    facade = withFacade ? service.generated("DefaultsKt") : name;
  }

  /**
   * Returns a call with some arguments, and for each the condition on which it takes its default.
   */
  CodeBlock call(Creator creator, List<CodeBlock> arguments, List<Optional<CodeBlock>> missing) {
    List<CodeBlock> all = new ArrayList<>(arguments);
    for (int first = 0; first < missing.size(); first += Integer.SIZE) {
      List<CodeBlock> bits = new ArrayList<>();
      for (int i = first; i < Math.min(first + Integer.SIZE, missing.size()); i++) {
        int bit = i - first;
        missing
            .get(i)
            .ifPresent(condition -> bits.add(CodeBlock.of("($L ? 1 << $L : 0)", condition, bit)));
      }
      all.add(bits.isEmpty() ? CodeBlock.of("0") : CodeBlock.join(bits, "$W| "));
    }
    List<String> parameters =
        new ArrayList<>(List.of(requireNonNull(creator.kotlinParameters()).split(" ", -1)));
    parameters.addAll(Collections.nCopies(all.size() - arguments.size(), "I"));
    ClassName owner = Names.raw(creator.start().owner());
    String key = owner.reflectionName() + parameters;
    if (!called.contains(key)) {
      called.add(key);
      addMethod("new" + called.size(), owner, parameters);
    }
    return CodeBlock.of(
        "($T) $T.new$L($L)",
        creator.start().owner(),
        facade,
        called.indexOf(key) + 1,
        CodeBlock.join(all, ",$W"));
  }

  private void addMethod(String method, ClassName owner, List<String> parameters) {
    String list = String.join("", parameters);
    int type = type(owner);
    String descriptor = "(" + list + "Lkotlin/jvm/internal/DefaultConstructorMarker;)V";
    int constructor = constant(10, type, constant(12, text("<init>"), text(descriptor)));
    // new, dup; a load for each parameter, and checkcast for a reference; aconst_null,
    // invokespecial, areturn.
    Bytes code = new Bytes().u1(0xbb).u2(type).u1(0x59);
    int slots = 0;
    List<String> declared = new ArrayList<>();
    for (String parameter : parameters) {
      boolean reference = parameter.length() > 1;
      code.u1(0x15 + (reference ? 4 : "JFD".indexOf(parameter) + 1), slots);
      if (reference) {
        code.u1(0xc0).u2(constant(7, text(parameter.replaceFirst("^L(.*);", "$1"))));
      }
      declared.add("a" + slots + ": " + KOTLIN_TYPES.getOrDefault(parameter, "Any?"));
      slots += parameter.matches("[JD]") ? 2 : 1;
    }
    code.u1(0x01, 0xb7).u2(constructor).u1(0xb0);
    String erased = ("(" + list + ")L;").replaceAll("\\[*L[^;]*;|\\[+.", "Ljava/lang/Object;");
    methods
        .u2(PUBLIC_STATIC, text(method), text(erased), 1, text("Code"))
        .sized(new Bytes().u2(slots + 3, slots).sized(code).u2(0, 0));
    String typed = String.join(", ", declared);
    functions.append(
        "    @JvmStatic fun %s(%s): Any = `%s`.%1$s(%s)\n"
            .formatted(method, typed, name.simpleName(), typed.replaceAll(": \\w+\\??", "")));
  }

  private int type(ClassName type) {
    return constant(7, text(type.reflectionName().replace('.', '/')));
  }

  private int constant(int tag, int... references) {
    constants.u1(tag).u2(references);
    return constantCount++;
  }

  private int text(String text) {
    try {
      new DataOutputStream(constants.u1(1).out).writeUTF(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return constantCount++;
  }

  /** Returns the class by its name, or nothing if no call needed it. */
  Map<String, ByteBuffer> classes() {
    if (called.isEmpty()) {
      return Map.of();
    }
    Bytes body =
        new Bytes()
            .u2(PUBLIC_FINAL_SUPER, type(name), type(ClassName.OBJECT), 0, 0, called.size())
            .add(methods)
            .u2(0);
    Bytes file = new Bytes().u2(0xcafe, 0xbabe, 0, 52, constantCount).add(constants).add(body);
    return Map.of(name.reflectionName(), ByteBuffer.wrap(file.out.toByteArray()));
  }

  /** Returns the source of the facade by its class's name, or nothing if none is needed. */
  Map<String, String> sources() {
    String inPackage =
        name.packageName().isEmpty()
            ? ""
            : "package `" + name.packageName().replace(".", "`.`") + "`\n\n";
    return called.isEmpty() || facade.equals(name)
        ? Map.of()
        : Map.of(
            facade.canonicalName(),
            "// Generated by Splat RPC. Do not edit.\n%sinternal object `%s` {\n%s}\n"
                .formatted(inPackage, facade.simpleName(), functions));
  }
}
