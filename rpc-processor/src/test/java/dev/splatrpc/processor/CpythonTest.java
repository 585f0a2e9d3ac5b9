package dev.splatrpc.processor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.ToNumberPolicy;
import com.google.gson.reflect.TypeToken;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import dev.splatrpc.processor.clients.Programs;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.net.Socket;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Random signatures, compiled by the processor and defined in real CPython, must bind random calls
 * alike.
 */
@Tag("extended")
@Timeout(300)
class CpythonTest {
  private static final Path SCRIPTS = Path.of("src/test/python").toAbsolutePath();

  @TempDir static Path folder;
  private static JsonObject oracle;
  private static URLClassLoader loader;
  private static RpcServer server;

  @BeforeAll
  static void start() throws Exception {
    String json = python("binding_oracle.py", "20261220", "250", "100");
    Files.writeString(folder.resolve("oracle.json"), json);
    oracle = JsonParser.parseString(json).getAsJsonObject();
    loader =
        new Project(folder)
            .add(
                "p.Api",
                "public interface Api {"
                    + oracle.get("java").getAsString()
                    + " class Impl implements Api { public Impl() {} } }")
            .compile("-Asplat.clients=python", "-Asplat.clients.dir=" + folder)
            .loader();
    server =
        RpcServer.builder()
            .add(Project.dispatcher(loader, "p.Api", "p.Api$Impl"))
            .listen(0)
            .start();
  }

  @AfterAll
  static void stop() throws IOException {
    server.close();
    loader.close();
  }

  private static String python(String script, String... arguments) throws Exception {
    return Programs.run(
        folder,
        Map.of("PYTHONPATH", folder.resolve("python").toString()),
        Stream.concat(
                Stream.of("python3", SCRIPTS.resolve(script).toString()), Stream.of(arguments))
            .toArray(String[]::new));
  }

  @Test
  void theGeneratedPythonClientBindsEveryCallAlike() throws Exception {
    List<String> outcomes =
        python("replay_calls.py", "oracle.json", "tcp://127.0.0.1:" + server.port())
            .lines()
            .toList();
    assertThat(outcomes).hasSize(25_000);
    for (int i = 0; i < outcomes.size(); i++) {
      JsonObject call = oracle.getAsJsonArray("calls").get(i).getAsJsonObject();
      assertThat(outcomes.get(i)).as("%s", call).isEqualTo(call.get("expected").toString());
    }
  }

  private static ProcessBuilder pythonServer() {
    ProcessBuilder command =
        new ProcessBuilder("python3", SCRIPTS.resolve("serve_oracle.py").toString(), "oracle.json")
            .directory(folder.toFile());
    command.environment().put("PYTHONPATH", folder.resolve("python").toString());
    return command.redirectError(ProcessBuilder.Redirect.INHERIT);
  }

  @Test
  void theJavaClientsCallsBindAlikeAtAPythonServer() {
    Gson gson =
        new GsonBuilder()
            .serializeNulls()
            .setObjectToNumberStrategy(ToNumberPolicy.LONG_OR_DOUBLE)
            .create();
    try (RpcChannel python = RpcChannel.builder().spawn(pythonServer())) {
      for (JsonElement entry : oracle.getAsJsonArray("calls")) {
        JsonObject call = entry.getAsJsonObject();
        Object outcome;
        try {
          outcome =
              python.call(
                  call.getAsJsonObject("request").get("method").getAsString(),
                  gson.fromJson(call.get("args"), new TypeToken<List<Object>>() {}),
                  gson.fromJson(call.get("kwargs"), new TypeToken<Map<String, Object>>() {}));
        } catch (RpcException refused) {
          outcome =
              refused.data() instanceof Map<?, ?> data ? data.get("reason") : refused.toString();
        }
        assertThat(gson.toJson(outcome)).as("%s", call).isEqualTo(call.get("expected").toString());
      }
    }
  }

  @Test
  void everyFormOfACallBindsAlikeAtAPythonServer() throws Exception {
    Process python = pythonServer().start();
    try (OutputStream requests = python.getOutputStream()) {
      assertAllBind(python.getInputStream(), requests);
    }
    assertThat(python.waitFor()).as("it ends with its input").isZero();
  }

  @Test
  void everyCallBindsAsCpythonBindsIt() throws Exception {
    try (Socket socket = new Socket(server.address().getAddress(), server.port())) {
      assertAllBind(socket.getInputStream(), socket.getOutputStream());
    }
  }

  private static void assertAllBind(InputStream in, OutputStream requests) throws IOException {
    Map<String, Integer> outcomes = new TreeMap<>();
    BufferedReader answers = new BufferedReader(new InputStreamReader(in, UTF_8));
    for (JsonElement entry : oracle.getAsJsonArray("calls")) {
      JsonObject call = entry.getAsJsonObject();
      requests.write((call.get("request") + "\n").getBytes(UTF_8));
      requests.flush();
      JsonObject answer = JsonParser.parseString(answers.readLine()).getAsJsonObject();
      JsonElement actual =
          answer.has("result")
              ? answer.get("result")
              : answer.getAsJsonObject("error").getAsJsonObject("data").get("reason");
      // As text, so that the order of the keyword map counts.
      assertThat(actual.toString()).as("%s", call).isEqualTo(call.get("expected").toString());
      outcomes.merge(answer.has("result") ? "bound" : actual.getAsString(), 1, Integer::sum);
    }
    assertThat(outcomes)
        .containsOnlyKeys("bound", "missing", "unexpected", "duplicate", "too_many", "exactly_one")
        .allSatisfy((outcome, count) -> assertThat(count).isGreaterThan(100));
    assertThat(outcomes.values().stream().mapToInt(count -> count).sum()).isEqualTo(25_000);
  }
}
