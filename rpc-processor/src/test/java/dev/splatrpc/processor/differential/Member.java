package dev.splatrpc.processor.differential;

import java.util.List;

/**
 * A member of a random class, with the annotations of its field, getter, and setter or parameter.
 */
record Member(String type, String name, List<String> marks) {
  String capitalized() {
    return Character.toUpperCase(name.charAt(0)) + name.substring(1);
  }

  String allMarks() {
    return String.join("", marks);
  }
}
