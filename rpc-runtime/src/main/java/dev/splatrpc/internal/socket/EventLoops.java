package dev.splatrpc.internal.socket;

import static java.util.Objects.requireNonNullElse;

import dev.splatrpc.internal.thread.Threads;
import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The I/O threads of one server or channel, and what becomes of its sockets if one ends. */
public final class EventLoops {
  /** For each loop, what must be done if it ends. */
  private static final Map<EventLoop, Set<Runnable>> WATCHERS = new ConcurrentHashMap<>();

  private final Supplier<EventLoop> loops;
  private final @Nullable SharedLoops shared;

  /** Uses the user's group, or else daemon threads that every server and channel shares. */
  public EventLoops(@Nullable EventLoopGroup given) {
    if (given != null) {
      given.forEach(loop -> loop.execute(Threads::markIo));
      shared = null;
      loops = given::next;
    } else {
      shared = SharedLoops.join();
      loops = shared::next;
    }
  }

  public EventLoop next() {
    return loops.get();
  }

  /** Gives the threads up. It is called once, when every socket has been told to close. */
  public void release() {
    if (shared != null) {
      shared.leave();
    }
  }

  /** Runs an action, on another thread, if a loop ends. Returns the way to stop watching. */
  public static Runnable watch(EventLoop loop, Runnable action) {
    Set<Runnable> fresh = ConcurrentHashMap.newKeySet();
    Set<Runnable> actions = requireNonNullElse(WATCHERS.putIfAbsent(loop, fresh), fresh);
    actions.add(action);
    if (actions == fresh) {
      loop.terminationFuture()
          .addListener(
              ended -> {
                WATCHERS.remove(loop);
                actions.forEach(each -> runOnce(actions, each));
              });
    } else if (loop.isTerminated()) {
      runOnce(actions, action);
    }
    return () -> actions.remove(action);
  }

  private static void runOnce(Set<Runnable> actions, Runnable action) {
    if (actions.remove(action)) {
      Threads.BACKGROUND.execute(action);
    }
  }

  /** Closes a socket, even if its loop has died and left it open. */
  public static void close(Channel socket) {
    if (socket.isRegistered() && !socket.eventLoop().isShutdown()) {
      socket.close();
    } else if (socket.isOpen()) {
      socket.unsafe().closeForcibly();
    }
  }
}
