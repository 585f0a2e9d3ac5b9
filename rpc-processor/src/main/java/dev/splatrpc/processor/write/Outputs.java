package dev.splatrpc.processor.write;

import com.palantir.javapoet.JavaFile;
import dev.splatrpc.processor.model.Service;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The Java that is generated for one service, and any class that no source could give. */
public record Outputs(List<JavaFile> sources, Map<String, ByteBuffer> classes) {

  public static Outputs of(Service service) {
    Layout layout = new Layout(service);
    List<JavaFile> sources =
        Stream.of(
                new ClientWriter(layout).write(),
                new DispatcherWriter(layout).write(),
                new WireWriter(layout).write())
            .map(type -> Sources.file(service, service.type().packageName(), type))
            .toList();
    return new Outputs(
        Stream.concat(sources.stream(), layout.calls.bridges()).toList(), layout.kotlin.classes());
  }
}
