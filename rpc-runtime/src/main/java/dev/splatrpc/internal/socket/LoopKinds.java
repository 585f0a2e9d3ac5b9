package dev.splatrpc.internal.socket;

import dev.splatrpc.internal.thread.Log;
import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import io.netty.channel.ServerChannel;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.util.List;

/** Chooses the transport of our own loops, and finds that of any loop. */
public final class LoopKinds {
  private static final LoopKind NIO = new LoopKind.OverNio();

  private static volatile LoopKind ours = NIO;

  private LoopKinds() {}

  /** Takes a native transport from now on, if one fits. */
  public static void preferNative() {
    String system = System.getProperty("os.name", "");
    if (system.equals("Linux")) {
      prefer("epoll");
    } else if (system.matches("Mac.*|Darwin|.*BSD")) {
      prefer("kqueue");
    }
  }

  private static void prefer(String kind) {
    if (NettyJars.disagreeOn(kind)) {
      // It is not even tried: a library that does not match its classes can crash the process.
      Log.warn(
          "Netty's native transport does not fit, so NIO is used. " + NettyJars.advice(), null);
      return;
    }
    try {
      LoopKind transport = load(kind);
      if (transport.isAvailable()) {
        ours = transport;
      } else {
        Log.debug("Netty's " + kind + " library does not load here, so NIO is used", null);
      }
    } catch (LinkageError e) {
      Log.debug("Netty's " + kind + " classes do not load here, so NIO is used", e);
    }
  }

  private static LoopKind load(String kind) {
    return switch (kind) {
      case "epoll" -> new LoopKind.OverEpoll();
      case "kqueue" -> new LoopKind.OverKQueue();
      default -> NIO;
    };
  }

  /** Returns a loop of the best kind that works here. */
  public static EventLoop newLoop(String name) {
    return LoopThreads.newLoop(ours, name);
  }

  static Channel newSocket(EventLoop loop, SocketAddress address) {
    return address instanceof UnixDomainSocketAddress
        ? of(loop).newUnixSocket()
        : of(loop).newSocket();
  }

  public static ServerChannel newServerSocket(EventLoop loop, SocketAddress address) {
    return address instanceof UnixDomainSocketAddress
        ? of(loop).newUnixServerSocket()
        : of(loop).newServerSocket();
  }

  /** Returns an address in the type that a loop's sockets take. */
  public static SocketAddress addressFor(EventLoop loop, SocketAddress address) {
    return address instanceof UnixDomainSocketAddress file ? of(loop).convert(file) : address;
  }

  private static LoopKind of(EventLoop loop) {
    LoopKind usual = ours;
    if (usual.made(loop)) {
      return usual;
    }
    for (String kind : List.of("nio", "epoll", "kqueue")) {
      try {
        LoopKind transport = load(kind);
        if (transport.made(loop) || transport.drives(loop)) {
          return transport;
        }
      } catch (LinkageError absent) {
        // This Netty lacks the classes, so the loop is not made of them.
      }
    }
    // Netty refuses the socket, and says why, if the loop cannot take it.
    return NIO;
  }
}
