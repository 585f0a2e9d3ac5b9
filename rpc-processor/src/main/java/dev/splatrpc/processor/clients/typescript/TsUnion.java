package dev.splatrpc.processor.clients.typescript;

import static java.util.stream.Collectors.toSet;

import dev.splatrpc.processor.outline.Declaration;
import dev.splatrpc.processor.outline.Outline;
import java.util.Optional;

/**
 * How the cases of a union are told apart in TypeScript: by one property, wherever the wire has the
 * tag.
 */
record TsUnion(Outline outline, Declaration.Union union) {
  String key() {
    return union.tagging() == Declaration.Tagging.MEMBER ? union.tagMember() : freeKey("type");
  }

  String label(Declaration.Case option) {
    return union.tagging() == Declaration.Tagging.DEDUCED || option.tags().isEmpty()
        ? option.composite()
        : option.tags().get(0);
  }

  /** Returns whether a case has a member where the label goes. */
  boolean hasKey(Declaration.Case option) {
    return outline.composite(option).has(key());
  }

  /** Returns the property that keeps an unknown tag, which as a label would spoil narrowing. */
  Optional<String> keptIn(Declaration.Case option) {
    return option.ifUnknown() && hasKey(option) ? Optional.of(freeKey(key())) : Optional.empty();
  }

  private String freeKey(String wanted) {
    return TsNames.properties(
            union.cases().stream()
                .flatMap(option -> TsNames.keys(outline.composite(option)).stream())
                .collect(toSet()))
        .add(wanted);
  }
}
