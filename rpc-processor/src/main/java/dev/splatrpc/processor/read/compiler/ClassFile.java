package dev.splatrpc.processor.read.compiler;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A class file, split into its constants and attributes (JVMS 4.1).
 *
 * @param constants a string for text, a list of indices for a reference, and else nothing of use
 * @param attributes by member and then by name. A member is a field's name, a method's name and
 *     parameter descriptors, or empty for the class
 */
record ClassFile(List<Object> constants, Map<String, Map<String, ByteBuffer>> attributes) {
  static Optional<ClassFile> parse(byte[] bytes) {
    try {
      ClassFile file = new ClassFile(new ArrayList<>(List.of("")), new HashMap<>());
      DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes));
      in.skipNBytes(8);
      file.readConstants(in);
      in.skipNBytes(6);
      in.skipNBytes(2L * in.readUnsignedShort());
      file.readMembers(in);
      file.readMembers(in);
      file.readAttributes(in, "");
      return Optional.of(file);
    } catch (IOException | IndexOutOfBoundsException | IllegalArgumentException damaged) {
      return Optional.empty();
    }
  }

  String text(int index) {
    return constants.get(index).toString();
  }

  /** Returns the index that a reference holds in its first or second place. */
  int follow(int index, int place) {
    return (Integer) ((List<?>) constants.get(index)).get(place);
  }

  private void readConstants(DataInputStream in) throws IOException {
    int count = in.readUnsignedShort();
    while (constants.size() < count) {
      int tag = in.readUnsignedByte();
      constants.add(
          switch (tag) {
            case 1 -> in.readUTF();
            case 7, 8, 16, 19, 20 -> List.of(in.readUnsignedShort());
            case 15 -> List.of(in.readUnsignedByte(), in.readUnsignedShort());
            case 5, 6 -> in.readLong();
            default -> List.of(in.readUnsignedShort(), in.readUnsignedShort());
          });
      if (tag == 5 || tag == 6) {
        constants.add("");
      }
    }
  }

  private void readMembers(DataInputStream in) throws IOException {
    for (int i = in.readUnsignedShort(); i > 0; i--) {
      in.skipNBytes(2);
      String name = text(in.readUnsignedShort());
      String descriptor = text(in.readUnsignedShort());
      readAttributes(in, name + descriptor.substring(0, descriptor.indexOf(')') + 1));
    }
  }

  private void readAttributes(DataInputStream in, String member) throws IOException {
    for (int i = in.readUnsignedShort(); i > 0; i--) {
      String name = text(in.readUnsignedShort());
      attributes
          .computeIfAbsent(member, key -> new HashMap<>())
          .putIfAbsent(name, ByteBuffer.wrap(in.readNBytes(in.readInt())));
    }
  }
}
