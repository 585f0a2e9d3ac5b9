package dev.splatrpc.processor.read.jackson;

import com.palantir.javapoet.ArrayTypeName;
import com.palantir.javapoet.TypeName;
import dev.splatrpc.processor.model.Struct;
import dev.splatrpc.processor.model.WireType;
import java.util.Optional;

/** Reads {@code @JsonInclude}, and the older {@code @JsonSerialize(include)}. */
final class Inclusion {
  private Inclusion() {}

  static Struct.Omission of(String include) {
    return switch (include) {
      case "NON_NULL" -> Struct.Omission.NULL;
      case "NON_ABSENT" -> Struct.Omission.ABSENT;
      case "NON_EMPTY" -> Struct.Omission.EMPTY;
      case "NON_DEFAULT" -> Struct.Omission.DEFAULT;
      default -> Struct.Omission.NEVER;
    };
  }

  /** Returns when a member is left out. A class that has a {@code prototype} has real defaults. */
  static Struct.Omission ofMember(Marks member, Marks owner, WireType wire, boolean prototype) {
    Struct.Omission omission = of(stated(member).or(() -> stated(owner)).orElse("ALWAYS"));
    boolean classWide = stated(owner).filter("NON_DEFAULT"::equals).isPresent();
    if (wire.is(WireType.Wrapped.Kind.ARG)) {
      return Struct.Omission.UNSET;
    } else if (omission != Struct.Omission.DEFAULT || (classWide && prototype)) {
      return omission;
    }
    TypeName java = wire.java().box();
    if (java.isBoxedPrimitive() || java.toString().matches("java\\.(util\\.Date|sql\\.\\w+)")) {
      return Struct.Omission.ZERO;
    }
    boolean hasEmpty =
        !wire.nonNull().parts().isEmpty()
            || java instanceof ArrayTypeName
            || java.toString().matches("java\\.(lang\\.String|util\\.UUID)");
    return hasEmpty || !classWide ? Struct.Omission.EMPTY : Struct.Omission.NULL;
  }

  private static Optional<String> stated(Marks marks) {
    return marks
        .get("JsonInclude")
        .map(mark -> mark.string("value", "ALWAYS"))
        .filter(value -> !value.equals("USE_DEFAULTS"))
        .or(() -> marks.stating("JsonSerialize", "include").map(old -> old.string("include", "")));
  }
}
