package dev.splatrpc.processor.read.compiler;

import static java.util.stream.Collectors.joining;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The type annotations in a class file (JVMS 4.7.20), by place. A place is a field's name; a
 * method's descriptor, with {@code #n} for a parameter; or {@code :n} for a supertype.
 */
public record TypeAnnotations(Map<String, List<Use>> byPlace) {
  /**
   * One annotation on a type.
   *
   * @param path where it stands within the type, in {@code [}, {@code *} and {@code n;} steps
   * @param name its simple name
   * @param values for each attribute that is stated, the classes and enum constants in it
   */
  public record Use(String path, String name, Map<String, String> values) {}

  static final TypeAnnotations NONE = new TypeAnnotations(Map.of());
  public static final int SUPERCLASS = 0xffff;

  public List<Use> at(String place) {
    return byPlace.getOrDefault(place, List.of());
  }

  static TypeAnnotations of(ClassFile file) {
    Map<String, List<Use>> found = new HashMap<>();
    file.attributes()
        .forEach(
            (member, attributes) ->
                attributes.forEach(
                    (name, bytes) -> {
                      Parser in = new Parser(file, bytes.duplicate());
                      for (int i = name.endsWith("isibleTypeAnnotations") ? in.u2() : 0;
                          i > 0;
                          i--) {
                        found
                            .computeIfAbsent(member + in.readTarget(), key -> new ArrayList<>())
                            .add(in.readAnnotation(in.readPath()));
                      }
                    }));
    return new TypeAnnotations(found);
  }

  private record Parser(ClassFile file, ByteBuffer in) {
    int u1() {
      return Byte.toUnsignedInt(in.get());
    }

    int u2() {
      return in.getChar();
    }

    String readTarget() {
      return switch (u1()) {
        case 0x13, 0x14 -> "";
        case 0x16 -> "#" + u1();
        case 0x10 -> ":" + u2();
        case 0x00, 0x01 -> "?" + u1();
        case 0x15 -> "?";
        default -> "?" + u2();
      };
    }

    String readPath() {
      StringBuilder path = new StringBuilder();
      for (int i = u1(); i > 0; i--) {
        int kind = u1();
        int index = u1();
        path.append(List.of("[", "", "*", index + ";").get(kind));
      }
      return path.toString();
    }

    Use readAnnotation(String path) {
      Use use = new Use(path, file.text(u2()).replaceAll(".*[/$]|^L|;$", ""), new HashMap<>());
      for (int i = u2(); i > 0; i--) {
        use.values.put(file.text(u2()), readValue());
      }
      return use;
    }

    private String readValue() {
      return switch (u1()) {
        case '@' -> readAnnotation("").name;
        case 'e' -> file.text(u2()) + file.text(u2());
        case '[' -> Stream.generate(this::readValue).limit(u2()).collect(joining(" "));
        default -> file.text(u2()).replace('/', '.');
      };
    }
  }
}
