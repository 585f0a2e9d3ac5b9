package dev.splatrpc.internal.socket;

import dev.splatrpc.internal.connection.Link;
import dev.splatrpc.internal.thread.Threads;
import dev.splatrpc.internal.value.Texts;
import io.netty.channel.EventLoop;

/** A link that lives on an event loop, and is closed if that loop ends. */
public abstract class LoopLink extends Link {
  protected final EventLoop loop;
  private final String name;

  protected LoopLink(EventLoop loop, String name) {
    super(loop, loop);
    this.loop = loop;
    this.name = name;
  }

  /** Connects, or starts to read. */
  protected abstract void connect();

  @Override
  protected final void start() {
    Threads.markIo();
    connection().ended().thenRun(EventLoops.watch(loop, this::loopEnded));
    connect();
  }

  protected final String unreachable(Throwable cause) {
    return "Could not connect to " + name + ": " + Texts.describe(cause);
  }

  @Override
  public final String toString() {
    return name;
  }
}
