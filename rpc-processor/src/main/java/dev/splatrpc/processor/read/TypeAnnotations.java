package dev.splatrpc.processor.read;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The type annotations in a class file (JVMS 4.7.20), by place. A place is a field's name; a
 * method's descriptor, with {@code #n} for a parameter; or {@code :n} for a supertype.
 */
record TypeAnnotations(Map<String, List<Use>> byPlace) {
  /**
   * An annotation's simple name, and its path within the type: {@code [}, {@code *} and {@code n;}
   * steps.
   */
  record Use(String path, String name) {}

  static final TypeAnnotations NONE = new TypeAnnotations(Map.of());
  static final int SUPERCLASS = 0xffff;

  List<Use> at(String place) {
    return byPlace.getOrDefault(place, List.of());
  }

  static Optional<TypeAnnotations> parse(byte[] classFile) {
    try {
      return Optional.of(new Parser(classFile).read());
    } catch (IOException | IndexOutOfBoundsException damaged) {
      return Optional.empty();
    }
  }

  private static final class Parser {
    private final DataInputStream in;
    private final List<String> texts = new ArrayList<>();
    private final Map<String, List<Use>> found = new HashMap<>();

    Parser(byte[] classFile) {
      in = new DataInputStream(new ByteArrayInputStream(classFile));
    }

    TypeAnnotations read() throws IOException {
      in.skipNBytes(8);
      readConstants();
      in.skipNBytes(6);
      in.skipNBytes(2L * in.readUnsignedShort());
      readMembers();
      readMembers();
      readAttributes("");
      return new TypeAnnotations(found);
    }

    private void readConstants() throws IOException {
      int count = in.readUnsignedShort();
      texts.add("");
      while (texts.size() < count) {
        int tag = in.readUnsignedByte();
        texts.add(tag == 1 ? in.readUTF() : "");
        switch (tag) {
          case 1 -> {}
          case 7, 8, 16, 19, 20 -> in.skipNBytes(2);
          case 15 -> in.skipNBytes(3);
          case 5, 6 -> {
            in.skipNBytes(8);
            texts.add("");
          }
          default -> in.skipNBytes(4);
        }
      }
    }

    private void readMembers() throws IOException {
      for (int i = in.readUnsignedShort(); i > 0; i--) {
        in.skipNBytes(2);
        String name = text();
        String descriptor = text();
        readAttributes(name + descriptor.substring(0, descriptor.indexOf(')') + 1));
      }
    }

    private void readAttributes(String member) throws IOException {
      for (int i = in.readUnsignedShort(); i > 0; i--) {
        boolean wanted = text().endsWith("isibleTypeAnnotations");
        int length = in.readInt();
        if (!wanted) {
          in.skipNBytes(length);
          continue;
        }
        for (int j = in.readUnsignedShort(); j > 0; j--) {
          String place = member + readTarget();
          found
              .computeIfAbsent(place, key -> new ArrayList<>())
              .add(new Use(readPath(), readAnnotation()));
        }
      }
    }

    private String readTarget() throws IOException {
      return switch (in.readUnsignedByte()) {
        case 0x13, 0x14 -> "";
        case 0x16 -> "#" + in.readUnsignedByte();
        case 0x10 -> ":" + in.readUnsignedShort();
        case 0x00, 0x01 -> "?" + in.readUnsignedByte();
        case 0x15 -> "?";
        default -> "?" + in.readUnsignedShort();
      };
    }

    private String readPath() throws IOException {
      StringBuilder path = new StringBuilder();
      for (int i = in.readUnsignedByte(); i > 0; i--) {
        int kind = in.readUnsignedByte();
        int index = in.readUnsignedByte();
        path.append(List.of("[", "", "*", index + ";").get(kind));
      }
      return path.toString();
    }

    /** Returns the annotation's simple name, and passes over its values. */
    private String readAnnotation() throws IOException {
      String name = text().replaceAll(".*[/$]|^L|;$", "");
      for (int i = in.readUnsignedShort(); i > 0; i--) {
        in.skipNBytes(2);
        skipValue();
      }
      return name;
    }

    private void skipValue() throws IOException {
      switch (in.readUnsignedByte()) {
        case '@' -> readAnnotation();
        case 'e' -> in.skipNBytes(4);
        case '[' -> {
          for (int i = in.readUnsignedShort(); i > 0; i--) {
            skipValue();
          }
        }
        default -> in.skipNBytes(2);
      }
    }

    private String text() throws IOException {
      return texts.get(in.readUnsignedShort());
    }
  }
}
