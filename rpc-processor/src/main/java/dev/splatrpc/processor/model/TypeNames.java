package dev.splatrpc.processor.model;

import static java.util.stream.Collectors.joining;

import com.palantir.javapoet.ArrayTypeName;
import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.NameAllocator;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import java.util.HashMap;
import java.util.Map;

/** Names a service's types, alike in generated code, in OpenRPC and in other languages. */
public final class TypeNames {
  private TypeNames() {}

  /** Returns a distinct name for each definition, by its key. */
  public static Map<String, String> of(Service service) {
    NameAllocator taken = new NameAllocator();
    Map<String, Integer> counts = new HashMap<>();
    Map<String, String> names = new HashMap<>();
    service
        .definitions()
        .forEach(
            (key, definition) -> {
              // Many types of one name are numbered, because underscores would outgrow a file's
              // name.
              String label = label(definition.java());
              int count = counts.merge(label, 1, Integer::sum);
              names.put(key, taken.newName(count > 2 ? label + count : label));
            });
    return names;
  }

  /** Returns a name such as {@code PageOfHit}. */
  public static String label(TypeName type) {
    if (type instanceof ParameterizedTypeName generic) {
      return label(generic.rawType())
          + generic.typeArguments().stream()
              .map(TypeNames::label)
              .collect(joining("And", "Of", ""));
    } else if (type instanceof ArrayTypeName array) {
      return label(array.componentType().box()) + "Array";
    }
    return type.box() instanceof ClassName name ? Names.capitalize(name.simpleName()) : "Any";
  }
}
