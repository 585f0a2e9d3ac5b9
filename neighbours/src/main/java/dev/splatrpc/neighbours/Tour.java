package dev.splatrpc.neighbours;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import java.util.Arrays;

/** Runs the application, then calls over event loops of its own, and prints the outcomes. */
public final class Tour {
  private Tour() {}

  @SuppressWarnings("deprecation") // It is compiled against Netty 4.1 too.
  public static void main(String[] args) throws Exception {
    boolean epoll;
    try (App app = new App(args[0])) {
      app.get().forEach(System.out::println);
      epoll = usesEpoll();
    }
    callOver(new NioEventLoopGroup(1));
    callOver(new NioEventLoopGroup(1).next());
    System.out.println(epoll ? "epoll" : "no epoll");
  }

  private static boolean usesEpoll() {
    return Thread.getAllStackTraces().entrySet().stream()
        .filter(thread -> thread.getKey().getName().startsWith("splat-io"))
        .anyMatch(thread -> Arrays.toString(thread.getValue()).contains(".epoll."));
  }

  private static void callOver(EventLoopGroup loops) {
    try (RpcServer server = App.server().eventLoops(loops).start();
        RpcChannel channel =
            RpcChannel.builder().eventLoops(loops).connect("splat://127.0.0.1:" + server.port())) {
      System.out.println(App.greet(channel));
    } finally {
      loops.shutdownGracefully(0, 1, SECONDS);
    }
  }
}
