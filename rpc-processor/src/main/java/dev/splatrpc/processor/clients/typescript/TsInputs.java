package dev.splatrpc.processor.clients.typescript;

import dev.splatrpc.processor.outline.Declaration;
import dev.splatrpc.processor.outline.Direction;
import dev.splatrpc.processor.outline.Member;
import dev.splatrpc.processor.outline.Outline;
import dev.splatrpc.processor.outline.Shape;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * Finds the types that need a second declaration, because they travel both ways and an argument may
 * be looser than a result: it may leave a member out, or have a {@code number} for a {@code
 * bigint}.
 */
final class TsInputs {
  private final Set<String> looser = new TreeSet<>();

  private TsInputs() {}

  static Set<String> of(Outline outline) {
    Set<String> names = outline.reach(Direction.SENT);
    names.retainAll(outline.reach(Direction.RECEIVED));
    List<Declaration> bothWays = names.stream().map(outline::declaration).toList();
    TsInputs inputs = new TsInputs();
    boolean grown = true;
    while (grown) {
      grown =
          inputs.looser.addAll(
              bothWays.stream().filter(inputs::isLooser).map(Declaration::name).toList());
    }
    return inputs.looser;
  }

  static boolean isOptional(Member member, boolean inArgument) {
    return inArgument ? !member.isRequired() : member.mayBeUnset();
  }

  private boolean isLooser(Declaration declaration) {
    return declaration.parts().stream().anyMatch(this::isLooser)
        || (declaration instanceof Declaration.Composite composite
            && composite.members().stream()
                .anyMatch(member -> isOptional(member, true) != isOptional(member, false)));
  }

  private boolean isLooser(Shape shape) {
    if (shape instanceof Shape.Plain plain) {
      TsScalar scalar = TsScalar.of(plain.scalar());
      return !scalar.taken.equals(scalar.given);
    } else if (shape instanceof Shape.MapOf map) {
      return isLooser(map.value());
    }
    return shape instanceof Shape.Ref ref
        ? looser.contains(ref.name())
        : shape.parts().stream().anyMatch(this::isLooser);
  }
}
