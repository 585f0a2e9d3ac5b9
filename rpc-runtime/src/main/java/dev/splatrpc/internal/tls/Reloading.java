package dev.splatrpc.internal.tls;

import dev.splatrpc.internal.thread.Log;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A value that is made from files, and made again when they change. It compares their bytes, since
 * times and sizes miss a copy that keeps both, and it follows links wherever they now lead.
 */
public final class Reloading<T> {

  /** Makes the value, and asks for each file that it needs. */
  public interface Recipe<T> {
    T make(Function<Path, KeyFile> files);
  }

  private final Recipe<T> recipe;

  /** Used by the one thread that is looking. */
  private final Map<Path, KeyFile> files = new HashMap<>();

  private volatile T value;

  /** Makes the value now. If that fails, it keeps the last good one, or with none it throws. */
  public Reloading(Recipe<T> recipe, @Nullable T lastGood) {
    this.recipe = recipe;

    value = lastGood == null ? make() : makeOr(lastGood);
  }

  /** Returns the latest good value, without waiting. */
  public T get() {
    return value;
  }

  /** Reads the files, which may block, and makes the value again if they have changed. */
  public void refresh() {
    boolean changed = false;
    for (Map.Entry<Path, KeyFile> file : files.entrySet()) {
      KeyFile now = file.getValue().changed();
      if (now != null) {
        file.setValue(now);
        changed = true;
      }
    }
    if (changed) {
      value = makeOr(value);
    }
  }

  private T make() {
    return recipe.make(path -> files.computeIfAbsent(path, KeyFile::read));
  }

  private T makeOr(T lastGood) {
    try {
      return make();
    } catch (RuntimeException e) {
      warn(e);
      return lastGood;
    }
  }

  public static void warn(RuntimeException fault) {
    Log.warn("The new TLS settings cannot be used, so the last good ones stay", fault);
  }
}
