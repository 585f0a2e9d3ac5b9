package dev.splatrpc.neighbours;

import java.io.File;
import java.io.IOException;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Supplier;

/**
 * Deploys an application three times, on one long-lived thread as a servlet container does, and
 * prints what stays. The library is not on its own class path.
 */
final class Container {
  private final String application;
  private final String keyStore;
  private final String ownPath;
  private final ClassLoader shared;
  private final boolean hasResident;
  private Supplier<?> resident;

  private Container(String application, String keyStore, String ownPath, String sharedPath)
      throws IOException {
    this.application = application;
    this.keyStore = keyStore;
    this.ownPath = ownPath;
    hasResident = !sharedPath.isEmpty();
    ClassLoader platform = ClassLoader.getPlatformClassLoader();
    shared = hasResident ? loader(sharedPath, platform) : platform;
  }

  public static void main(String[] args) throws Exception {
    new Container(args[0], args[1], args[2], args[3]).run();
  }

  private void run() throws Exception {
    List<Reference<ClassLoader>> loaders = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      loaders.add(deploy());
    }
    for (int tries = 0; tries < 100; tries++) {
      System.gc();
      if (staying(loaders) == 0 && (hasResident || ourThreads().isEmpty())) {
        break;
      }
      Thread.sleep(200);
    }
    System.out.println("loaders left: " + staying(loaders));
    if (hasResident) {
      System.out.println(resident.get());
      ((AutoCloseable) resident).close();
    } else {
      System.out.println("threads left: " + ourThreads());
    }
  }

  private Reference<ClassLoader> deploy() throws Exception {
    try (URLClassLoader loader = loader(ownPath, shared)) {
      Supplier<?> app = start(loader);
      System.out.println(under(loader, app::get));
      // It comes second, so the shared threads were started by one that leaves.
      if (hasResident && resident == null) {
        resident = start(loader(ownPath, shared));
      }
      ((AutoCloseable) app).close();
      return new WeakReference<>(loader);
    }
  }

  private Supplier<?> start(ClassLoader loader) throws Exception {
    return under(
        loader,
        () ->
            (Supplier<?>)
                loader.loadClass(application).getConstructor(String.class).newInstance(keyStore));
  }

  private static <T> T under(ClassLoader loader, Callable<T> step) throws Exception {
    Thread thread = Thread.currentThread();
    ClassLoader own = thread.getContextClassLoader();
    thread.setContextClassLoader(loader);
    try {
      return step.call();
    } finally {
      thread.setContextClassLoader(own);
    }
  }

  private static URLClassLoader loader(String path, ClassLoader parent) throws IOException {
    List<URL> urls = new ArrayList<>();
    for (String entry : path.split(File.pathSeparator, -1)) {
      urls.add(Path.of(entry).toUri().toURL());
    }
    return new URLClassLoader(urls.toArray(URL[]::new), parent);
  }

  private static long staying(List<Reference<ClassLoader>> loaders) {
    return loaders.stream().filter(loader -> !loader.refersTo(null)).count();
  }

  private static List<String> ourThreads() {
    return Thread.getAllStackTraces().keySet().stream()
        .map(Thread::getName)
        .filter(name -> name.startsWith("splat-"))
        .toList();
  }
}
