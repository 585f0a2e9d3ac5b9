package dev.splatrpc.processor.read.jackson;

import dev.splatrpc.processor.read.compiler.Context;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The major version of Jackson whose defaults are followed. */
enum Version {
  TWO,
  THREE;

  /** Three, if that is the only one that the service is compiled with. */
  static Version of(Context context) {
    boolean two =
        context.elements.getTypeElement("com.fasterxml.jackson.databind.ObjectMapper") != null;
    return !two && context.elements.getTypeElement("tools.jackson.databind.ObjectMapper") != null
        ? THREE
        : TWO;
  }

  /**
   * Returns a property's name from what follows the prefix of an accessor, or null if it is none.
   */
  @Nullable String decapitalize(String rest) {
    if (rest.isEmpty()) {
      return null;
    } else if (this == THREE) {
      boolean acronym = rest.length() > 1 && Character.isUpperCase(rest.charAt(1));
      return acronym ? rest : Character.toLowerCase(rest.charAt(0)) + rest.substring(1);
    }
    int capitals = 0;
    while (capitals < rest.length()
        && Character.toLowerCase(rest.charAt(capitals)) != rest.charAt(capitals)) {
      capitals++;
    }
    return rest.substring(0, capitals).toLowerCase(Locale.ROOT) + rest.substring(capitals);
  }
}
