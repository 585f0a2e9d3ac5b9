package dev.splatrpc.internal.transport;

import dev.splatrpc.Framing;
import dev.splatrpc.internal.socket.Location;
import dev.splatrpc.internal.socket.SocketSource;
import io.netty.channel.EventLoop;
import java.net.CookieHandler;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link Transport} is given to make one connection to a server.
 *
 * @param name the server, as errors and logs call it
 * @param home the host and path of the channel's URI
 */
public record Dialing(
    EventLoop loop,
    Executor background,
    String name,
    Location home,
    Routes routes,
    Options options) {
  /** The ways to servers, through any proxy and TLS. */
  public interface Routes {
    /**
     * Returns the way to a socket that is ready for the protocol's first bytes. It may block.
     *
     * @param abroad whether a redirect has led to another origin, which is shown no certificate
     */
    SocketSource to(Location place, boolean abroad);
  }

  /**
   * The builder's options that concern transports.
   *
   * @param headers the metadata to send once, as a connection opens. It may block
   */
  public record Options(
      Framing framing,
      boolean gzip,
      @Nullable CookieHandler cookies,
      List<String> subprotocols,
      Supplier<Map<String, String>> headers) {}

  /**
   * Returns a source that is chosen and opened off the loop, since look-ups and users' suppliers
   * may block.
   */
  public SocketSource aside(Supplier<SocketSource> choice) {
    return SocketSource.aside(background, loop, choice);
  }

  /** Returns the way to the channel's own server. It may block. */
  public SocketSource toHome() {
    return routes.to(home, false);
  }
}
