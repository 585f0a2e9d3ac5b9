package dev.splatrpc.processor;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GoldenTest {
  private static final Path GOLDEN = Path.of("src/test/resources/golden");

  @Test
  void generatedFilesMatchAndRun(@TempDir Path folder) throws Exception {
    Project project =
        new Project(folder)
            .file("library/Library.java", Files.readString(GOLDEN.resolve("Library.java")))
            .add(
                "library.Shelf",
                """
            public class Shelf implements Library {
              public Shelf() {}
              public List<Book> find(String query, int limit, Map<String, String> filters) { return List.of(new Book(query, List.of("a"), limit, Format.PAPER, Optional.empty())); }
              public void borrow(long... ids) throws Unavailable { throw new Unavailable("out", ids[0]); }
            }""")
            .compile("-Asplat.clients=python,typescript", "-Asplat.clients.dir=" + folder);
    for (String name :
        List.of(
            "LibraryClient.java",
            "LibraryDispatcher.java",
            "LibraryWire.java",
            "Library.openrpc.json",
            "Library.rpc-names")) {
      Project.assertGolden(GOLDEN.resolve(name), project.generated("library/" + name));
    }
    for (String name :
        List.of(
            "python/library/__init__.py",
            "python/_library_rpc/model.py",
            "typescript/library.ts",
            "typescript/_shared/model.ts")) {
      String golden =
          name.replaceFirst(".*/(?=model)|^\\w+/", "").replace("/__init__", "") + ".txt";
      Project.assertGolden(GOLDEN.resolve(golden), Files.readString(folder.resolve(name)));
    }
    assertThat(
            project.call("library.Library", "library.Shelf", "library.find", Map.of("query", "q")))
        .hasToString("[{title=q, authors=[a], pages=20, format=PAPER}]");
  }
}
