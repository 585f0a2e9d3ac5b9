package dev.splatrpc.processor.write;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.TypeName;
import dev.splatrpc.processor.model.Form;
import dev.splatrpc.processor.model.Scalar;
import dev.splatrpc.processor.model.WireType;
import java.util.Locale;

/** Prints the expression that gives the codec of a single value, in any {@link Form}. */
final class ScalarCodecs {
  private ScalarCodecs() {}

  static CodeBlock of(WireType.Simple type) {
    TypeName java = type.java();
    if (type.form() instanceof Form.Quoted quoted) {
      return mapped("asText($L)", of(new WireType.Simple(java, type.declared(), quoted.inner())));
    } else if (type.form() instanceof Form.IsoDate iso) {
      return mapped("isoDate($S, $L)", iso.zone(), iso.zulu());
    } else if (type.form() instanceof Form.IsoTime iso) {
      return mapped("time($T.class, $L)", java, iso.toUtc());
    } else if (type.form() instanceof Form.Patterned date) {
      CodeBlock settings = CodeBlock.of("$S, $S, $S", date.pattern(), date.zone(), date.locale());
      return type.declared() == Scalar.DATE
          ? mapped("date($L)", settings)
          : mapped("time($T.class, $L, $L)", java, date.toUtc(), settings);
    }
    return switch ((Form.Plain) type.form()) {
      case OWN -> own(type.scalar(), java);
      case COERCED -> mapped("$L", type.scalar());
      case NON_FINITE -> mapped("JACKSON_$L", type.scalar());
      case BIT, MILLIS, CHARS -> mapped("JACKSON_$L", type.form());
      case YEAR_NUMBER -> mapped("JACKSON_YEAR");
      case UNDERSCORED -> mapped("LOCALE");
      case JACKSON_2_OBJECT, JACKSON_3_OBJECT, GSON_OBJECT -> mapped("$L", type.form());
      case GSON_TREE ->
          type.scalar() == Scalar.JSON ? mapped("GSON_TREE") : mapped("gsonTree($T.class)", java);
    };
  }

  private static CodeBlock own(Scalar scalar, TypeName java) {
    if (scalar.isTime() || scalar.isByClass()) {
      return CodeBlock.of("$T.$L($T.class)", Api.CODECS, scalar.isTime() ? "time" : "of", java);
    }
    return scalar == Scalar.UUID || scalar == Scalar.URI
        ? CodeBlock.of("$T.$L()", Api.CODECS, scalar.name().toLowerCase(Locale.ROOT))
        : CodeBlock.of("$T.$L", Api.CODECS, scalar);
  }

  private static CodeBlock mapped(String member, Object... arguments) {
    return CodeBlock.of("$T.$L", Api.MAPPED, CodeBlock.of(member, arguments));
  }
}
