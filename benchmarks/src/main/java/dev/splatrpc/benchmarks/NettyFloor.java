package dev.splatrpc.benchmarks;

import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.handler.codec.LengthFieldBasedFrameDecoder;
import io.netty.handler.flush.FlushConsolidationHandler;
import java.net.InetAddress;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BiConsumer;

/** Netty echoing frames of about our sizes, unparsed: what no RPC library on Netty can beat. */
final class NettyFloor implements Contender {
  private final EventLoopGroup loops =
      new MultiThreadIoEventLoopGroup(1, EpollIoHandler.newFactory());

  @Override
  public void serve(int port) {
    new ServerBootstrap()
        .group(loops)
        .channel(EpollServerSocketChannel.class)
        .childHandler(
            pipeline(
                (context, frame) -> context.writeAndFlush(frame.retain(), context.voidPromise())))
        .bind(InetAddress.getLoopbackAddress(), port)
        .syncUninterruptibly();
  }

  private static ChannelHandler pipeline(BiConsumer<ChannelHandlerContext, ByteBuf> onFrame) {
    return new ChannelInitializer<>() {
      @Override
      protected void initChannel(Channel channel) {
        channel
            .pipeline()
            .addLast(
                new FlushConsolidationHandler(256),
                new LengthFieldBasedFrameDecoder(1 << 20, 0, 4),
                new SimpleChannelInboundHandler<ByteBuf>() {
                  @Override
                  protected void channelRead0(ChannelHandlerContext context, ByteBuf frame) {
                    onFrame.accept(context, frame);
                  }
                });
      }
    };
  }

  @Override
  public Client connect(int port) {
    Queue<CompletableFuture<Integer>> pending = new ConcurrentLinkedQueue<>();
    Channel channel =
        new Bootstrap()
            .group(loops)
            .channel(EpollSocketChannel.class)
            .handler(pipeline((context, frame) -> pending.remove().complete(frame.getInt(0))))
            .connect(InetAddress.getLoopbackAddress(), port)
            .syncUninterruptibly()
            .channel();
    return new Client() {
      @Override
      public Call add(int a, int b) {
        return Call.onlyAsync(() -> send(12));
      }

      @Override
      public Call echo(List<Order> orders) {
        return Call.onlyAsync(() -> send(63 * orders.size()));
      }

      private CompletableFuture<Boolean> send(int size) {
        CompletableFuture<Integer> echoed = new CompletableFuture<>();
        pending.add(echoed);
        channel.writeAndFlush(
            channel.alloc().ioBuffer(4 + size).writeInt(size).writeZero(size),
            channel.voidPromise());
        return echoed.thenApply(length -> length == size);
      }
    };
  }
}
