package dev.splatrpc.processor.read.compiler;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The type annotations in a class file (JVMS 4.7.20), by place. A place is a field's name; a
 * method's descriptor, with {@code #n} for a parameter; or {@code :n} for a supertype.
 */
public record TypeAnnotations(Map<String, List<Use>> byPlace) {
  /**
   * An annotation's simple name, and its path within the type: {@code [}, {@code *} and {@code n;}
   * steps.
   */
  public record Use(String path, String name) {}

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
                            .add(new Use(in.readPath(), in.readAnnotation()));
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

    /** Returns the annotation's simple name, and passes over its values. */
    String readAnnotation() {
      String name = file.text(u2()).replaceAll(".*[/$]|^L|;$", "");
      for (int i = u2(); i > 0; i--) {
        u2();
        skipValue();
      }
      return name;
    }

    private void skipValue() {
      switch (u1()) {
        case '@' -> readAnnotation();
        case 'e' -> in.getInt();
        case '[' -> {
          for (int i = u2(); i > 0; i--) {
            skipValue();
          }
        }
        default -> u2();
      }
    }
  }
}
