package dev.splatrpc.processor.write;

import com.palantir.javapoet.JavaFile;
import dev.splatrpc.processor.model.Service;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The Java that is generated for one service, and what {@link KotlinDefaults} adds, by class name.
 */
public record Outputs(
    List<JavaFile> sources, Map<String, ByteBuffer> classes, Map<String, String> kotlinSources) {

  /** If {@code kotlinFacade}, javac will not see the class files, and Kotlin's compiler will. */
  public static Outputs of(Service service, boolean kotlinFacade) {
    Layout layout = new Layout(service, kotlinFacade);
    List<JavaFile> sources =
        Stream.of(
                new ClientWriter(layout).write(),
                new DispatcherWriter(layout).write(),
                new WireWriter(layout).write())
            .map(type -> Sources.file(service, service.type().packageName(), type))
            .toList();
    return new Outputs(
        Stream.concat(sources.stream(), layout.calls.bridges()).toList(),
        layout.kotlin.classes(),
        layout.kotlin.sources());
  }
}
