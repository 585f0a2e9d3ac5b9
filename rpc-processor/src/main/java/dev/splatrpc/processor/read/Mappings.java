package dev.splatrpc.processor.read;

import com.palantir.javapoet.ClassName;
import dev.splatrpc.processor.model.Definition;
import dev.splatrpc.processor.model.Names;
import dev.splatrpc.processor.model.WireType;
import dev.splatrpc.processor.read.classes.Anatomy;
import dev.splatrpc.processor.read.classes.JavaType;
import dev.splatrpc.processor.read.classes.TypeResolver;
import dev.splatrpc.processor.read.compiler.Annotated;
import dev.splatrpc.processor.read.compiler.Context;
import dev.splatrpc.processor.read.gson.GsonDialect;
import dev.splatrpc.processor.read.gson.GsonHints;
import dev.splatrpc.processor.read.jackson.JacksonDialect;
import dev.splatrpc.processor.read.jackson.JacksonHints;
import dev.splatrpc.processor.read.splat.SplatDialect;
import dev.splatrpc.processor.read.types.Dialect;
import dev.splatrpc.processor.read.types.MapperFallback;
import dev.splatrpc.processor.read.types.Trail;
import dev.splatrpc.processor.read.types.TypeReader;
import java.util.List;
import java.util.Optional;
import javax.lang.model.element.TypeElement;
import org.jspecify.annotations.Nullable;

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

  /**
   * Returns the mapper that a service names for what we refuse, or else the nearest of its parents
   * does.
   */
  static Definition.@Nullable Mapper mapperOf(TypeResolver resolver) {
    Context context = resolver.context;
    Annotated fallback =
        Annotated.find(
            resolver.hierarchy(resolver.of(context.service)).stream()
                .map(JavaType::element)
                .toList(),
            MapperFallback.ANNOTATION);
    TypeElement supplier = fallback.type("value").orElse(null);
    if (supplier == null) {
      return null;
    }
    Anatomy anatomy = new Anatomy(resolver, resolver.of(supplier), false);
    Optional<JavaType> mapper =
        resolver.asParent(anatomy.type, "java.util.function.Supplier").stream()
            .flatMap(parent -> parent.arguments().stream())
            .filter(JavaType::isBeyondJdk)
            .flatMap(given -> resolver.hierarchy(given).stream())
            .filter(given -> given.qualifiedName().endsWith(".jackson.databind.ObjectMapper"))
            .findFirst();
    if (mapper.isEmpty()
        || !context.canSee(supplier)
        || Anatomy.isInner(supplier)
        || anatomy.defaultConstructor().filter(anatomy::canReach).isEmpty()) {
      context.report(
          fallback,
          "@JacksonFallback names a Supplier<ObjectMapper> that generated code can construct",
          supplier.getSimpleName() + " is not one",
          "Implement that, in a visible class with a constructor that takes nothing");
      return null;
    }
    return new Definition.Mapper(ClassName.get(supplier), Names.raw(mapper.get().name()));
  }
}
