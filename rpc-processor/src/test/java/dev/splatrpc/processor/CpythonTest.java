package dev.splatrpc.processor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.splatrpc.Dispatcher;
import dev.splatrpc.RpcServer;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.net.Socket;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Random signatures, compiled by the processor and defined in real CPython, must bind random calls
 * alike.
 */
@Tag("extended")
class CpythonTest {
  @Test
  @Timeout(300)
  void everyCallBindsAsCpythonBindsIt(@TempDir Path folder) throws Exception {
    Process python =
        new ProcessBuilder("python3", "src/test/python/binding_oracle.py", "20261220", "250", "100")
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    JsonObject oracle = JsonParser.parseReader(python.inputReader(UTF_8)).getAsJsonObject();
    assertThat(python.waitFor()).isZero();
    Project project =
        new Project(folder)
            .add(
                "p.Api",
                "public interface Api {"
                    + oracle.get("java").getAsString()
                    + " class Impl implements Api { public Impl() {} } }")
            .compile();
    Map<String, Integer> outcomes = new TreeMap<>();
    try (URLClassLoader loader =
            new URLClassLoader(
                new URL[] {project.classes.toUri().toURL()}, getClass().getClassLoader());
        RpcServer server =
            RpcServer.builder()
                .add(
                    (Dispatcher)
                        loader
                            .loadClass("p.ApiDispatcher")
                            .getConstructors()[0]
                            .newInstance(
                                loader.loadClass("p.Api$Impl").getConstructor().newInstance()))
                .listen(0)
                .start();
        Socket socket = new Socket(server.address().getAddress(), server.port())) {
      BufferedReader answers =
          new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
      for (JsonElement entry : oracle.getAsJsonArray("calls")) {
        JsonObject call = entry.getAsJsonObject();
        socket.getOutputStream().write((call.get("request") + "\n").getBytes(UTF_8));
        JsonObject answer = JsonParser.parseString(answers.readLine()).getAsJsonObject();
        JsonElement actual =
            answer.has("result")
                ? answer.get("result")
                : answer.getAsJsonObject("error").getAsJsonObject("data").get("reason");
        // As text, so that the order of the keyword map counts.
        assertThat(actual.toString()).as("%s", call).isEqualTo(call.get("expected").toString());
        outcomes.merge(answer.has("result") ? "bound" : actual.getAsString(), 1, Integer::sum);
      }
    }
    System.out.println(outcomes);
    assertThat(outcomes)
        .containsOnlyKeys("bound", "missing", "unexpected", "duplicate", "too_many", "exactly_one")
        .allSatisfy((outcome, count) -> assertThat(count).isGreaterThan(100));
    assertThat(outcomes.values().stream().mapToInt(count -> count).sum()).isEqualTo(25_000);
  }
}
