package dev.splatrpc.zookeeper;

import static dev.splatrpc.zookeeper.ZooKeeperDirectory.LOG;
import static java.lang.System.Logger.Level.DEBUG;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.channels.SocketChannel;
import java.nio.channels.UnsupportedAddressTypeException;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.Consumer;

/** Finds out whether servers accept a TCP connection, on threads that last only while needed. */
final class Probes {
  enum Result {
    ACCEPTS,
    REFUSES,
    /** The fault may be the network's, or our own. */
    UNREACHABLE
  }

  private static final int THREADS = 8;
  private static final int CONNECT_MILLIS = 2_000;

  private final Set<InetSocketAddress> pending = ConcurrentHashMap.newKeySet();
  private final ThreadPoolExecutor pool;

  Probes(ThreadFactory threads) {
    pool =
        new ThreadPoolExecutor(THREADS, THREADS, 5, SECONDS, new LinkedBlockingQueue<>(), threads);
    pool.allowCoreThreadTimeOut(true);
  }

  /** Starts a probe, unless that server's last is still under way. */
  void start(InetSocketAddress server, Consumer<Result> done) {
    if (pending.add(server)) {
      pool.execute(
          () -> {
            try {
              done.accept(probe(server));
            } finally {
              pending.remove(server);
            }
          });
    }
  }

  void stop() {
    pool.shutdownNow();
  }

  /** Tries each address of a name, as a channel does. */
  private static Result probe(InetSocketAddress server) {
    InetAddress[] hosts;
    try {
      hosts = InetAddress.getAllByName(server.getHostString());
    } catch (UnknownHostException e) {
      LOG.log(DEBUG, "Could not look up " + Addresses.text(server), e);
      return Result.UNREACHABLE;
    }
    Result result = Result.UNREACHABLE;
    for (InetAddress host : hosts) {
      // Unlike a plain socket, a channel gives way to an interrupt.
      try (SocketChannel socket = SocketChannel.open()) {
        socket.socket().connect(new InetSocketAddress(host, server.getPort()), CONNECT_MILLIS);
        return Result.ACCEPTS;
      } catch (ConnectException refused) {
        result = Result.REFUSES;
      } catch (IOException | UnsupportedAddressTypeException e) {
        LOG.log(DEBUG, "Could not reach " + Addresses.text(server), e);
      }
    }
    return result;
  }
}
