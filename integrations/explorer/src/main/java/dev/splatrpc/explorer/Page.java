package dev.splatrpc.explorer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The explorer as one document, and the content security policy that allows just that. One document
 * needs no path but the endpoint's own, which is all that a proxy or a host may pass on.
 */
record Page(String html, String policy) {
  private static final List<String> STYLES =
      List.of("theme.css", "shell.css", "method.css", "form.css", "panels.css");
  private static final Pattern IMPORT =
      Pattern.compile("(?m)^import \\{[^}]*} from \"\\./([\\w-]+\\.js)\";\n");
  private static final Pattern EXPORT = Pattern.compile("(?m)^export ");

  static Page assemble() {
    String style = STYLES.stream().map(name -> read("style/" + name)).collect(joining());
    String script = link("main.js", new HashSet<>());
    return new Page(
        read("page.html")
            .replace("<!-- style -->", "<style>" + style + "</style>")
            .replace("<!-- script -->", "<script type=\"module\">" + script + "</script>"),
        String.join(
            "; ",
            "default-src 'none'",
            "script-src " + hash(script),
            "style-src " + hash(style),
            "connect-src 'self'",
            "img-src data:",
            "base-uri 'none'",
            "form-action 'none'",
            "frame-ancestors 'none'",
            "require-trusted-types-for 'script'",
            "trusted-types 'none'"));
  }

  /**
   * Returns a module after those that it imports, all in one scope. So no two modules may declare
   * the same name, and none may rename what it imports.
   */
  private static String link(String module, Set<String> linked) {
    if (!linked.add(module)) {
      return "";
    }
    StringBuilder script = new StringBuilder();
    Matcher imports = IMPORT.matcher(read("script/" + module));
    while (imports.find()) {
      script.append(link(imports.group(1), linked));
    }
    return script.append(EXPORT.matcher(imports.replaceAll("")).replaceAll("")).toString();
  }

  private static String read(String name) {
    try (InputStream in = Page.class.getResourceAsStream(name)) {
      if (in == null) {
        throw new IllegalStateException("The resource " + name + " of rpc-explorer is missing");
      }
      // A browser changes line ends before it hashes, and a checkout may have Windows' ones.
      return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String hash(String source) {
    try {
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(source.getBytes(UTF_8));
      return "'sha256-" + Base64.getEncoder().encodeToString(digest) + "'";
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("Every JDK has SHA-256", e);
    }
  }
}
