package dev.splatrpc.processor.read.types;

import static java.util.Objects.requireNonNullElse;

import dev.splatrpc.processor.read.classes.JavaType;
import dev.splatrpc.processor.read.classes.TypeResolver;
import dev.splatrpc.processor.read.compiler.Annotated;
import dev.splatrpc.processor.read.compiler.Compilation;
import dev.splatrpc.processor.read.compiler.Context;
import java.util.Optional;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.TypeElement;
import org.jspecify.annotations.Nullable;

/** What to do about a type that cannot travel. Each fix is one that the user can carry out. */
public final class Advice {
  private static final String PROTOBUF = "com.google.protobuf.MessageLite";

  private Advice() {}

  /**
   * Returns a fix that edits a type, or one that needs no edit if the type is not being compiled.
   */
  public static String about(Context context, JavaType type, String edit) {
    return type.element() == null || context.compilation.isSource(type.element())
        ? edit
        : "It is compiled already, so name a codec for "
            + type.element().getSimpleName()
            + " in @RpcCodec, on the service";
  }

  /** Refuses an annotation that names code which would have written a member or a class. */
  public static void refuseSerializer(Context context, Annotated found, String subject) {
    context.reportUnlessAccepted(
        found,
        "What an annotation masks or leaves out must stay off the wire",
        "Splat does not run " + found.display() + ", so " + subject + " would be sent in full",
        "Name a codec in @RpcCodec, or hide the member; or accept this with @SuppressWarnings(\"splat\") on the service");
  }

  /**
   * Returns the fix for a type that belongs to a library and has no codec, or empty for another.
   */
  static Optional<String> forForeign(
      TypeResolver resolver, JavaType type, Trail trail, Dialect dialect) {
    TypeElement element = type.declaration();
    if (resolver.isBelow(type, PROTOBUF)) {
      return Optional.of("Add rpc-protobuf, and @RpcCodec(ProtobufCodec.class) to the service");
    } else if (resolver.isBelow(type, "com.fasterxml.jackson.core.TreeNode")
        || resolver.isBelow(type, "tools.jackson.core.TreeNode")) {
      return Optional.of(
          "Name a codec from rpc-jackson in @RpcCodec, on the service: JsonNodeCodec, or a JacksonCodec of your own");
    } else if (type.is("kotlin.coroutines.Continuation")) {
      return Optional.of("Return a CompletableFuture in place of suspending");
    }
    String substitute = substituteFor(type.qualifiedName());
    boolean foreign =
        substitute != null
            || Compilation.isJdk(element)
            || type.qualifiedName().startsWith("com.google.gson.");
    return !foreign || element.getKind() == ElementKind.ENUM
        ? Optional.empty()
        : Optional.of(
            "Use "
                + requireNonNullElse(substitute, "a supported type")
                + (trail.isAtFieldOfClass() ? ", " + dialect.hiding() : "")
                + ", or name a codec in @RpcCodec");
  }

  /**
   * Returns whether an {@code ObjectMapper} could take a type, which it cannot a stream or a
   * future.
   */
  static boolean isData(TypeResolver resolver, JavaType type) {
    return type.element() != null
        && !resolver.isBelow(type, PROTOBUF)
        && !type.qualifiedName().matches(".*\\.(Optional|Arg|Publisher|Flux|Continuation)")
        && substituteForPending(type.qualifiedName()) == null;
  }

  private static @Nullable String substituteFor(String type) {
    return switch (type) {
      case "java.util.Calendar", "java.util.GregorianCalendar" -> "ZonedDateTime";
      case "java.lang.CharSequence", "java.nio.file.Path", "java.io.File" -> "String";
      case "java.lang.Iterable" -> "List";
      case "com.google.common.base.Optional" -> "java.util.Optional";
      default -> substituteForPending(type);
    };
  }

  /** Returns what to use in place of a stream or a future that we do not know. */
  private static @Nullable String substituteForPending(String type) {
    return switch (type) {
      case "java.io.InputStream" -> "byte[]";
      case "java.util.Iterator",
          "java.util.stream.Stream",
          "kotlinx.coroutines.flow.Flow",
          "kotlin.sequences.Sequence" ->
          "List or Flow.Publisher";
      case "io.reactivex.rxjava3.core.Flowable",
          "io.reactivex.rxjava3.core.Observable",
          "io.smallrye.mutiny.Multi" ->
          "Flow.Publisher or org.reactivestreams.Publisher";
      case "java.util.concurrent.Future",
          "com.google.common.util.concurrent.ListenableFuture",
          "io.reactivex.rxjava3.core.Single",
          "io.reactivex.rxjava3.core.Maybe",
          "io.reactivex.rxjava3.core.Completable",
          "io.smallrye.mutiny.Uni" ->
          "CompletableFuture as the result";
      case "java.util.concurrent.CompletableFuture",
          "java.util.concurrent.CompletionStage",
          "reactor.core.publisher.Mono" ->
          "it only as the whole result of a method, and its value elsewhere";
      default -> null;
    };
  }
}
