package dev.splatrpc.processor.clients;

import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.ChannelBuilder;
import dev.splatrpc.RpcChannel;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Java's generated clients call {@code served.py}, under real web servers and as a child process.
 */
@Tag("extended")
@Timeout(120)
class PythonServerTest {
  private static Servers servers;

  @BeforeAll
  static void start(@TempDir Path folder) throws Exception {
    servers = new Servers(folder, "python");
  }

  @AfterAll
  static void stop() throws IOException {
    servers.close();
  }

  private static void call(String service, RpcChannel channel, boolean twoWay)
      throws ReflectiveOperationException {
    try (channel) {
      servers
          .loader
          .loadClass("p.PythonCaller")
          .getMethod(service, RpcChannel.class, boolean.class)
          .invoke(null, channel, twoWay);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"python3.9", "python3"})
  void asAChildProcess(String python, @TempDir Path folder) throws Exception {
    Path log = folder.resolve("log");
    for (String service : List.of("types", "shop")) {
      ProcessBuilder child =
          new ProcessBuilder(python, "-W", "error", "served.py", service)
              .directory(servers.folder.toFile())
              .redirectError(log.toFile());
      call(service, RpcChannel.builder().spawn(child), true);
    }
    assertThat(log)
        .content()
        .contains("This must not break a frame", "KeyError: 'a private detail'")
        .doesNotContain("Warning", "never retrieved");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "gunicorn --bind 127.0.0.1:PORT --threads 8 --no-control-socket served:wsgi",
        "uvicorn --host 127.0.0.1 --port PORT --no-access-log served:asgi"
      })
  void underAWebServer(String command, @TempDir Path folder) throws Exception {
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    Path log = folder.resolve("log");
    Process server =
        new ProcessBuilder(command.replace("PORT", String.valueOf(port)).split(" ", -1))
            .directory(servers.folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      awaitPort(port, server);
      ChannelBuilder builder = RpcChannel.builder().gzip(true);
      call("types", builder.connect("http://127.0.0.1:" + port + "/types"), false);
      call("shop", builder.connect("http://127.0.0.1:" + port), false);
      Map<String, String> environment = new HashMap<>(servers.environment);
      environment.put("PYTHON_PORT", String.valueOf(port));
      Programs.run(servers.folder, environment, "python3", "-m", "unittest", "check_server");
      assertThat(log)
          .content()
          .contains("KeyError: 'a private detail'")
          .doesNotContain(
              "Warning", "never retrieved", "Exception in ASGI", "Error handling request");
    } finally {
      server.descendants().forEach(ProcessHandle::destroyForcibly);
      server.destroyForcibly();
    }
  }

  private static void awaitPort(int port, Process server) throws IOException, InterruptedException {
    while (server.isAlive()) {
      try {
        new Socket(InetAddress.getLoopbackAddress(), port).close();
        return;
      } catch (ConnectException notYet) {
        Thread.sleep(50);
      }
    }
  }
}
