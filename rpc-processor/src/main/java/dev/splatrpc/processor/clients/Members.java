package dev.splatrpc.processor.clients;

import static java.util.Objects.requireNonNullElse;

import dev.splatrpc.processor.model.Markdown;
import dev.splatrpc.processor.model.Scalar;
import dev.splatrpc.processor.model.Struct;
import dev.splatrpc.processor.model.WireType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Pairs what a server reads of an object with what it writes, into one list of members. */
final class Members {
  private final Shapes shapes;
  private final List<Struct.Input> inputs = new ArrayList<>();
  private final List<Struct.Output> outputs = new ArrayList<>();

  private Members(Shapes shapes) {
    this.shapes = shapes;
  }

  static List<Member> of(Struct struct, Shapes shapes) {
    Members members = new Members(shapes);
    members.addInputs(struct);
    members.addOutputs(struct, false);
    return members.pair();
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
        addInputs(shapes.service().struct(input.type()));
      } else {
        inputs.add(input);
      }
    }
  }

  /** The members of an unwrapped object that may be null may all be left out. */
  private void addOutputs(Struct struct, boolean optional) {
    for (Struct.Output output : struct.outputs()) {
      if (output.role() == Struct.Role.UNWRAPPED) {
        addOutputs(
            shapes.service().struct(output.type()),
            optional || output.type() instanceof WireType.OrNull);
      } else if (optional) {
        outputs.add(
            new Struct.Output(
                output.role(),
                output.name(),
                output.type(),
                output.getter(),
                Struct.Omission.DEFAULT,
                output.doc()));
      } else {
        outputs.add(output);
      }
    }
  }

  private List<Member> pair() {
    List<Member> members = new ArrayList<>();
    for (Struct.Input input : inputs) {
      Struct.Output output =
          input.role() == Struct.Role.OTHERS
              ? take(each -> each.role() == Struct.Role.OTHERS)
              : takeNamed(input.names());
      members.add(
          input.role() == Struct.Role.OTHERS
              ? others(input.type(), Member.Sending.OPTIONAL)
              : read(input, output));
    }
    for (Struct.Output output : outputs) {
      members.add(
          output.role() == Struct.Role.OTHERS
              ? others(output.type(), Member.Sending.NEVER)
              : onlyWritten(output));
    }
    return members;
  }

  private Struct.@Nullable Output takeNamed(List<String> names) {
    for (String name : names) {
      Struct.Output output =
          take(each -> each.role() == Struct.Role.NAMED && each.name().equals(name));
      if (output != null) {
        return output;
      }
    }
    return null;
  }

  private Struct.@Nullable Output take(Predicate<Struct.Output> wanted) {
    Optional<Struct.Output> found = outputs.stream().filter(wanted).findFirst();
    found.ifPresent(outputs::remove);
    return found.orElse(null);
  }

  private Member others(WireType type, Member.Sending sending) {
    Shape values =
        shapes.of(type).nonNull() instanceof Shape.MapOf map ? map.value() : Shape.Plain.ANY;
    Shape shape = new Shape.MapOf(Shapes.of(Scalar.STRING), values);
    return new Member("others", "All other members.", shape, sending, "{}", null, false, true);
  }

  private Member read(Struct.Input input, Struct.@Nullable Output output) {
    Struct.Missing missing = input.missing();
    Shape sent = shapes.of(input.type());
    boolean isArg = input.type().is(WireType.Wrapped.Kind.ARG);
    boolean becomesNull = missing.absence() == Struct.Absence.FILLED && sent.allowsNull() && !isArg;
    String defaultJson =
        missing.defaultJson() == null && becomesNull ? "null" : missing.defaultJson();
    Member.Sending sending = missing.required() ? Member.Sending.REQUIRED : Member.Sending.OPTIONAL;
    if (output == null) {
      return new Member(
          input.names().get(0),
          Markdown.of(input.doc()),
          sent,
          sending,
          defaultJson,
          Member.UNSET,
          true,
          false);
    }
    Shape received = shapes.of(output.type());
    String omitted = isArg ? Member.UNSET : omitted(output, received);
    // A server of another version may lack the member. Then it is as for a Java client.
    String lacking =
        defaultJson != null && sent.equals(received)
            ? defaultJson
            : missing.required() ? null : Member.UNSET;
    return new Member(
        output.name(),
        Markdown.of(input.doc().isEmpty() ? output.doc() : input.doc()),
        sent.nonNull().equals(received.nonNull())
            ? widest(sent, received)
            : new Shape.TwoForms(sent, received),
        sending,
        defaultJson,
        omitted != null ? omitted : lacking,
        Member.UNSET.equals(omitted),
        false);
  }

  private static Shape widest(Shape one, Shape other) {
    return one.allowsNull() ? one : other;
  }

  private Member onlyWritten(Struct.Output output) {
    Shape shape = shapes.of(output.type());
    String omitted = omitted(output, shape);
    return new Member(
        output.name(),
        Markdown.of(output.doc()),
        shape,
        Member.Sending.NEVER,
        null,
        requireNonNullElse(omitted, Member.UNSET),
        Member.UNSET.equals(omitted),
        false);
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
