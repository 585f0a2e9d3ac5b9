package dev.splatrpc.processor.read.compiler;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.lang.model.element.TypeElement;

/**
 * What {@code @kotlin.Metadata} says of a class, and its Java form does not. The annotation holds a
 * protocol buffer, whose fields are those of {@code metadata.proto} in Kotlin's compiler.
 *
 * @param strings what the message's numbers for names stand for
 */
public record KotlinMetadata(Message root, List<String> strings) {
  /** A protocol buffer message, whose values are numbers and bytes. */
  record Message(Map<Integer, List<Object>> fields) {
    static Message parse(ByteBuffer in) {
      Map<Integer, List<Object>> fields = new HashMap<>();
      while (in.hasRemaining()) {
        int key = varint(in);
        Object value =
            switch (key & 7) {
              case 0 -> varint(in);
              case 1 -> take(in, 8);
              case 2 -> take(in, varint(in));
              default -> take(in, 4);
            };
        fields.computeIfAbsent(key >>> 3, field -> new ArrayList<>()).add(value);
      }
      return new Message(fields);
    }

    private static ByteBuffer take(ByteBuffer in, int length) {
      ByteBuffer taken = in.slice(in.position(), length);
      in.position(in.position() + length);
      return taken;
    }

    private static int varint(ByteBuffer in) {
      long value = 0;
      for (int shift = 0; ; shift += 7) {
        byte next = in.get();
        value |= (next & 0x7fL) << shift;
        if (next >= 0) {
          return (int) value;
        }
      }
    }

    /** Returns a repeated number, packed or not. */
    List<Integer> numbers(int field) {
      List<Integer> numbers = new ArrayList<>();
      for (Object value : fields.getOrDefault(field, List.of())) {
        if (value instanceof ByteBuffer packed) {
          for (ByteBuffer in = packed.duplicate(); in.hasRemaining(); ) {
            numbers.add(varint(in));
          }
        } else {
          numbers.add((Integer) value);
        }
      }
      return numbers;
    }

    int number(int field) {
      return numbers(field).stream().findFirst().orElse(0);
    }

    boolean flag(int field, int bit) {
      return (number(field) >> bit & 1) != 0;
    }

    public List<Message> all(int field) {
      return fields.getOrDefault(field, List.of()).stream()
          .map(bytes -> parse(((ByteBuffer) bytes).duplicate()))
          .toList();
    }

    Optional<Message> one(int field) {
      return all(field).stream().findFirst();
    }
  }

  /** A parameter of a constructor or a function. */
  public record Parameter(String name, boolean hasDefault, Optional<Type> type) {}

  /** A property, with its flags. */
  public record Member(Message message) {
    public boolean isLateinit() {
      return message.flag(11, 12);
    }

    public boolean hasConstant() {
      return message.flag(11, 13);
    }

    public Optional<Type> type() {
      return message.one(3).map(Type::new);
    }
  }

  /** A function or a constructor. */
  public record Function(List<Parameter> parameters, Optional<Type> result, boolean isPrimary) {}

  public record Type(Message message) {
    /** Returns whether null is allowed, or empty if a type variable or a Java type decides. */
    public Optional<Boolean> allowsNull() {
      boolean open = Stream.of(5, 7, 9).anyMatch(message.fields()::containsKey);
      return message.flag(3, 0) ? Optional.of(true) : open ? Optional.empty() : Optional.of(false);
    }

    public int arguments() {
      return message.all(2).size();
    }

    public Optional<Type> argument(int index) {
      return message.all(2).stream()
          .skip(index)
          .findFirst()
          .flatMap(argument -> argument.one(2))
          .map(Type::new);
    }
  }

  static Optional<KotlinMetadata> of(TypeElement type) {
    Annotated metadata = Annotated.find(List.of(type), "kotlin.Metadata");
    String text = String.join("", metadata.list("d1", String.class));
    // The first character marks one byte to a character, which is the form of every current
    // compiler.
    if (!text.startsWith("\0")) {
      return Optional.empty();
    }
    ByteBuffer in = ByteBuffer.wrap(text.substring(1).getBytes(ISO_8859_1));
    // How to derive other strings comes first; the names that matter here stand in d2 as they are.
    Message.take(in, Message.varint(in));
    return Optional.of(new KotlinMetadata(Message.parse(in), metadata.list("d2", String.class)));
  }

  public boolean isSealed() {
    return (root.number(1) >> 4 & 3) == 3;
  }

  public boolean isObject() {
    return (root.number(1) >> 6 & 7) == 5;
  }

  /** Returns the canonical names of a sealed class's direct subclasses. */
  public List<String> subclasses() {
    return root.numbers(16).stream()
        .map(name -> strings.get(name).replaceAll("^L(.*);$", "$1").replaceAll("[/$]", "."))
        .toList();
  }

  public Optional<Member> property(String name) {
    return root.all(10).stream()
        .filter(each -> nameOf(each).equals(name))
        .findFirst()
        .map(Member::new);
  }

  /** Returns the functions that have a name, or the constructors for {@code <init>}. */
  public List<Function> functions(String name) {
    if (name.equals("<init>")) {
      return root.all(8).stream()
          .map(each -> new Function(parameters(each, 2), Optional.empty(), !each.flag(1, 4)))
          .toList();
    }
    return root.all(9).stream()
        .filter(each -> nameOf(each).equals(name))
        .map(each -> new Function(parameters(each, 6), typeOf(each), false))
        .toList();
  }

  private List<Parameter> parameters(Message function, int field) {
    return function.all(field).stream()
        .map(each -> new Parameter(nameOf(each), each.flag(1, 1), typeOf(each)))
        .toList();
  }

  /** A property, a function and a parameter all have their names and types in the same fields. */
  private String nameOf(Message declaration) {
    return strings.get(declaration.number(2));
  }

  private static Optional<Type> typeOf(Message declaration) {
    return declaration.one(3).map(Type::new);
  }
}
