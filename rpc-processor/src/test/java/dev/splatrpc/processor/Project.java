package dev.splatrpc.processor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.Dispatcher;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.eclipse.jdt.core.compiler.batch.BatchCompiler;

/** Sources in a folder, compiled by a real compiler with the processor, warnings as errors. */
public final class Project {
  static final String CLASS_PATH = System.getProperty("java.class.path");
  private static final String IMPORTS =
      "import dev.splatrpc.*; import dev.splatrpc.annotations.*; import dev.splatrpc.codec.*; import java.util.*; import java.util.concurrent.*; import org.jspecify.annotations.*; ";

  final Path root;
  final Path classes;
  private final Map<String, Path> sources = new TreeMap<>();
  private final List<String> classPath = new ArrayList<>();
  private final List<String> processedClasses = new ArrayList<>();
  private String libraries = CLASS_PATH;

  /** The notes of the last compile. */
  List<String> notes = List.of();

  public Project(Path parent) throws IOException {
    root = Files.createTempDirectory(parent, "project");
    classes = Files.createDirectory(root.resolve("classes"));
  }

  /** Adds a type, such as {@code p.Api}. Its package and the usual imports go on its first line. */
  public Project add(String name, String body) throws IOException {
    return file(
        name.replace('.', '/') + ".java",
        "package " + name.substring(0, name.lastIndexOf('.')) + "; " + IMPORTS + body);
  }

  public Project file(String path, String text) throws IOException {
    Path file = root.resolve("src").resolve(path);
    Files.createDirectories(file.getParent());
    Files.writeString(file, text);
    if (path.endsWith(".java")) {
      sources.put(path, file);
    }
    return this;
  }

  Project remove(String path) throws IOException {
    Files.delete(sources.remove(path));
    return this;
  }

  /** Hands the processor a class that is compiled already, as an incremental build may. */
  Project processingClass(String name) {
    processedClasses.add(name);
    return this;
  }

  public Project using(Project library) {
    classPath.add(library.classes.toString());
    return this;
  }

  /** Adds the jar of a class, which is then loaded anew, together with what is compiled here. */
  public Project usingJarOf(Class<?> type) throws URISyntaxException {
    classPath.add(
        Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI()).toString());
    return this;
  }

  /** Takes the jars whose paths contain a text off the class path. */
  public Project without(String jar) {
    libraries =
        Stream.of(libraries.split(File.pathSeparator))
            .filter(entry -> !entry.contains(jar))
            .collect(joining(File.pathSeparator));
    return this;
  }

  private List<String> arguments(String... options) {
    List<String> all =
        new ArrayList<>(
            List.of("-encoding", "UTF-8", "-d", classes.toString(), "-s", root.toString()));
    if (!List.of(options).contains("--module-path")) {
      all.addAll(
          List.of(
              "-cp",
              Stream.concat(classPath.stream(), Stream.of(libraries))
                  .collect(joining(File.pathSeparator))));
    }
    all.addAll(List.of(options));
    return all;
  }

  /** Returns each error and warning as {@code File.java:line: message}. */
  public List<String> diagnostics(String... options) throws IOException {
    List<String> all =
        new ArrayList<>(List.of("-Xlint:all,-processing,-path", "-processorpath", CLASS_PATH));
    all.addAll(arguments(options));
    if (!all.contains("-processor") && !all.contains("-proc:none")) {
      all.addAll(List.of("-processor", RpcProcessor.class.getName()));
    }
    JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
    DiagnosticCollector<JavaFileObject> found = new DiagnosticCollector<>();
    try (StandardJavaFileManager files = javac.getStandardFileManager(null, null, UTF_8)) {
      javac
          .getTask(
              null,
              files,
              found,
              all,
              processedClasses,
              files.getJavaFileObjectsFromPaths(sources.values()))
          .call();
    }
    notes =
        found.getDiagnostics().stream()
            .filter(diagnostic -> diagnostic.getKind() == Diagnostic.Kind.NOTE)
            .map(note -> note.getMessage(Locale.ROOT))
            .toList();
    return found.getDiagnostics().stream()
        .filter(diagnostic -> diagnostic.getKind() != Diagnostic.Kind.NOTE)
        .map(
            diagnostic ->
                (diagnostic.getSource() == null
                        ? ""
                        : Path.of(diagnostic.getSource().toUri()).getFileName()
                            + ":"
                            + diagnostic.getLineNumber()
                            + ": ")
                    + diagnostic.getMessage(Locale.ROOT))
        .toList();
  }

  public Project compile(String... options) throws IOException {
    assertThat(diagnostics(options)).isEmpty();
    return this;
  }

  Project compileWithEcj() {
    List<String> all = arguments("-17", "-nowarn", "-processor", RpcProcessor.class.getName());
    sources.values().forEach(source -> all.add(source.toString()));
    StringWriter output = new StringWriter();
    assertThat(
            BatchCompiler.compile(
                all.toArray(String[]::new), new PrintWriter(output), new PrintWriter(output), null))
        .as(output.toString())
        .isTrue();
    return this;
  }

  String generated(String path) throws IOException {
    return Files.readString((path.endsWith(".java") ? root : classes).resolve(path));
  }

  public URLClassLoader loader() throws IOException {
    List<URL> urls = new ArrayList<>(List.of(classes.toUri().toURL()));
    for (String entry : classPath) {
      urls.add(Path.of(entry).toUri().toURL());
    }
    return new URLClassLoader(urls.toArray(URL[]::new), Project.class.getClassLoader()) {
      @Override
      protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        synchronized (getClassLoadingLock(name)) {
          Class<?> loaded = findLoadedClass(name);
          boolean own = loaded == null && findResource(name.replace('.', '/') + ".class") != null;
          return own ? findClass(name) : super.loadClass(name, resolve);
        }
      }
    };
  }

  /** Returns the generated dispatcher of a service, around a new instance of a class. */
  public static Dispatcher dispatcher(ClassLoader loader, String service, String implementation)
      throws ReflectiveOperationException {
    Object target = loader.loadClass(implementation).getConstructor().newInstance();
    return (Dispatcher)
        loader.loadClass(service + "Dispatcher").getConstructors()[0].newInstance(target);
  }

  /** Serves an implementation in this process, and makes one dynamic call. */
  Object call(String service, String implementation, String method, Map<String, ?> kwargs)
      throws Exception {
    try (URLClassLoader loader = loader()) {
      Dispatcher dispatcher = dispatcher(loader, service, implementation);
      try (RpcServer server = RpcServer.builder().add(dispatcher).listen(0).start();
          RpcChannel channel = RpcChannel.connect("tcp://127.0.0.1:" + server.port())) {
        return channel.call(method, List.of(), kwargs);
      }
    }
  }

  /**
   * Compares text with a file of the tests, or renews the file if {@code -Dgolden.renew} is set.
   */
  static void assertGolden(Path file, String actual) throws IOException {
    if (System.getProperty("golden.renew") != null) {
      Files.writeString(file, actual);
    }
    assertThat(actual).isEqualTo(Files.readString(file));
  }
}
