package dev.splatrpc.internal.socket;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollEventLoopGroup;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class LoopKindsTest {
  @SuppressWarnings("deprecation") // Users still have such groups.
  static List<EventLoopGroup> groups() {
    List<EventLoopGroup> groups = new ArrayList<>();
    groups.add(new NioEventLoopGroup(1));
    groups.add(new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory()));
    if (Epoll.isAvailable()) {
      groups.add(new EpollEventLoopGroup(1));
      groups.add(new EpollEventLoopGroup(1).next());
      groups.add(new MultiThreadIoEventLoopGroup(1, EpollIoHandler.newFactory()));
    }
    return groups;
  }

  @ParameterizedTest(autoCloseArguments = false)
  @MethodSource("groups")
  void aUsersGroupGetsSocketsOfItsKind(EventLoopGroup loops) {
    try (RpcServer server = RpcServer.builder().eventLoops(loops).listen(0).start();
        RpcChannel channel =
            RpcChannel.builder().eventLoops(loops).connect("tcp://127.0.0.1:" + server.port())) {
      assertThat(channel.call("rpc.health", List.of(), Map.of())).isNotNull();
    } finally {
      loops.shutdownGracefully(0, 1, SECONDS);
    }
  }
}
