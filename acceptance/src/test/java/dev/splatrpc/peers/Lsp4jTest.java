package dev.splatrpc.peers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import dev.splatrpc.testing.FakeServer;
import dev.splatrpc.testing.Resources;
import dev.splatrpc.testing.ShopDispatcher;
import dev.splatrpc.testing.SimpleShop;
import dev.splatrpc.testing.Transport;
import java.io.IOException;
import java.net.Socket;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.eclipse.lsp4j.jsonrpc.Launcher;
import org.eclipse.lsp4j.jsonrpc.services.JsonRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class Lsp4jTest {
  public interface Remote {
    @JsonRequest
    CompletableFuture<Integer> askBack(Map<String, Integer> params);
  }

  public static final class Local {
    Remote remote;

    @JsonRequest
    public CompletableFuture<Integer> add(Map<String, Integer> params) {
      return CompletableFuture.completedFuture(params.get("a") + params.get("b"));
    }

    @JsonRequest
    public CompletableFuture<Integer> repeat(Map<String, Object> params) {
      return remote.askBack(Map.of("a", 1, "b", 2));
    }
  }

  @RegisterExtension final Resources resources = new Resources();

  private Remote launch(Socket socket) throws IOException {
    ExecutorService threads = Executors.newCachedThreadPool();
    resources.<AutoCloseable>add(threads::shutdownNow);
    Local local = new Local();
    Launcher<Remote> launcher =
        new Launcher.Builder<Remote>()
            .setLocalService(local)
            .setRemoteInterface(Remote.class)
            .setInput(resources.add(socket).getInputStream())
            .setOutput(socket.getOutputStream())
            .setExecutorService(threads)
            .create();
    local.remote = launcher.getRemoteProxy();
    launcher.startListening();
    return local.remote;
  }

  @Test
  void itCallsOurServerWhichCallsItBack() throws IOException {
    RpcServer server = resources.start(new SimpleShop().server());
    assertThat(
            launch(new Socket(server.address().getAddress(), server.port()))
                .askBack(Map.of("a", 20, "b", 22))
                .join())
        .isEqualTo(42);
  }

  @Test
  void ourClientCallsItAndIsCalledBack() throws IOException {
    FakeServer server = resources.add(new FakeServer());
    RpcChannel channel =
        resources.add(
            Transport.CONTENT_LENGTH.connect(
                server.port(), RpcChannel.builder().add(new ShopDispatcher(new SimpleShop()))));
    CompletableFuture<Object> call = channel.callAsync("repeat", List.of(), Map.of());
    launch(server.accept().socket);
    assertThat(call.join()).isEqualTo(3L);
  }
}
