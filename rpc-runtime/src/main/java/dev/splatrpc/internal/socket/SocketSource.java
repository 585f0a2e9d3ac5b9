package dev.splatrpc.internal.socket;

import io.netty.channel.Channel;
import java.util.function.Consumer;

/** Where a link's socket comes from. */
public interface SocketSource {
  /**
   * Hands over a socket, with any handshake done, or why there is none. Either comes on the loop.
   */
  void open(Consumer<Channel> ready, Consumer<Throwable> failed);

  /** A socket that a server has accepted. */
  record Accepted(Channel socket) implements SocketSource {
    @Override
    public void open(Consumer<Channel> ready, Consumer<Throwable> failed) {
      ready.accept(socket);
    }

    @Override
    public String toString() {
      return String.valueOf(socket.remoteAddress());
    }
  }
}
