package dev.splatrpc.benchmarks;

import dev.splatrpc.Dispatcher;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import dev.splatrpc.RpcStreams;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;

/** Splat RPC with its default settings; or, if {@code inline}, with handlers on the I/O thread. */
record Splat(String scheme, boolean inline) implements Contender {
  @Override
  public void serve(int port) {
    Dispatcher dispatcher = new ServiceDispatcher(new Service() {});
    RpcServer.builder().add(inline ? dispatcher.nonBlocking() : dispatcher).listen(port).start();
  }

  @Override
  public Client connect(int port) {
    ServiceClient client = new ServiceClient(RpcChannel.connect(scheme + "://127.0.0.1:" + port));
    return new Client() {
      @Override
      public CompletableFuture<Boolean> add(int a, int b) {
        return client.async().add(a, b).thenApply(sum -> sum == a + b);
      }

      @Override
      public CompletableFuture<Boolean> echo() {
        return client.async().echo(Order.HUNDRED).thenApply(Order.HUNDRED::equals);
      }

      @Override
      public boolean addAndWait(int a, int b) {
        return client.add(a, b) == a + b;
      }

      @Override
      public OptionalLong sumOfStream(int count) {
        if (scheme.equals("http")) {
          return OptionalLong.empty();
        }
        long sum = 0;
        for (int item : RpcStreams.blocking(client.count(count))) {
          sum += item;
        }
        return OptionalLong.of(sum);
      }
    };
  }
}
