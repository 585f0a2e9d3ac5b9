package dev.splatrpc.processor.read;

import dev.splatrpc.processor.model.WireType;
import dev.splatrpc.processor.read.classes.JavaType;
import dev.splatrpc.processor.read.gson.GsonDialect;
import dev.splatrpc.processor.read.gson.GsonHints;
import dev.splatrpc.processor.read.jackson.JacksonDialect;
import dev.splatrpc.processor.read.jackson.JacksonHints;
import dev.splatrpc.processor.read.splat.SplatDialect;
import dev.splatrpc.processor.read.types.Dialect;
import dev.splatrpc.processor.read.types.Trail;
import dev.splatrpc.processor.read.types.TypeReader;
import java.util.List;
import java.util.Optional;

/** Chooses the dialect that a service asks for. */
final class Mappings {
  private Mappings() {}

  static Dialect forTypes(TypeReader reader) {
    Optional<String> stated =
        ServiceSettings.nearest(reader, "mapping", "A service has one mapping", parent -> true);
    return switch (stated.orElse("SPLAT")) {
      case "JACKSON" -> new JacksonDialect(reader, new GsonHints(reader));
      case "GSON" -> new GsonDialect(reader, new JacksonHints(reader));
      default -> splat(reader, stated.isEmpty());
    };
  }

  /** An exception has our form in every service, because no library sends one as plain data. */
  static WireType.Named defineError(TypeReader reader, JavaType type, Trail trail) {
    return splat(reader, false).defineError(type, trail);
  }

  private static SplatDialect splat(TypeReader reader, boolean advising) {
    return new SplatDialect(
        reader, List.of(new GsonHints(reader), new JacksonHints(reader)), advising, List.of());
  }
}
