package dev.splatrpc.processor.write;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.TypeName;
import dev.splatrpc.processor.model.Container;
import dev.splatrpc.processor.model.Names;
import dev.splatrpc.processor.model.WireType;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;

/**
 * Prints the functions that turn what was read into a Java type, and that type into what is
 * written.
 */
final class Conversions {
  private Conversions() {}

  /**
   * Returns the function that makes a container of a list or a map, whose items or keys have a
   * type.
   */
  static CodeBlock filling(Container container, WireType element) {
    TypeName type = container.type();
    return switch (container.kind()) {
      case COPYING -> CodeBlock.of("$T::new", type);
      case IMMUTABLE -> CodeBlock.of("$T::copyOf", type);
      case FILLED -> CodeBlock.of("it -> $T.fill(new $T(), it)", Api.CONTAINERS, type);
      case OF_ENUM ->
          CodeBlock.of(
              type.equals(ClassName.get(EnumSet.class))
                  ? "it -> $T.fill($T.noneOf($T.class), it)"
                  : "it -> $T.fill(new $T<>($T.class), it)",
              Api.CONTAINERS,
              type,
              element.java());
    };
  }

  /** Returns both functions of a converted type, as two arguments. */
  static CodeBlock of(WireType.Converted type) {
    ClassName wire = Names.raw(type.wire().java());
    if (type.wire() instanceof WireType.Dictionary map) {
      return type.filter() != null
          ? filtering(type.filter(), map)
          : CodeBlock.of("it -> $L,$Wit -> it.asMap()", multimap(Names.raw(type.java())));
    }
    return wire.simpleName().equals("Date")
        ? CodeBlock.of("it -> new $T(it.getTime()),$Wit -> it", type.java())
        : CodeBlock.of(
            "$1T::$2L,$W$1T::to$3L",
            type.java(),
            wire.simpleName().equals("Instant") ? "from" : "valueOf",
            wire.simpleName());
  }

  private static CodeBlock multimap(ClassName type) {
    String values = type.simpleName().contains("Set") ? "Set" : "List";
    CodeBlock immutable =
        CodeBlock.of(
            "it.entrySet().stream().collect($T.flatteningToImmutable$LMultimap($T::getKey, each -> each.getValue().stream()))",
            type.peerClass("Immutable" + values + "Multimap"),
            values,
            Map.Entry.class);
    return type.simpleName().startsWith("Immutable")
        ? immutable
        : CodeBlock.of(
            "$T.linkedHashKeys().$L$LValues().build($L)",
            type.peerClass("MultimapBuilder"),
            values.equals("Set") ? "linkedHash" : "array",
            values,
            immutable);
  }

  private static CodeBlock filtering(WireType.KeyFilter filter, WireType.Dictionary map) {
    CodeBlock read = filtered(filter.only(), filter.read());
    return CodeBlock.of(
        "each -> $L,$Weach -> $L",
        filter.container() == null
            ? read
            : CodeBlock.of(
                "$T.apply($L, $L)", Api.CONTAINERS, read, filling(filter.container(), map.key())),
        filtered(filter.only(), filter.written()));
  }

  private static CodeBlock filtered(boolean only, List<String> keys) {
    return CodeBlock.of(
        "$T.filter(each, $L$L$L)",
        Api.CONTAINERS,
        only,
        keys.isEmpty() ? "" : ", ",
        Sources.strings(keys));
  }
}
