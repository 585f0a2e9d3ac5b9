package dev.splatrpc.processor;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.processor.model.WireType;
import dev.splatrpc.processor.read.Annotated;
import dev.splatrpc.processor.read.Context;
import dev.splatrpc.processor.read.Dialect;
import dev.splatrpc.processor.read.JavaType;
import dev.splatrpc.processor.read.Trail;
import dev.splatrpc.processor.read.TypeReader;
import dev.splatrpc.processor.read.gson.GsonDialect;
import dev.splatrpc.processor.read.gson.GsonHints;
import dev.splatrpc.processor.read.jackson.JacksonDialect;
import dev.splatrpc.processor.read.jackson.JacksonHints;
import dev.splatrpc.processor.read.splat.SplatDialect;
import java.util.List;
import java.util.Optional;
import javax.lang.model.element.TypeElement;

/** Chooses the dialect that a service asks for. */
final class Mappings implements Dialect.Chooser {
  @Override
  public Dialect forTypes(TypeReader reader) {
    Optional<String> stated = statedBy(reader);
    return switch (stated.orElse("SPLAT")) {
      case "JACKSON" -> new JacksonDialect(reader, new GsonHints(reader));
      case "GSON" -> new GsonDialect(reader, new JacksonHints(reader));
      default -> splat(reader, stated.isEmpty());
    };
  }

  /** An exception has our form in every service, because no library sends one as plain data. */
  @Override
  public WireType.Named defineError(TypeReader reader, JavaType type, Trail trail) {
    return splat(reader, false).defineError(type, trail);
  }

  private static SplatDialect splat(TypeReader reader, boolean advising) {
    return new SplatDialect(
        reader, List.of(new GsonHints(reader), new JacksonHints(reader)), advising, List.of());
  }

  /** Returns the mapping of the nearest interfaces that state one. */
  private static Optional<String> statedBy(TypeReader reader) {
    Context context = reader.context;
    List<TypeElement> stating =
        reader.resolver.hierarchy(reader.resolver.of(context.service)).stream()
            .map(parent -> requireNonNull(parent.element()))
            .filter(parent -> Annotated.of(parent, "RpcService").value("mapping") != null)
            .toList();
    List<String> mappings =
        stating.stream()
            .filter(
                parent ->
                    stating.stream()
                        .noneMatch(
                            other -> !other.equals(parent) && context.isSubtype(other, parent)))
            .map(parent -> Annotated.of(parent, "RpcService").string("mapping", ""))
            .distinct()
            .toList();
    if (mappings.size() > 1) {
      context.report(
          context.service,
          "A service has one mapping",
          "its parents have " + String.join(" and ", mappings),
          "Choose one in @RpcService(mapping = …)");
    }
    return mappings.stream().findFirst();
  }
}
