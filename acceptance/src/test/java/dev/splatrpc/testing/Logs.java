package dev.splatrpc.testing;

import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;

/** Captures all that one logger says. */
public final class Logs extends Handler implements AutoCloseable {
  private final Logger logger;
  private final StringBuilder text = new StringBuilder();

  public Logs(String name) {
    logger = Logger.getLogger(name);
    logger.setLevel(Level.ALL);
    logger.addHandler(this);
  }

  public synchronized String take() {
    String taken = text.toString();
    text.setLength(0);
    return taken;
  }

  @Override
  public synchronized void publish(LogRecord entry) {
    if (entry.getLevel().intValue() >= Level.WARNING.intValue()
        || logger.getName().equals("dev.splatrpc")) {
      text.append(entry.getMessage()).append(' ').append(entry.getThrown()).append('\n');
    }
  }

  @Override
  public void flush() {}

  @Override
  public void close() {
    logger.removeHandler(this);
    logger.setLevel(null);
  }
}
