package dev.splatrpc.promises;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.splatrpc.Dispatcher;
import dev.splatrpc.Invocation;
import dev.splatrpc.Resolver;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import dev.splatrpc.Signature;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.Jvm;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.SimpleShop;
import dev.splatrpc.testing.Transport;
import java.io.UncheckedIOException;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class ThreadsEndTest {
  /** A process of its own, where nothing else is open. */
  static final class OpensAndCloses {
    private static final ThreadLocal<String> INHERITED = new InheritableThreadLocal<>();

    public static void main(String[] args) {
      // Netty's own thread is no daemon, and would outlast the wait below.
      System.setProperty("io.netty.globalEventExecutor.quietPeriodSeconds", "30");
      INHERITED.set("the starter's");
      for (int round = 0; round < 2; round++) {
        try (RpcServer server =
            new SimpleShop().server().add(inherited()).executor(Runnable::run).listen(0).start()) {
          for (Transport transport : EnumSet.complementOf(EnumSet.of(Transport.STDIO))) {
            use(transport.connect(server, RpcChannel.builder().intercept(Invocation::proceed)));
          }
          failToStart(server);
          assertThat(ours()).anyMatch(name -> name.startsWith("splat-io"));
        }
        Await.until(() -> ours().isEmpty());
      }
      System.out.println("none left");
    }

    private static Dispatcher inherited() {
      return Dispatcher.of(
              Signature.named("inherited").returning(Codecs.OBJECT),
              arguments -> INHERITED.get() != null)
          .nonBlocking();
    }

    private static void use(RpcChannel channel) {
      ShopClient client = new ShopClient(channel);
      client.ping();
      assertThat(channel.call("inherited", List.of(), Map.of())).isEqualTo(false);
      CompletableFuture<String> cutOff = client.later("never");
      channel.close();
      Await.failure(cutOff);
      Await.failure(client::ping);
    }

    /** What never opened has nobody to close it. */
    private static void failToStart(RpcServer other) {
      assertThatThrownBy(() -> RpcServer.builder().listen(other.address()).start())
          .isInstanceOf(UncheckedIOException.class);
      Resolver broken =
          listener -> {
            throw new IllegalStateException("no directory");
          };
      assertThatThrownBy(() -> RpcChannel.builder().connect("splat://shop", broken))
          .hasMessage("no directory");
      assertThatThrownBy(() -> RpcChannel.builder().spawn(new ProcessBuilder("/no/such/program")))
          .isInstanceOf(UncheckedIOException.class);
    }

    private static List<String> ours() {
      return Thread.getAllStackTraces().keySet().stream()
          .map(Thread::getName)
          .filter(name -> name.startsWith("splat-") || name.startsWith("globalEventExecutor"))
          .toList();
    }

    private OpensAndCloses() {}
  }

  @Test
  void ourThreadsInheritNothingAndEndWithTheirLastUserAndStartForTheNext() throws Exception {
    assertThat(Jvm.run(Jvm.of(OpensAndCloses.class, "64m"))).endsWith("none left");
  }
}
