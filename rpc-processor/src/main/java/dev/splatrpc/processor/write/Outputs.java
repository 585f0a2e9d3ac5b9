package dev.splatrpc.processor.write;

import com.palantir.javapoet.JavaFile;
import dev.splatrpc.processor.json.Json;
import dev.splatrpc.processor.model.Service;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** All that is generated for one service. */
public record Outputs(
    List<JavaFile> sources, Map<String, ByteBuffer> classes, Map<String, Object> openRpc) {
  /** The version of our additions to OpenRPC, which a contract file carries. */
  public static final int FORMAT = 2;

  public static final String FORMAT_MEMBER = "x-splat-format";
  public static final String SCHEMAS = "#/components/schemas/";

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
        Stream.concat(sources.stream(), layout.calls.bridges()).toList(),
        layout.kotlin.classes(),
        OpenRpcWriter.write(layout, Direction.WRITTEN));
  }

  /**
   * Returns a service's document with its results described as they would be read. Format 1 knew
   * only that form of each type, so a contract in that format is compared with this.
   */
  public static Map<String, Object> openRpcAsRead(Service service) {
    return OpenRpcWriter.write(new Layout(service), Direction.READ);
  }

  public static Map<String, Object> openRpc(
      Map<String, Object> info, List<?> methods, Map<String, Object> schemas) {
    return Json.object(
        "openrpc",
        "1.3.2",
        FORMAT_MEMBER,
        FORMAT,
        "info",
        info,
        "methods",
        methods,
        "components",
        Json.object("schemas", schemas));
  }
}
