package dev.splatrpc.benchmarks;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import org.eclipse.lsp4j.jsonrpc.Launcher;
import org.eclipse.lsp4j.jsonrpc.services.JsonRequest;

/** LSP4J over buffered sockets, with handlers on the reading thread. */
public final class Lsp4j implements Contender {
  /** The service. */
  public interface Api {
    @JsonRequest
    default CompletableFuture<Integer> add(int a, int b) {
      return CompletableFuture.completedFuture(a + b);
    }

    @JsonRequest
    default CompletableFuture<Orders> echo(Orders orders) {
      return CompletableFuture.completedFuture(orders);
    }
  }

  /** LSP4J takes an object as its parameters. */
  public record Orders(List<Order> orders) {}

  Lsp4j() {}

  private static Api launch(Socket socket) throws IOException {
    socket.setTcpNoDelay(true);
    Launcher<Api> launcher =
        Launcher.createLauncher(
            new Api() {},
            Api.class,
            new BufferedInputStream(socket.getInputStream(), 1 << 16),
            new BufferedOutputStream(socket.getOutputStream(), 1 << 16));
    launcher.startListening();
    return launcher.getRemoteProxy();
  }

  @Override
  public void serve(int port) throws IOException {
    ServerSocket listener = new ServerSocket(port, 128, InetAddress.getLoopbackAddress());
    Executors.newSingleThreadExecutor()
        .submit(
            () -> {
              while (!listener.isClosed()) {
                launch(listener.accept());
              }
              return listener;
            });
  }

  @Override
  public Client connect(int port) throws IOException {
    Api api = launch(new Socket(InetAddress.getLoopbackAddress(), port));
    return new Client() {
      @Override
      public Call add(int a, int b) {
        return Call.onlyAsync(() -> api.add(a, b).thenApply(sum -> sum == a + b));
      }

      @Override
      public Call echo(List<Order> orders) {
        Orders request = new Orders(orders);
        return Call.onlyAsync(() -> api.echo(request).thenApply(request::equals));
      }
    };
  }
}
