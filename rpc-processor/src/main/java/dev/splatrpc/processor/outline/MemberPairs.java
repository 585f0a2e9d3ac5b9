package dev.splatrpc.processor.outline;

import static java.util.Objects.requireNonNullElse;

import dev.splatrpc.processor.model.Markdown;
import dev.splatrpc.processor.model.Service;
import dev.splatrpc.processor.model.Struct;
import dev.splatrpc.processor.model.WireType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Pairs what a server reads of an object with what it writes, into one list of members. */
final class MemberPairs {
  private final Service service;
  private final Function<WireType, Shape> shapes;
  private final List<Member> members = new ArrayList<>();

  /** The members that are written and have not been paired yet, by name. */
  private final Map<String, Member> written = new LinkedHashMap<>();

  private MemberPairs(Service service, Function<WireType, Shape> shapes) {
    this.service = service;
    this.shapes = shapes;
  }

  static List<Member> of(Service service, Struct struct, Function<WireType, Shape> shapes) {
    MemberPairs pairs = new MemberPairs(service, shapes);
    pairs.addOutputs(struct, false);
    pairs.addInputs(struct);
    pairs.members.addAll(pairs.written.values());
    pairs.others(struct).ifPresent(pairs.members::add);
    return pairs.members;
  }

  /** The members of an unwrapped object that may be null are all {@code optional}. */
  private void addOutputs(Struct struct, boolean optional) {
    for (Struct.Output output : struct.outputs()) {
      if (output.role() == Struct.Role.UNWRAPPED) {
        addOutputs(
            service.struct(output.type()), optional || output.type() instanceof WireType.OrNull);
      } else if (output.role() == Struct.Role.NAMED) {
        Shape shape = shapes.apply(output.type());
        Member.Received received =
            new Member.Received(shape, optional ? Member.UNSET : omitted(output, shape));
        written.put(
            output.name(),
            new Member(output.name(), Markdown.of(output.doc()), null, received, false));
      }
    }
  }

  /** Those that Java's constructor takes come first, in its order. */
  private void addInputs(Struct struct) {
    List<String> taken =
        Stream.ofNullable(struct.creator())
            .flatMap(creator -> creator.arguments().stream())
            .flatMap(argument -> Stream.ofNullable(argument.input()))
            .toList();
    Comparator<Struct.Input> order =
        Comparator.comparing(
            input -> taken.contains(input.id()) ? taken.indexOf(input.id()) : taken.size());
    for (Struct.Input input : struct.inputs().stream().sorted(order).toList()) {
      if (input.role() == Struct.Role.UNWRAPPED) {
        addInputs(service.struct(input.type()));
      } else if (input.role() == Struct.Role.NAMED) {
        members.add(pair(input));
      }
    }
  }

  private Member pair(Struct.Input input) {
    Struct.Missing missing = input.missing();
    Shape shape = shapes.apply(input.type());
    boolean nullIfMissing =
        missing.absence() == Struct.Absence.FILLED
            && shape.allowsNull()
            && !input.type().is(WireType.Wrapped.Kind.ARG);
    String name =
        input.names().stream().filter(written::containsKey).findFirst().orElse(input.name());
    List<String> aliases =
        input.names().stream().skip(1).filter(alias -> !alias.equals(name)).toList();
    Member.Sent sent =
        new Member.Sent(
            input.name(), aliases, shape, missing.required(), missing.defaultJson(), nullIfMissing);
    Member output = written.remove(name);
    String doc = input.doc().isEmpty() && output != null ? output.doc() : Markdown.of(input.doc());
    return new Member(name, doc, sent, output == null ? null : output.received(), false);
  }

  private Optional<Member> others(Struct struct) {
    Member.Sent sent =
        struct.inputs(Struct.Role.OTHERS).stream()
            .findFirst()
            .map(
                input ->
                    new Member.Sent("others", List.of(), mapOf(input.type()), false, null, false))
            .orElse(null);
    Member.Received received =
        struct.outputs(Struct.Role.OTHERS).stream()
            .findFirst()
            .map(output -> new Member.Received(mapOf(output.type()), null))
            .orElse(null);
    return sent == null && received == null
        ? Optional.empty()
        : Optional.of(new Member("others", "All other members.", sent, received, true));
  }

  private Shape mapOf(WireType others) {
    return new Shape.MapOf(
        Shape.Plain.STRING,
        shapes.apply(others).nonNull() instanceof Shape.MapOf map ? map.value() : Shape.Plain.ANY);
  }

  /** Returns what it means when the server leaves a member out, or null if it never does. */
  private static @Nullable String omitted(Struct.Output output, Shape shape) {
    String type = shape instanceof Shape.Plain plain ? plain.scalar().jsonType() : "";
    String zero = type.equals("boolean") ? "false" : type.matches("integer|number") ? "0" : null;
    return switch (output.omission()) {
      case NEVER -> null;
      case UNSET, NULL, ABSENT ->
          output.type().is(WireType.Wrapped.Kind.ARG)
              ? Member.UNSET
              : shape.allowsNull() ? "null" : null;
      case EMPTY -> zero != null ? null : Member.UNSET;
      case ZERO -> requireNonNullElse(zero, Member.UNSET);
      case DEFAULT -> Member.UNSET;
    };
  }
}
