package dev.splatrpc.explorer;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Runs the scripts of src/test/browser, which drive Chromium. They need {@code npm install}. */
@Tag("extended")
@Timeout(300)
class BrowserTest {
  private static final String CLASS_PATH = System.getProperty("java.class.path");

  @TempDir Path folder;
  private Site site;

  @BeforeEach
  void start() throws IOException {
    site = new Site();
  }

  @AfterEach
  void stop() {
    site.close();
  }

  private String run(String... command) throws Exception {
    Path output = folder.resolve("output");
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(output.toFile());
    builder.environment().put("SITE_URL", site.url());
    builder.environment().put("LOCKED_URL", site.lockedUrl());
    builder.environment().put("HOSTED_URL", site.hostedUrl());
    builder.environment().put("RPC_TOKEN", Site.ADMIN_TOKEN);
    builder.environment().put("PYTHONPATH", "target/clients/python");
    builder.environment().put("PYTHONUTF8", "1");
    builder.environment().put("no_proxy", "127.0.0.1");
    Process process = builder.start();
    try {
      int status = process.waitFor();
      String text = Files.readString(output);
      assertThat(status).as("%s printed:%n%s", List.of(command), text).isZero();
      return text;
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
  }

  @Test
  void thePageWorks() throws Exception {
    assertThat(run("node", "--test-reporter=tap", "src/test/browser/all.js"))
        .containsPattern("# pass [1-9]")
        .contains("# fail 0", "# cancelled 0");
  }

  @Test
  void dailyUseWorksInFirefoxToo() throws Exception {
    assertThat(
            run(
                "env",
                "SPLAT_BROWSER=firefox",
                "node",
                "--test-reporter=tap",
                "src/test/browser/all.js",
                "habits"))
        .containsPattern("# pass [1-9]")
        .contains("# fail 0", "# cancelled 0");
  }

  /** The page makes some calls, and leaves the snippets of each in a folder. */
  @Test
  void eachSnippetMakesTheCallThatThePageMade() throws Exception {
    Path calls = Files.createDirectory(folder.resolve("calls"));
    run("node", "src/test/browser/snippets.js", calls.toString());
    List<Path> cases;
    try (Stream<Path> listed = Files.list(calls)) {
      cases = listed.sorted().toList();
    }
    List<String> expected = taken(cases.size());
    assertThat(expected).hasSizeGreaterThan(10);

    for (int i = 0; i < cases.size(); i++) {
      for (List<String> way : List.of(List.of("sh", "curl"), List.of("python3", "Python"))) {
        Path snippet = cases.get(i).resolve(way.get(1));
        if (Files.exists(snippet)) {
          String output = run(way.get(0), snippet.toString());
          assertThat(output).as(Files.readString(snippet)).doesNotContain("error\":", "error':");
          assertThat(site.lab.seen.take()).as(Files.readString(snippet)).isEqualTo(expected.get(i));
        }
      }
    }

    List<String> wanted = new ArrayList<>();
    List<Path> programs = new ArrayList<>();
    for (int i = 0; i < cases.size(); i++) {
      if (Files.exists(cases.get(i).resolve("Java"))) {
        programs.add(cases.get(i).resolve("Java"));
        wanted.add(expected.get(i));
      }
    }
    runJava(programs);
    // A notification may be overtaken.
    assertThat(taken(wanted.size())).containsExactlyInAnyOrderElementsOf(wanted);
  }

  private List<String> taken(int count) throws InterruptedException {
    List<String> lines = new ArrayList<>();
    while (lines.size() < count) {
      lines.add(site.lab.seen.take());
    }
    return lines;
  }

  /** Each gets a package of its own, so that one javac and one JVM do for all. */
  private void runJava(List<Path> programs) throws Exception {
    Path bin = Path.of(System.getProperty("java.home"), "bin");
    List<String> javac = new ArrayList<>(List.of(bin.resolve("javac").toString(), "-proc:none"));
    javac.addAll(List.of("-encoding", "US-ASCII", "-cp", CLASS_PATH, "-d", folder.toString()));
    StringBuilder all = new StringBuilder();
    for (Path program : programs) {
      String name = "call" + program.getParent().getFileName();
      String source = "package " + name + "; " + Files.readString(program);
      javac.add(Files.writeString(program.resolveSibling("Main.java"), source).toString());
      all.append(name).append(".Main.main(args);");
    }
    String runner = "class All { public static void main(String[] args) throws Exception {%s} }";
    javac.add(Files.writeString(folder.resolve("All.java"), runner.replace("%s", all)).toString());
    run(javac.toArray(String[]::new));
    String classPath = CLASS_PATH + File.pathSeparator + folder;
    assertThat(
            run(bin.resolve("java").toString(), "-Dfile.encoding=UTF-8", "-cp", classPath, "All"))
        .contains("[7, 1]");
  }
}
